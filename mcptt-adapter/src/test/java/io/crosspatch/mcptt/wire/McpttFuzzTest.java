package io.crosspatch.mcptt.wire;

import io.crosspatch.core.call.Location;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.config.StandInRule;
import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.transport.MalformedException;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.stream.Stream;

class McpttFuzzTest extends FuzzSuite {
    private static final int XML_ROUNDS = 600;

    McpttFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        return Stream.of(documents(), headerValues(), packets())
                .flatMap(List::stream)
                .toList();
    }

    private List<FuzzTarget<?, ?>> documents() {
        return List.of(
                text("mcptt-info", McpttInfo::parse)
                        .tidiedBy(McpttInfo::text)
                        .seeds(XmlBodiesTest.FULL.text())
                        .rounds(XML_ROUNDS),
                text("affiliation", AffiliationDocument::parse)
                        .tidiedBy(AffiliationDocument::text)
                        .seeds(XmlBodiesTest.AFFILIATED.text())
                        .rounds(XML_ROUNDS),
                text("regroup", RegroupRequest::parse)
                        .tidiedBy(RegroupWriter::text)
                        .seeds(Stream.of(ServiceBodiesTest.REGROUP, RegroupRequest.removal("sip:t@x"))
                                .map(RegroupWriter::text))
                        .rounds(XML_ROUNDS),
                text("location", LocationReport::parse)
                        .writtenBy(place -> LocationReport.text(place.orElse(null)))
                        .seeds(LocationReport.text(new Location(-33, 151)))
                        .rounds(XML_ROUNDS),
                text("resource-list", ResourceList::parse)
                        .tidiedBy(ResourceList::text)
                        .seeds(ResourceList.of("sip:a@x").text())
                        .rounds(XML_ROUNDS));
    }

    private List<FuzzTarget<?, ?>> headerValues() {
        return List.of(
                text("amr-wb-fmtp", AmrWbParameters::parse)
                        .tidiedBy(AmrWbParameters::text)
                        .seeds("octet-align=1;mode-set=0,1,2;crc=0"),
                text("mcptt-id", McpttFuzzTest::identify)
                        .neverRefusing()
                        .seeds("<SIP:p25-bee07.ad5.%32@IWF.example;user=ip>", "sips:a@[::1]:5061")
                        .rounds(500),
                text("floor-fmtp", FloorParameters::parse)
                        .neverRefusing()
                        .writtenBy(FloorParameters::text)
                        .seeds(ParametersAndWarningsTest.FULL_FLOOR),
                text("mcptt-warning", text -> McpttWarning.fromHeader(text).orElseThrow())
                        .refusingWith(NoSuchElementException.class)
                        .writtenBy(warning -> warning.header("host"))
                        .seeds(McpttWarning.NOT_FOCUS.header("host")),
                text(
                                "resource-priority",
                                text -> ResourcePriority.fromHeader(text).orElseThrow())
                        .refusingWith(NoSuchElementException.class)
                        .writtenBy(ResourcePriority::text)
                        .seeds("ets.0, mcpttp.15"));
    }

    private List<FuzzTarget<?, ?>> packets() {
        return List.of(
                octets("floor-control", FloorPacket::parse)
                        .tidiedBy(McpttFuzzTest::compound)
                        .seeds(FloorMessageTest.MEANT.values().stream().map(message -> message.toBytes(1)))
                        .rounds(30_000),
                amrWb("amr-wb-efficient", Packing.BANDWIDTH_EFFICIENT),
                amrWb("amr-wb-aligned", Packing.OCTET_ALIGNED),
                radioVoice("mcptt-imbe", LmrPayload.IMBE, VoiceFrame.speech(new byte[11])),
                radioVoice("mcptt-sealed-tetra", LmrPayload.SEALED_TETRA, VoiceFrame.sealed(new byte[19])));
    }

    private FuzzTarget<?, ?> amrWb(String name, Packing packing) {
        return octets(name, payload -> AmrWbPayload.parse(payload, packing))
                .writtenBy(read -> read.toBytes(packing))
                .seeds(Stream.of(stored(0, 18), stored(8, 61), stored(9, 6), AmrWbPayload.NO_DATA_FRAME)
                        .map(frame -> new AmrWbPayload(8, List.of(frame, VoiceFrame.LOST)).toBytes(packing)));
    }

    private FuzzTarget<?, ?> radioVoice(String name, LmrPayload format, VoiceFrame frame) {
        return octets(name, format::read)
                .writtenBy(format::write)
                .seeds(format.write(List.of(frame, VoiceFrame.LOST, frame)))
                .rounds(2_000);
    }

    private static Optional<Identity> identify(String uri) {
        return Optional.ofNullable(McpttNames.identity(uri)).flatMap(new StandInRule("iwf.example")::original);
    }

    private static VoiceFrame stored(int type, int octets) {
        return VoiceFrame.speech(Arrays.copyOf(new byte[] {(byte) (type << 3 | 4)}, octets));
    }

    private static byte[] compound(List<FloorPacket> packets) {
        ByteArrayOutputStream datagram = new ByteArrayOutputStream();
        packets.forEach(packet -> datagram.writeBytes(packet.toBytes()));
        return datagram.toByteArray();
    }
}
