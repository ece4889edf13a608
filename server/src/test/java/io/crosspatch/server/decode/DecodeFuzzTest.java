package io.crosspatch.server.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.mcptt.wire.AffiliationDocument;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.LmrPayload;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.RegroupRequest;
import io.crosspatch.mcptt.wire.RegroupWriter;
import io.crosspatch.p25.wire.ControlWord;
import io.crosspatch.p25.wire.EncryptionSync;
import io.crosspatch.p25.wire.GroupProfile;
import io.crosspatch.p25.wire.IssiBody;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.SealedFrame;
import io.crosspatch.p25.wire.ServiceOptions;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.p25.wire.VoiceBlock;
import io.crosspatch.tetra.wire.Anf;
import io.crosspatch.tetra.wire.FloorPdu;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.IsiOperation;
import io.crosspatch.tetra.wire.IsiOverSip;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.LipReport;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.SealedHalfSlot;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Subscriber;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PcapWriter;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

class DecodeFuzzTest extends FuzzSuite {

    private static final InetSocketAddress FROM = new InetSocketAddress("127.0.0.1", 40_000);
    private static final InetSocketAddress TO = new InetSocketAddress("127.0.0.2", 20_000);
    /** Offers every format at one port, so that a packet's payload type picks the explainer. */
    private static final Body SDP = Body.text(Sdp.CONTENT_TYPE, """
            v=0
            c=IN IP4 127.0.0.2
            m=audio 20000 RTP/AVP 0 96 97 98 99 100 101 102 103
            a=rtpmap:96 AMR-WB/16000
            a=rtpmap:97 X-CROSSPATCH-IMBE/8000
            a=rtpmap:98 TETRA_ACELP/8000
            a=rtpmap:99 X-CROSSPATCH-SEALED-IMBE/8000
            a=rtpmap:100 X-TIA-P25-IMBE/8000
            a=rtpmap:101 telephone-event/8000
            a=rtpmap:102 X-CROSSPATCH-TETRA/8000
            a=rtpmap:103 X-CROSSPATCH-SEALED-TETRA/8000
            """);

    private static final byte[] OFFER = sip(SDP);

    DecodeFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        List<byte[]> datagrams = datagrams();
        return List.of(
                octets("decode-capture", DecodeFuzzTest::decode)
                        .seeds(
                                capture(PacketTap.Protocol.UDP, datagrams),
                                capture(
                                        PacketTap.Protocol.TCP,
                                        List.of(
                                                Arrays.copyOf(OFFER, 99),
                                                Arrays.copyOfRange(OFFER, 99, OFFER.length),
                                                OFFER)))
                        .rounds(300),
                octets("decode-datagram", DecodeFuzzTest::explain)
                        .neverRefusing()
                        .seeds(datagrams.stream().skip(1))
                        .rounds(600),
                octets("decode-body", part -> explain(sip(typed(part))))
                        .neverRefusing()
                        .seeds(bodies().map(DecodeFuzzTest::untyped))
                        .rounds(400));
    }

    /** As {@code crosspatch decode} does. */
    private static List<?> decode(byte[] capture) throws Exception {
        return List.of(Decoded.of(capture, Printer.TEXT), Decoded.json(capture));
    }

    /** As the console's ladder does. Unlike a capture, the input can grow with no length field to mend. */
    private static Ladder explain(byte[] datagram) {
        return new LadderBuilder(List.of(kept(OFFER), kept(datagram))).ladder(Instant.EPOCH, true);
    }

    private static KeptPacket kept(byte[] datagram) {
        KeptPacket.Kind kind = SipStream.beginsAsSip(datagram) ? KeptPacket.Kind.SIP : KeptPacket.Kind.MEDIA;
        return new KeptPacket(
                Instant.EPOCH,
                new KeptPacket.Source(kind, PacketTap.Protocol.UDP, true, "fire", "county"),
                FROM,
                TO,
                datagram);
    }

    private static List<byte[]> datagrams() {
        HalfSlot half = new HalfSlot(HalfSlot.Content.SPEECH, new byte[18]);
        VoiceBlock block = VoiceBlock.clear(0, new byte[11]);
        return List.of(
                OFFER,
                sip(Body.multipart("b", bodies().limit(2).toList())),
                rtp(0, new byte[40]),
                rtp(96, AmrWbPayload.of(AmrWbPayload.NO_DATA_FRAME).toBytes(Packing.BANDWIDTH_EFFICIENT)),
                rtp(97, LmrPayload.IMBE.write(List.of(block.frame()))),
                rtp(98, new TrafficPdu(true, 1, half, half).toBytes()),
                rtp(99, LmrPayload.SEALED_IMBE.write(List.of(new SealedFrame(block, EncryptionSync.CLEAR).frame()))),
                rtp(
                        100,
                        IssiPacket.progress(
                                        2, ServiceOptions.DEFAULT, ControlWord.of(new UnitId(1, 2, 3)), List.of(block))
                                .toBytes()),
                rtp(101, TelephoneEvent.of('1', true, 800).toBytes()),
                rtp(103, LmrPayload.SEALED_TETRA.write(List.of(new SealedHalfSlot(true, half).frame()))),
                new FloorMessage.Request(1, "sip:a@b", null, null).toBytes(1),
                new UsrpPacket.Talker(7, 9, "ENG12").toBytes(0));
    }

    private static Stream<Body> bodies() {
        Tsi radio = new Mni(262, 1).member(7);
        IsiPdu report = new ShortData(1, radio, radio, new LipReport(-33, 151, true, true).toMessage(), 1);
        IsiPdu demand = new FloorPdu.TxDemand(FloorPdu.Demand.LOW, false, Subscriber.of(radio));
        return Stream.of(
                Body.text(IssiBody.CONTENT_TYPE, GroupProfile.DEFAULT.text()),
                Body.text(
                        McpttInfo.CONTENT_TYPE,
                        McpttInfo.alert("sip:g@x", "sip:a@x").text()),
                Body.text(LocationReport.CONTENT_TYPE, LocationReport.text(new Location(1, 2))),
                Body.text(RegroupRequest.CONTENT_TYPE, RegroupWriter.text(RegroupRequest.removal("sip:t@x"))),
                Body.text(
                        AffiliationDocument.CONTENT_TYPE,
                        AffiliationDocument.withdrawn("sip:g@x", "sip:a@x", "1").text()),
                new Body(
                        IsiOverSip.CONTENT_TYPE,
                        IsiOperation.Invoke.of(1, Anf.SHORT_DATA, report).toOctets()),
                new Body(
                        IsiOverSip.CONTENT_TYPE,
                        IsiOperation.Invoke.of(1, Anf.GROUP_CALL, demand).toOctets()),
                SDP);
    }

    /** The first line is the content type. */
    private static Body typed(byte[] part) {
        String[] typeAndContent = new String(part, ISO_8859_1).split("\n", 2);
        return new Body(typeAndContent[0], typeAndContent[typeAndContent.length - 1].getBytes(ISO_8859_1));
    }

    private static byte[] untyped(Body body) {
        return (body.contentType() + "\n" + new String(body.bytes(), ISO_8859_1)).getBytes(ISO_8859_1);
    }

    private static byte[] sip(Body body) {
        String head = """
         INVITE sip:000010020003@p25dr;user=TIA-P25-SG SIP/2.0
         Via: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1
         From: <sip:00001002000003@p25dr;user=TIA-P25-SU>;tag=1
         To: <sip:b@b>
         Call-ID: 1
         CSeq: 1 INVITE
         Priority: 4;a
         Resource-Priority: mcpttp.15
         Answer-Mode: Auto;require
         Warning: 399 a "TIA-P25-ISSI-21:x"
         Content-Type: %s
         Content-Length: %d

         """.formatted(body.contentType(), body.bytes().length);
        return (head.replace("\n", "\r\n") + new String(body.bytes(), ISO_8859_1)).getBytes(ISO_8859_1);
    }

    private static byte[] rtp(int payloadType, byte[] payload) {
        return new RtpPacket(payloadType, false, 1, 0, 1, payload).toBytes();
    }

    private static byte[] capture(PacketTap.Protocol protocol, List<byte[]> payloads) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PcapWriter writer = new PcapWriter(file, () -> Instant.EPOCH, 64)) {
            payloads.forEach(payload -> writer.packet(protocol, FROM, TO, payload));
        }
        return file.toByteArray();
    }
}
