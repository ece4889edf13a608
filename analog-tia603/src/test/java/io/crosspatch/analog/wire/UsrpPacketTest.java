package io.crosspatch.analog.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the datagrams of two other implementations. */
class UsrpPacketTest {
    @ParameterizedTest
    @CsvSource({"svxlink, 1234567, 4101", "fmgateway, 0, 0"})
    void anOverIsItsTalkerTenFramesAndAnUnkey(String peer, int id, int talkgroup)
            throws IOException, MalformedException {
        List<UsrpPacket> packets = new ArrayList<>();
        for (byte[] datagram : datagrams(peer)) {
            packets.add(UsrpPacket.parse(datagram));
        }
        assertThat(packets)
                .hasSize(12)
                .startsWith(new UsrpPacket.Talker(id, talkgroup, "ENG12"))
                .endsWith(new UsrpPacket.Unkey());
        assertThat(packets.subList(1, 11)).allMatch(UsrpPacket.Voice.class::isInstance);
    }

    @Test
    void whatWeSendIsWhatSvxLinkSendsButForItsRepeater() throws IOException, MalformedException {
        for (byte[] theirs : datagrams("svxlink")) {
            byte[] ours =
                    UsrpPacket.parse(theirs).toBytes(ByteBuffer.wrap(theirs).getInt(4));
            if (theirs[20] == 2) {
                Arrays.fill(theirs, 37, 41, (byte) 0);
            }
            assertThat(ours).isEqualTo(theirs);
        }
    }

    @Test
    void aHeaderThatIsLeftUninitialisedIsStillRead() throws MalformedException {
        byte[] voice = new UsrpPacket.Voice(new short[160]).toBytes(1);
        Arrays.fill(voice, 16, 32, (byte) 0xa5);
        assertThat(UsrpPacket.parse(voice)).isInstanceOf(UsrpPacket.Voice.class);
        assertThat(UsrpPacket.parse(Arrays.copyOf(voice, 32))).isInstanceOf(UsrpPacket.Unkey.class);
    }

    @Test
    void aNameStaysAName() throws MalformedException {
        UsrpPacket sent = new UsrpPacket.Talker(7, 0, "{\"x\":1}\0\n" + "\u00e9".repeat(300));
        assertThat(((UsrpPacket.Talker) UsrpPacket.parse(sent.toBytes(0))).name())
                .isEqualTo("\"x\":1}" + "\u00e9".repeat(41));
    }

    private static List<byte[]> datagrams(String peer) throws IOException {
        return Files.readAllLines(Vectors.path("analog/usrp/" + peer + "-over.hex")).stream()
                .map(HexFormat.of()::parseHex)
                .toList();
    }
}
