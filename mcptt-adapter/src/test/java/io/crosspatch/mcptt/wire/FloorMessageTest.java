package io.crosspatch.mcptt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.mcptt.wire.FloorMessage.Ack;
import io.crosspatch.mcptt.wire.FloorMessage.Deny;
import io.crosspatch.mcptt.wire.FloorMessage.Granted;
import io.crosspatch.mcptt.wire.FloorMessage.Idle;
import io.crosspatch.mcptt.wire.FloorMessage.QueuePositionInfo;
import io.crosspatch.mcptt.wire.FloorMessage.QueuePositionRequest;
import io.crosspatch.mcptt.wire.FloorMessage.Release;
import io.crosspatch.mcptt.wire.FloorMessage.Request;
import io.crosspatch.mcptt.wire.FloorMessage.Revoke;
import io.crosspatch.mcptt.wire.FloorMessage.Source;
import io.crosspatch.mcptt.wire.FloorMessage.Taken;
import io.crosspatch.transport.MalformedException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FloorMessageTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final int SENDER = 0x11223344;
    private static final String NAME = "112233444d435054";
    private static final String RADIO = "sip:1001@iwf.example";
    private static final FloorIndicator NORMAL = FloorIndicator.NORMAL;
    private static final FloorIndicator QUEUEING = NORMAL.with(FloorIndicator.Flag.QUEUEING);
    static final Map<String, FloorMessage> MEANT = new TreeMap<>();

    static {
        MEANT.put("request", new Request(5, null, null, QUEUEING));
        MEANT.put("granted-ack", new Granted(true, 30, 5, null, null, QUEUEING));
        MEANT.put("taken-pad2", new Taken(false, "sip:alice@mc.example", true, null, 258, null, null, NORMAL));
        MEANT.put(
                "taken-broadcast-pad0",
                new Taken(
                        false,
                        "sip:bob@mc.example",
                        false,
                        null,
                        65535,
                        null,
                        null,
                        FloorIndicator.of(FloorIndicator.Flag.BROADCAST)));
        MEANT.put("release", new Release(false, null, null, NORMAL));
        MEANT.put("idle", new Idle(false, 259, null, NORMAL));
        MEANT.put("queue-info", new QueuePositionInfo(false, 1, 5, null, null));
        MEANT.put("ack", Ack.of(MEANT.get("granted-ack"), Source.PARTICIPANT));
        MEANT.put(
                "request-lmr-talker",
                new Request(
                        7,
                        RADIO,
                        null,
                        FloorIndicator.of(FloorIndicator.Flag.EMERGENCY, FloorIndicator.Flag.QUEUEING)));
        MEANT.put(
                "request-track-info",
                new Request(5, RADIO, new TrackInfo(true, "unknown", List.of(0xa1b2c3d4)), QUEUEING));
        MEANT.put("granted-ssrc", new Granted(false, 30, 5, 0x0badcafe, null, QUEUEING));
        MEANT.put("taken-ssrc", new Taken(false, RADIO, true, null, 1, 0x0badcafe, null, QUEUEING));
        MEANT.put(
                "taken-dual-floor",
                new Taken(
                        false,
                        "sip:dispatch@mc.example",
                        true,
                        null,
                        2,
                        null,
                        null,
                        NORMAL.with(FloorIndicator.Flag.DUAL_FLOOR)));
        MEANT.put("deny-other-has-floor", new Deny(DenyCause.FLOOR_TAKEN, null));
        MEANT.put(
                "deny-receive-only-phrase", new Deny(false, DenyCause.RECEIVE_ONLY, "Receive only", null, null, null));
        MEANT.put("deny-with-indicator", new Deny(false, DenyCause.FLOOR_TAKEN, null, null, null, NORMAL));
        MEANT.put("revoke-preempted", new Revoke(RevokeCause.PREEMPTED, null));
        MEANT.put("revoke-too-long-with-indicator", new Revoke(RevokeCause.TALKED_TOO_LONG, null, null, NORMAL));
        MEANT.put("queue-position-request", new QueuePositionRequest(null, null));
        MEANT.put("ack-of-release-by-controlling", Ack.of(MEANT.get("release"), Source.CONTROLLING_FUNCTION));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcop-encoder.txt", "composed.txt"})
    void readsAndWritesEachVectorExactly(String file) throws Exception {
        assertThat(Files.readAllLines(Vectors.path("mcptt/floor/" + file)))
                .isNotEmpty()
                .allSatisfy(line -> {
                    String[] entry = line.split(" ");
                    FloorMessage meant = MEANT.get(entry[0]);
                    assertThat(FloorPacket.parse(HEX.parseHex(entry[1])))
                            .containsExactly(new FloorPacket(SENDER, meant));
                    assertThat(HEX.formatHex(meant.toBytes(SENDER))).isEqualTo(entry[1]);
                });
    }

    @Test
    void findsEveryMessageAmongOtherPackets() throws Exception {
        String receiverReport = "80c9000111223344";
        String otherApplication = "80cc0002112233444d435043";
        String unknownSubtype = "8bcc0002" + NAME;
        String datagram = receiverReport + "85cc0002" + NAME + otherApplication + unknownSubtype + "94cc0002" + NAME;

        assertThat(FloorMessage.parse(HEX.parseHex(datagram)))
                .containsExactly(new Idle(false, null, null, null), new Release(true, null, null, null));
    }

    @Test
    void skipsUnknownFieldsAndPaddingAndTakesAnyOrder() throws Exception {
        String fields = "0d028000" + "1103616263000000" + "c000020102000000" + "00020500" + "00000000" + "00000004";

        assertThat(FloorMessage.parse(HEX.parseHex("a0cc000a" + NAME + fields)))
                .containsExactly(new Request(5, null, null, NORMAL));
    }

    @Test
    void anIdentityTooLongForItsFieldIsLeftOutRatherThanCut() throws Exception {
        String longest = "x".repeat(255);

        assertThat(FloorMessage.parse(new Release(false, longest, null, null).toBytes(1)))
                .containsExactly(new Release(false, longest, null, null));
        assertThat(FloorMessage.parse(new Release(false, longest + "x", null, null).toBytes(1)))
                .containsExactly(new Release(false, null, null, null));
    }

    @Test
    void theSequenceNumberWraps() throws Exception {
        assertThat(FloorMessage.parse(new Idle(false, 65537, null, null).toBytes(1)))
                .containsExactly(new Idle(false, 1, null, null));
    }

    @Test
    void theSameCauseMeansDifferentThingsInDenyAndRevoke() {
        assertThat(new DenyCause(4).meaning()).contains("too soon");
        assertThat(new RevokeCause(4).meaning()).contains("higher priority");
        assertThat(new RevokeCause(99).meaning()).isEqualTo("unknown cause 99");
    }

    @ParameterizedTest
    @CsvSource({
        "40cc0002, '', no RTCP header",
        "80cc0004, '', claims 20 octets and has 12",
        "80cc0003, 06097369, field 6 runs past",
        "81cc0003, 01011e00, Duration is too short",
        "80cc0003, 0b020109, participant type"
    })
    void namesWhatIsWrong(String header, String fields, String cause) {
        assertThatThrownBy(() -> FloorMessage.parse(HEX.parseHex(header + NAME + fields)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }
}
