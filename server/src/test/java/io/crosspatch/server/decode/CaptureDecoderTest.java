package io.crosspatch.server.decode;

import static io.crosspatch.server.decode.Decoded.pick;
import static io.crosspatch.transport.capture.PacketTap.Protocol.TCP;
import static io.crosspatch.transport.capture.PacketTap.Protocol.UDP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.p25.wire.ControlWord;
import io.crosspatch.p25.wire.EncryptionSync;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.ServiceOptions;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.p25.wire.VoiceBlock;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PcapWriter;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sip.Body;
import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureDecoderTest {
    private static final int SIP = 5070;
    private static final int AUDIO = 20000;
    private static final int FLOOR = 20002;
    private static final String COMFORT_NOISE = "4c0102030405";
    private static final ControlWord TALKER = ControlWord.of(new UnitId(0xbee00, 0x123, 1828));
    private static final String SDP = """
            v=0
            c=IN IP4 127.0.0.2
            m=audio 20000 RTP/AVP 96 97 98 100
            a=rtpmap:96 AMR-WB/16000
            a=rtpmap:97 amr-wb/16000
            a=fmtp:97 octet-align=1
            a=rtpmap:98 telephone-event/16000
            a=rtpmap:100 X-TIA-P25-FullRate/8000
            m=application 20002 udp MCPTT
            """;
    private static final byte[] OPTIONS = request("OPTIONS", Body.NONE);
    private static final byte[] INVITE = invite(McpttInfo.groupCall("sip:fire@mc.example", "sip:zo\u00eb@mc.example")
            .text());

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final PcapWriter writer = new PcapWriter(file, () -> Instant.EPOCH, 4096);

    @Test
    void eachPayloadTypeIsReadAsItsSdpSays() throws Exception {
        send(UDP, SIP, INVITE);
        send(UDP, AUDIO, rtp(96, voice(Packing.BANDWIDTH_EFFICIENT)));
        send(UDP, AUDIO, rtp(97, voice(Packing.OCTET_ALIGNED)));
        send(UDP, AUDIO, rtp(98, new byte[4]));
        send(UDP, AUDIO, rtp(96, voice(Packing.OCTET_ALIGNED)));

        assertThat(Decoded.json(capture()))
                .map(line -> pick(line, "kind", "id", "frames", "packing", "note"))
                .containsExactly(
                        "INVITE sip:zo\u00eb@mc.example",
                        "pause [\"4c0102030405\",\"70\"] bandwidth-efficient",
                        "pause [\"4c0102030405\",\"70\"] octet-aligned",
                        "rfc4733 0",
                        "malformed it reads as octet-aligned, but the SDP says bandwidth-efficient");
    }

    @Test
    void aLateCaptureOfAnIssiStreamShowsTheTalkerAndTheCipher() throws Exception {
        int[] parts = new EncryptionSync(1, 0, 0x84, 0x0102).encode();
        for (int i = 0; i < parts.length; i++) {
            VoiceBlock block = new VoiceBlock(
                    12 + i, 0, VoiceBlock.silence(i), VoiceBlock.Errors.NONE, false, false, parts[i] << 8);
            send(
                    UDP,
                    AUDIO,
                    rtp(
                            100,
                            IssiPacket.progress(2, ServiceOptions.DEFAULT, TALKER, List.of(block))
                                    .toBytes()));
        }

        assertThat(pick(Decoded.json(capture()).get(5), "protocol", "id", "suid", "encrypted", "algid", "key_id"))
                .isEqualTo("issi 1828 bee00123000724 true 84 0102");
    }

    @Test
    void aMalformedPacketIsNamedAndDecodingGoesOn() throws Exception {
        send(UDP, SIP, invite("<mcpttinfo>"));
        send(UDP, SIP, "nonsense".getBytes(UTF_8));
        send(UDP, FLOOR, "nonsense".getBytes(UTF_8));
        send(UDP, AUDIO, rtp(100, new byte[3]));
        send(UDP, AUDIO, rtp(100, IssiPacket.end(2).toBytes()));

        assertThat(Decoded.json(capture()))
                .map(line -> pick(line, "protocol", "kind") + (line.has("error") ? "!" : ""))
                .containsExactly(
                        "sip INVITE!", "sip malformed!", "mcptt-floor malformed!", "issi malformed!", "issi end");
    }

    @Test
    void keepAlivesReportsAndOtherTrafficAreNoErrors() throws Exception {
        send(UDP, SIP, INVITE);
        send(UDP, SIP, "\r\n\r\n".getBytes(UTF_8));
        send(UDP, AUDIO, new byte[0]);
        send(UDP, FLOOR, HexFormat.of().parseHex("000100002112a442" + "00".repeat(12)));
        send(UDP, AUDIO, HexFormat.of().parseHex("80c9000111223344"));
        send(UDP, 53, "nonsense".getBytes(UTF_8));
        send(TCP, 80, "GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        Decoded decoded = Decoded.of(capture(), Printer.TEXT);

        assertThat(decoded.lines()).hasSize(1);
        assertThat(decoded.remarks())
                .singleElement()
                .asString()
                .contains("not shown")
                .endsWith(": 5");
    }

    @Test
    void aPacketThatTheCaptureCutIsNotBlamedOnItsSender() throws Exception {
        send(
                UDP,
                AUDIO,
                rtp(100, IssiPacket.request(2, ServiceOptions.DEFAULT, TALKER).toBytes()));
        byte[] whole = capture();
        ByteBuffer cut = ByteBuffer.wrap(Arrays.copyOf(whole, whole.length - 4)).order(ByteOrder.LITTLE_ENDIAN);
        cut.putInt(32, cut.getInt(32) - 4);

        assertThat(Decoded.json(cut.array()))
                .map(line -> pick(line, "kind", "error"))
                .containsExactly("cut-short");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 500, 10_000})
    void aTcpStreamIsCutIntoMessagesWhateverItsSegments(int segmentOctets) throws Exception {
        byte[] stream = ByteBuffer.allocate(INVITE.length + 4 + OPTIONS.length)
                .put(INVITE)
                .putInt(0x0d0a0d0a)
                .put(OPTIONS)
                .array();
        sendInSegments(stream, segmentOctets);

        assertThat(Decoded.json(capture()))
                .map(line -> pick(line, "kind", "id", "error"))
                .containsExactly("INVITE sip:zo\u00eb@mc.example", "OPTIONS");
    }

    @Test
    void segmentsOutOfOrderOrRepeatedAreReadOnce() throws Exception {
        sendInSegments(INVITE, INVITE.length / 3 + 1);
        send(TCP, SIP, OPTIONS);

        assertThat(Decoded.json(reordered(capture(), 0, 2, 0, 1, 2, 3, 3)))
                .map(line -> pick(line, "kind", "error"))
                .containsExactly("INVITE", "OPTIONS");
    }

    @Test
    void aSegmentThatTheCaptureMissedCostsOneMessage() throws Exception {
        sendInSegments(INVITE, INVITE.length / 3 + 1);
        send(TCP, SIP, OPTIONS);
        byte[] gapped = reordered(capture(), 0, 2, 3);

        assertThat(Decoded.json(gapped))
                .map(line -> pick(line, "kind", "error"))
                .containsExactly("OPTIONS");
        assertThat(Decoded.of(gapped, Printer.JSON).remarks())
                .containsExactly("places where the capture lacks part of a SIP stream: 1");
    }

    @Test
    void rubbishInASipStreamIsReportedOnce() throws Exception {
        send(TCP, SIP, OPTIONS);
        send(TCP, SIP, "one\r\ntwo\r\n".getBytes(UTF_8));
        send(TCP, SIP, OPTIONS);

        assertThat(Decoded.json(capture()))
                .map(line -> pick(line, "kind"))
                .containsExactly("OPTIONS", "malformed", "OPTIONS");
    }

    @Test
    void textFromTheWireCannotDriveTheTerminal() throws Exception {
        String name = "a\033[2J\n\u009b\u202e \"b";
        send(UDP, FLOOR, new FloorMessage.Release(false, name, null, null).toBytes(1));
        byte[] capture = capture();

        assertThat(Decoded.of(capture, Printer.TEXT).lines())
                .containsExactly(
                        "    1    0.000000  127.0.0.1:40000       > 127.0.0.2:20002       mcptt-floor release        "
                                + " id=\"a\\u001b[2J\\u000a\\u009b\\u202e \\\"b\" ssrc=00000001");
        assertThat(Decoded.of(capture, Printer.JSON).lines())
                .singleElement()
                .asString()
                .matches("[ -~]+");
        assertThat(Decoded.json(capture).get(0).get("id").textValue()).isEqualTo(name);
    }

    private void send(PacketTap.Protocol protocol, int port, byte[] payload) {
        writer.packet(
                protocol, new InetSocketAddress("127.0.0.1", 40000), new InetSocketAddress("127.0.0.2", port), payload);
    }

    private void sendInSegments(byte[] stream, int octets) {
        for (int at = 0; at < stream.length; at += octets) {
            send(TCP, SIP, Arrays.copyOfRange(stream, at, Math.min(stream.length, at + octets)));
        }
    }

    private byte[] capture() {
        writer.close();
        return file.toByteArray();
    }

    private static byte[] reordered(byte[] capture, int... order) {
        ByteBuffer in = ByteBuffer.wrap(capture).order(ByteOrder.LITTLE_ENDIAN);
        List<byte[]> records = new ArrayList<>();
        for (int at = 24; at < capture.length; at += 16 + in.getInt(at + 8)) {
            records.add(Arrays.copyOfRange(capture, at, at + 16 + in.getInt(at + 8)));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(capture, 0, 24);
        IntStream.of(order).mapToObj(records::get).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static byte[] voice(Packing packing) {
        VoiceFrame noise =
                new VoiceFrame(VoiceFrame.Kind.PAUSE, 0, HexFormat.of().parseHex(COMFORT_NOISE));
        return new AmrWbPayload(AmrWbPayload.NO_REQUEST, List.of(noise, VoiceFrame.LOST)).toBytes(packing);
    }

    private static byte[] rtp(int payloadType, byte[] payload) {
        return new RtpPacket(payloadType, false, 1, 0, 1, payload).toBytes();
    }

    private static byte[] invite(String info) {
        return request(
                "INVITE",
                Body.multipart(
                        "b", List.of(Body.text(McpttInfo.CONTENT_TYPE, info), Body.text("application/sdp", SDP))));
    }

    private static byte[] request(String method, Body body) {
        return (method
                        + " sip:b@127.0.0.2 SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK1\r\nFrom: <sip:a@127.0.0.1>;tag=1\r\n"
                        + "To: <sip:b@127.0.0.2>\r\nCall-ID: 1\r\nCSeq: 1 " + method + "\r\n"
                        + (body.isEmpty() ? "" : "Content-Type: " + body.contentType() + "\r\n")
                        + "Content-Length: " + body.bytes().length + "\r\n\r\n" + body.text())
                .getBytes(UTF_8);
    }
}
