package io.crosspatch.p25.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.CaptureReader;
import io.crosspatch.transport.capture.CapturedPacket;
import io.crosspatch.transport.rtp.RtpPacket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IssiPacketTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final UnitId TALKER = new UnitId(0xabcde, 0x123, 0x456789);
    private static final ControlWord CONTROL = ControlWord.of(TALKER);
    private static final HeaderWord HEADER = HeaderWord.clear(new GroupId(1, 1, 0x333));

    @Test
    void readsAndRewritesThePayloadsOfTwoOtherEncoders() throws Exception {
        List<String> lines = Files.readAllLines(Vectors.path("p25-issi/payloads.txt"));
        int checked = 0;
        for (int i = 0; i < lines.size(); i++) {
            String[] entry = lines.get(i).split("=", 2);
            if (entry[0].equals("payload") || entry[0].equals("rtp")) {
                byte[] bytes = HEX.parseHex(entry[1]);
                byte[] payload = entry[0].equals("rtp") ? RtpPacket.parse(bytes).payload() : bytes;
                IssiPacket packet = IssiPacket.parse(payload);
                assertThat(Listing.of(packet)).isEqualTo(Listing.expected(lines.get(i + 1)));
                assertThat(packet.toBytes()).as(lines.get(i - 1)).isEqualTo(payload);
                checked++;
            }
        }
        assertThat(checked).isEqualTo(23);
    }

    @Test
    void theFactoriesMakeWhatTheNistEncoderMakes() throws Exception {
        List<String> lines = Files.readAllLines(Vectors.path("p25-issi/payloads.txt"));
        ServiceOptions options = ServiceOptions.DEFAULT;
        Map<String, IssiPacket> made = Map.ofEntries(
                Map.entry("request", IssiPacket.request(2, options, CONTROL)),
                Map.entry("grant", IssiPacket.grant(2)),
                Map.entry("wait", IssiPacket.waitFor(2)),
                Map.entry("deny", IssiPacket.deny(2)),
                Map.entry(
                        "start",
                        IssiPacket.start(
                                3,
                                options,
                                ControlWord.of(TALKER, new TransmitPriority(TransmitPriority.PRIORITY, 4)))),
                Map.entry(
                        "progress_header_clear_one_frame",
                        progress(0, "cc6d61f45c07000325b286").withHeader(HEADER)),
                Map.entry(
                        "progress_frames_7_8_9",
                        progress(6, "6ef2fa21f35dfc0b9e27ba", "7759c664bb41fff5d719cc", "76d9fe72bc65fffc812497")),
                Map.entry(
                        "progress_frames_16_17_18_losing",
                        progress(15, "5fabbdd8592af0db9cddf0", "5bdb910ce377ffe9900b1a", "5bf9810f4577ffecf4b5c4")
                                .withLosing(true)),
                Map.entry("end", IssiPacket.end(3)),
                Map.entry("mute", IssiPacket.mute(3)),
                Map.entry("unmute", IssiPacket.unmute(3)),
                Map.entry("heartbeat_while_muted", IssiPacket.spurtHeartbeat(3, true, 10)),
                Map.entry("heartbeat", IssiPacket.heartbeat(10)),
                Map.entry("heartbeat_query", IssiPacket.heartbeatQuery(10)));

        made.forEach((name, packet) -> assertThat("payload=" + HEX.formatHex(packet.toBytes()))
                .as(name)
                .isEqualTo(lines.get(lines.indexOf(name) + 1)));
    }

    @Test
    void readsEveryCapturedPacketAsItsListingDoes() throws Exception {
        int checked = 0;
        try (Stream<Path> files = Files.walk(Vectors.path("p25-issi"))) {
            for (Path capture :
                    files.filter(file -> file.toString().endsWith(".pcap")).toList()) {
                List<CapturedPacket> packets = CaptureReader.readAll(capture);
                for (String line : Files.readAllLines(Path.of(capture.toString().replaceAll("pcap$", "txt")))) {
                    if (line.contains(" RTP ssrc=")) {
                        byte[] datagram = packets.get(Integer.parseInt(line.substring(1, line.indexOf(' '))) - 1)
                                .payload();
                        assertThat(Listing.of(IssiPacket.parse(
                                        RtpPacket.parse(datagram).payload())))
                                .isEqualTo(Listing.expected(line));
                        checked++;
                    }
                }
            }
        }
        assertThat(checked).isGreaterThan(6000);
    }

    @Test
    void theSuperframeCounterStepsAtEachFirstFrameAndWraps() {
        assertThat(IntStream.of(0, 17, 18, 71, 72)
                        .mapToObj(index -> VoiceBlock.clear(index, VoiceBlock.silence(index))))
                .map(block -> block.superframe() + "/" + block.position())
                .containsExactly("0/1", "0/18", "1/1", "3/18", "0/1");
    }

    @Test
    void aLostFrameKeepsItsPlaceAsMarkedSilence() throws Exception {
        byte[] payload = IssiPacket.progress(
                        2, ServiceOptions.DEFAULT, CONTROL, List.of(VoiceBlock.clear(1, VoiceFrame.LOST)))
                .toBytes();
        VoiceBlock block = IssiPacket.parse(payload).voice().get(0);

        assertThat(HEX.formatHex(block.imbe())).isEqualTo("040cfd7bfb7df27b3d9e45");
        assertThat(block.frame().kind()).isEqualTo(VoiceFrame.Kind.LOST);
    }

    @Test
    void keepsUnknownBlocksAndIgnoresTheEAndSBits() throws Exception {
        IssiPacket packet = IssiPacket.parse(HEX.parseHex("82" + "01000004" + "21000002" + "03040600" + "beef"));

        assertThat(packet.type()).isEqualTo(PacketType.END);
        assertThat(HEX.formatHex(packet.toBytes())).isEqualTo("02" + "81000004" + "a1000002" + "03040600" + "beef");
    }

    @ParameterizedTest
    @CsvSource({
        "'', has 0 octets",
        "418100000403040600, compact",
        "018b00000403040600, does not begin with a packet type",
        "01810000040b040600, packet type 11",
        "02810000048b000008000404000001, needs 21",
        "02810000048000000e020406006200000000000000000000000000, frame type 0x62",
        "02810000048000000e020406006d00000000000000000000000000, voice block has 14 octets and needs 18"
    })
    void namesWhatIsWrong(String hex, String cause) {
        assertThatThrownBy(() -> IssiPacket.parse(HEX.parseHex(hex)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    private static IssiPacket progress(int firstIndex, String... frames) {
        List<VoiceBlock> voice = IntStream.range(0, frames.length)
                .mapToObj(i -> VoiceBlock.clear(firstIndex + i, HEX.parseHex(frames[i])))
                .toList();
        return IssiPacket.progress(3, ServiceOptions.DEFAULT, CONTROL, voice);
    }
}
