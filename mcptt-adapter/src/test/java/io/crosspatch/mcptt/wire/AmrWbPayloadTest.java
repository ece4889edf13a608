package io.crosspatch.mcptt.wire;

import static io.crosspatch.mcptt.wire.AmrWbPayload.Packing.BANDWIDTH_EFFICIENT;
import static io.crosspatch.mcptt.wire.AmrWbPayload.Packing.OCTET_ALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PcapWriter;
import io.crosspatch.transport.rtp.RtpPacket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AmrWbPayloadTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, 0, 0, 0, 0, 0, 0};
    private static final int[] TYPES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 15};

    private final Random random = new Random(1);

    /** The expected payload is spelt out bit by bit, as in the figures of RFC 4867 clauses 4.3 and 4.4. */
    @ParameterizedTest
    @EnumSource
    void packsAnyMixOfFramesAsTheRfcDraws(Packing packing) throws Exception {
        boolean aligned = packing == OCTET_ALIGNED;
        for (int round = 0; round < 500; round++) {
            int count = 1 + random.nextInt(12);
            StringBuilder contents = new StringBuilder(padded(aligned, binary(round % 9, 4)));
            StringBuilder speech = new StringBuilder();
            List<VoiceFrame> frames = new ArrayList<>();
            for (int i = 1; i <= count; i++) {
                int type = TYPES[random.nextInt(TYPES.length)];
                String bits = randomBits(type);
                contents.append(padded(aligned, (i < count ? "1" : "0") + binary(type, 4) + (type == 14 ? "0" : "1")));
                speech.append(padded(aligned, bits));
                frames.add(frame(type, bits));
            }
            byte[] drawn = octets(contents.toString() + speech);
            AmrWbPayload meant = new AmrWbPayload(round % 9, frames);

            assertThat(meant.toBytes(packing)).isEqualTo(drawn);
            AmrWbPayload read = AmrWbPayload.parse(drawn, packing);
            assertThat(read.modeRequest()).isEqualTo(round % 9);
            assertThat(describe(read.frames())).isEqualTo(describe(frames));
        }
    }

    @ParameterizedTest
    @CsvSource({"BANDWIDTH_EFFICIENT, RFC 3267 BW-efficient", "OCTET_ALIGNED, RFC 3267 octet aligned"})
    void tsharkReadsEveryFrameTypeWithoutRemark(Packing packing, String encoding, @TempDir Path folder)
            throws Exception {
        Path file = folder.resolve("voice.pcap");
        InetSocketAddress port = new InetSocketAddress("127.0.0.1", 5004);
        try (PcapWriter writer = new PcapWriter(file)) {
            for (int type : TYPES) {
                byte[] payload = new AmrWbPayload(2, List.of(frame(type, randomBits(type)))).toBytes(packing);
                writer.packet(
                        PacketTap.Protocol.UDP, port, port, new RtpPacket(96, false, type, 0, 1, payload).toBytes());
            }
        }
        ProcessBuilder tshark =
                new ProcessBuilder("tshark", "-r", file.toString(), "-o", "amr.encoding.version:" + encoding);
        String options =
                "-n -d udp.port==5004,rtp -d rtp.pt==96,amr -T fields -E separator=, -e amr.wb.cmr -e amr.wb.toc.ft -e _ws.expert.message";
        tshark.command().addAll(List.of(options.split(" ")));
        tshark.command().addAll(List.of("-o", "amr.mode:Wideband AMR"));
        Process process = tshark.redirectError(ProcessBuilder.Redirect.DISCARD).start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8).lines())
                .isEqualTo(
                        IntStream.of(TYPES).mapToObj(type -> "2," + type + ",").toList());
    }

    @Test
    void aDamagedFrameIsLostAndAnImpossibleRequestIgnored() throws Exception {
        AmrWbPayload payload =
                AmrWbPayload.parse(HEX.parseHex("c0" + "c84c" + "0102030405" + "060708090a"), OCTET_ALIGNED);

        assertThat(payload.modeRequest()).isEqualTo(AmrWbPayload.NO_REQUEST);
        assertThat(describe(payload.frames())).containsExactly("LOST 0 ", "PAUSE 0 4c060708090a");
    }

    @ParameterizedTest
    @CsvSource({
        "'', does not end",
        "f0fc, does not end",
        "f054, type 10 is reserved",
        "f04c01020304, adds up to 7",
        "f07c00, adds up to 2"
    })
    void namesWhatIsWrong(String hex, String cause) {
        assertThatThrownBy(() -> AmrWbPayload.parse(HEX.parseHex(hex), OCTET_ALIGNED))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theWrongPackingIsRefusedRatherThanPlayed() {
        byte[] aligned = AmrWbPayload.of(frame(2, randomBits(2))).toBytes(OCTET_ALIGNED);

        assertThatThrownBy(() -> AmrWbPayload.parse(aligned, BANDWIDTH_EFFICIENT))
                .isInstanceOf(MalformedException.class);
    }

    private static VoiceFrame frame(int type, String bits) {
        if (type == 14) {
            return VoiceFrame.LOST;
        }
        byte[] stored = octets("0" + binary(type, 4) + "100" + bits);
        return type <= 8
                ? new VoiceFrame(VoiceFrame.Kind.SPEECH, type, stored)
                : new VoiceFrame(VoiceFrame.Kind.PAUSE, 0, stored);
    }

    private static List<String> describe(List<VoiceFrame> frames) {
        return frames.stream()
                .map(frame -> frame.kind() + " " + frame.mode() + " " + HEX.formatHex(frame.bytes()))
                .toList();
    }

    private String randomBits(int type) {
        StringBuilder bits = new StringBuilder();
        random.ints(BITS[type], 0, 2).forEach(bits::append);
        return bits.toString();
    }

    private static String binary(int value, int width) {
        return Integer.toBinaryString(1 << width | value).substring(1);
    }

    private static String padded(boolean aligned, String bits) {
        return aligned ? bits + "0".repeat(-bits.length() & 7) : bits;
    }

    private static byte[] octets(String bits) {
        String whole = padded(true, bits);
        byte[] octets = new byte[whole.length() / 8];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) Integer.parseInt(whole, 8 * i, 8 * i + 8, 2);
        }
        return octets;
    }
}
