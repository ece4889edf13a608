package io.crosspatch.transport.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import java.io.ByteArrayInputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureReaderTest {
    private static final int RAW = 101;
    /** Port 5060 to 5062, "hello". */
    private static final String UDP = "13c413c6000d0000" + "68656c6c6f";

    private static final String IPV4 = "4500002100010000401100007f0000017f000002" + UDP;
    private static final String LOOPBACKS = "00000000000000000000000000000001".repeat(2);
    private static final String FIRST_PIECE = "4500001c00072000401100007f0000017f000002" + UDP.substring(0, 16);
    private static final String LAST_PIECE = "4500001900070001401100007f0000017f000002" + UDP.substring(16);
    private static final String FIRST_PIECE_6 =
            "6000000000102c40" + LOOPBACKS + "1100000100000007" + UDP.substring(0, 16);
    private static final String LAST_PIECE_6 = "60000000000d2c40" + LOOPBACKS + "1100000800000007" + UDP.substring(16);
    private static final String WITH_OPTIONS_6 = "6000000000150040" + LOOPBACKS + "1100010400000000" + UDP;
    private static final String SYN =
            "4500002800010000400600007f0000017f000002" + "13c413c6000000630000000050020000" + "00000000";

    @ParameterizedTest
    @CsvSource({
        "1, 0000000000000000000000000800",
        "1, 00000000000000000000000088a80001810000020800",
        "113, 00000304000600000000000000000800",
        "276, 0800000000000001030400060000000000000000",
        "0, 02000000",
        "108, 00000002",
        "101, ''"
    })
    void readsEachLinkLayerAndDropsItsPadding(int linkType, String header) throws Exception {
        CapturedPacket packet = read(pcap(linkType, header + IPV4 + "000000")).get(0);

        assertThat(packet.from()).isEqualTo(new InetSocketAddress("127.0.0.1", 5060));
        assertThat(packet.to()).isEqualTo(new InetSocketAddress("127.0.0.2", 5062));
        assertThat(packet.payload()).asString(UTF_8).isEqualTo("hello");
        assertThat(packet.cutShort()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsEitherByteOrderAndResolution(boolean bigEndian) throws Exception {
        ByteOrder order = bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN;

        assertThat(read(pcap(order, 0xa1b2c3d4, RAW, IPV4)).get(0).time()).isEqualTo(Instant.ofEpochSecond(7, 5000));
        assertThat(read(pcap(order, 0xa1b23c4d, RAW, IPV4)).get(0).time()).isEqualTo(Instant.ofEpochSecond(7, 5));
        assertThat(read(pcapng(order, 9)).get(0).time()).isEqualTo(Instant.ofEpochSecond(0, 1536));
        assertThat(read(pcapng(order, 0x8a)).get(0).time()).isEqualTo(Instant.ofEpochMilli(1500));
    }

    @Test
    void joinsFragmentsInAnyOrder() throws Exception {
        List<CapturedPacket> packets =
                read(pcap(RAW, FIRST_PIECE, LAST_PIECE, LAST_PIECE, FIRST_PIECE, LAST_PIECE_6, FIRST_PIECE_6));

        assertThat(packets).extracting(CapturedPacket::number).containsExactly(2L, 4L, 6L);
        assertThat(packets)
                .allSatisfy(
                        packet -> assertThat(packet.payload()).asString(UTF_8).isEqualTo("hello"));
    }

    @Test
    void countsADatagramThatLacksAPiece() throws Exception {
        CaptureReader reader = new CaptureReader(new ByteArrayInputStream(pcap(RAW, FIRST_PIECE)));

        assertThat(reader.next()).isNull();
        assertThat(reader.incompleteDatagrams()).isEqualTo(1);
    }

    @Test
    void skipsIpv6ExtensionHeaders() throws Exception {
        assertThat(read(pcap(RAW, WITH_OPTIONS_6)).get(0).payload())
                .asString(UTF_8)
                .isEqualTo("hello");
    }

    @Test
    void aStreamBeginsAfterItsSyn() throws Exception {
        assertThat(read(pcap(RAW, SYN)).get(0).tcp()).isEqualTo(new CapturedPacket.Tcp(100, true));
    }

    @Test
    void marksAPacketThatTheSnapLengthCut() throws Exception {
        CapturedPacket packet =
                read(pcap(RAW, IPV4.substring(0, IPV4.length() - 4))).get(0);

        assertThat(packet.cutShort()).isTrue();
        assertThat(packet.payload()).asString(UTF_8).isEqualTo("hel");
    }

    @Test
    void givesWhatCameBeforeATruncation() throws Exception {
        byte[] file = pcap(RAW, IPV4, IPV4);
        CaptureReader reader = new CaptureReader(new ByteArrayInputStream(file, 0, file.length - 1));

        assertThat(reader.next().number()).isEqualTo(1);
        assertThatThrownBy(reader::next).isInstanceOf(MalformedException.class).hasMessageContaining("truncated");
    }

    @Test
    void namesWhatItCannotRead() {
        assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("not a pcap");
        assertThatThrownBy(() -> read(pcap(105, IPV4))).hasMessageContaining("link type 105");
    }

    @Test
    void readsWiresharksPcapngLikeTheOriginal(@TempDir Path folder) throws Exception {
        Path original = Vectors.path("p25-issi/equipment/azgate1.pcap");
        Path converted = folder.resolve("azgate1.pcapng");
        Process editcap =
                new ProcessBuilder("editcap", "-F", "pcapng", original.toString(), converted.toString()).start();
        assertThat(editcap.waitFor()).isZero();

        assertThat(CaptureReader.readAll(converted))
                .isNotEmpty()
                .map(CaptureReaderTest::summary)
                .isEqualTo(CaptureReader.readAll(original).stream()
                        .map(CaptureReaderTest::summary)
                        .toList());
    }

    static Stream<byte[]> soundFiles() {
        return Stream.of(
                pcap(RAW, FIRST_PIECE, LAST_PIECE, SYN),
                pcap(RAW, FIRST_PIECE_6, LAST_PIECE_6, WITH_OPTIONS_6),
                pcap(1, "000000000000000000000000810000020800" + IPV4),
                pcapng(LITTLE_ENDIAN, 9));
    }

    private static String summary(CapturedPacket packet) {
        return packet.time() + " " + packet.from() + " " + packet.to() + " " + Arrays.toString(packet.payload());
    }

    static List<CapturedPacket> read(byte[] file) throws Exception {
        CaptureReader reader = new CaptureReader(new ByteArrayInputStream(file));
        List<CapturedPacket> packets = new ArrayList<>();
        for (CapturedPacket packet = reader.next(); packet != null; packet = reader.next()) {
            packets.add(packet);
        }
        return packets;
    }

    private static byte[] pcap(int linkType, String... frames) {
        return pcap(LITTLE_ENDIAN, 0xa1b2c3d4, linkType, frames);
    }

    private static byte[] pcap(ByteOrder order, int magic, int linkType, String... frames) {
        ByteBuffer out = ByteBuffer.allocate(4096).order(order);
        out.putInt(magic)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(0xffff)
                .putInt(linkType);
        for (String hex : frames) {
            out.putInt(7)
                    .putInt(5)
                    .putInt(hex.length() / 2)
                    .putInt(hex.length() / 2)
                    .put(HexFormat.of().parseHex(hex));
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** A section, an interface with a time resolution, a block of no interest, and a packet at tick 1536. */
    private static byte[] pcapng(ByteOrder order, int resolution) {
        ByteBuffer out = ByteBuffer.allocate(4096).order(order);
        out.putInt(0x0a0d0d0a)
                .putInt(28)
                .putInt(0x1a2b3c4d)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1)
                .putInt(28);
        out.putInt(1).putInt(28).putShort((short) RAW).putShort((short) 0).putInt(0);
        out.putShort((short) 9)
                .putShort((short) 1)
                .put(new byte[] {(byte) resolution, 0, 0, 0})
                .putInt(28);
        out.putInt(99).putInt(12).putInt(12);
        out.putInt(6).putInt(68).putInt(0).putInt(0).putInt(1536).putInt(33).putInt(33);
        out.put(HexFormat.of().parseHex(IPV4 + "000000")).putInt(68);
        return Arrays.copyOf(out.array(), out.position());
    }
}
