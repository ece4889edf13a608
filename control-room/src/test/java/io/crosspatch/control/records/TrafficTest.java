package io.crosspatch.control.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.transport.capture.PacketMemory;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PacketTap.Protocol;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrafficTest extends Scene {
    private static final InetSocketAddress HERE = new InetSocketAddress(1);
    private static final InetSocketAddress THERE = new InetSocketAddress(2);
    private static final LegId STATION = leg("valley");

    private final PacketMemory memory = new PacketMemory(1_000_000, clock);

    @ParameterizedTest
    @EnumSource
    void aSessionThatOutlastsACallIsSharedOutAndAnotherPatchsPartOfTheStreamIsLeftOut(Engine engine) {
        start(engine);
        PacketTap socket = memory.ofMedia("fire", "county");
        memory.attribute("ours", "fire", "county");
        memory.attribute("theirs", "police", "county");
        String stream = request("INVITE", "ours", 1, "") + request("INVITE", "theirs", 1, "");
        receive("tail of a forgotten message\r\n" + stream.substring(0, 40));
        receive(stream.substring(40));
        send("SIP/2.0 200 OK\r\ni: ours\r\nCSeq: 1 INVITE\r\n\r\n");
        beginCall(FIRE);
        media(socket, "first voice");
        media(memory.ofMedia("police", "county"), "their voice");
        receive(request("INFO", "ours", 2, "") + request("NOTIFY", "ours", 3, ""));
        endCall(FIRE);
        nowMs += 60_000;
        beginCall(FIRE);
        media(socket, "second voice");
        endCall(FIRE);
        receive(request("BYE", "ours", 4, ""));

        assertThat(firstLines(traffic(FIRE, 1)))
                .containsExactly("INVITE ours", "SIP/2.0 200", "first voice", "INFO ours");
        assertThat(firstLines(traffic(FIRE, 0)))
                .containsExactly("INVITE ours", "SIP/2.0 200", "second voice", "BYE ours");
        assertThat(traffic(FIRE, 0).complete()).isTrue();
    }

    @Test
    void credentialsAreBlankedAndTheMessageKeepsItsLength() {
        start(Engine.H2);
        memory.attribute("ours", "fire", "county");
        beginCall(FIRE);
        String message = request(
                        "MESSAGE",
                        "ours",
                        1,
                        "<mcptt-access-token type='Normal'><mcpttString>secret</mcpttString></mcptt-access-token>")
                .replace("CSeq", "Authorization: Digest secret,\r\n response=secret\r\nCSeq");
        receive(message);

        assertThat(new String(traffic(FIRE, 0).packets().get(0).payload(), UTF_8))
                .hasSameSizeAs(message)
                .contains("CSeq: 1 MESSAGE", "</mcpttString>")
                .doesNotContain("secret");
    }

    @Test
    void aStationsPacketsGoToTheCallWhoseOverItWasCarryingAndToNeitherIfThatIsInDoubt() {
        start(Engine.H2);
        PacketTap station = memory.ofMedia(null, "valley");
        beginCall(FIRE);
        beginCall(POLICE);
        media(station, "unpatched traffic");
        nowMs += 5_000;
        OverId fire = win(FIRE, STATION, "1007");
        media(station, "fire voice");
        nowMs += 900;
        media(station, "in doubt");
        finish(FIRE, fire, "1007", HEARD);
        nowMs += 500;
        OverId police = win(POLICE, STATION, "3003");
        media(station, "police voice");
        finish(POLICE, police, "3003", HEARD);

        assertThat(firstLines(traffic(FIRE, 0))).containsExactly("fire voice");
        assertThat(firstLines(traffic(POLICE, 0))).containsExactly("police voice");
        assertThat(traffic(FIRE, 0).complete()).isFalse();
    }

    @Test
    void aCaptureIsNoWayRoundTheRulesForRecordings() {
        start(Engine.H2);
        beginCall(FIRE);
        talk(FIRE, "1007", HEARD);
        RecordSettings recorded = settings("audio-of: fire");
        assertThat(traffic(FIRE, 0).givesVoiceTo(FIRE_DESK, FIRE.owners(), recorded))
                .isTrue();
        assertThat(traffic(FIRE, 0).givesVoiceTo(FIRE_DESK, FIRE.owners(), settings()))
                .isFalse();
        assertThat(traffic(FIRE, 0).givesVoiceTo(Caller.LOCAL, FIRE.owners(), settings()))
                .isTrue();

        tell(FIRE, new Notice.Losing(begin(FIRE, COUNTY, "1008", Protection.CLEAR), Talker.UNKNOWN));
        assertThat(traffic(FIRE, 0).givesVoiceTo(FIRE_DESK, FIRE.owners(), recorded))
                .isFalse();
    }

    private void beginCall(PatchLabel patch) {
        tell(patch, new Notice.CallBegan(COUNTY, Talker.UNKNOWN));
        nowMs++;
    }

    private void endCall(PatchLabel patch) {
        tell(patch, new Notice.CallEnded("done"));
        nowMs++;
    }

    private void receive(String text) {
        memory.received(Protocol.TCP, THERE, HERE, text.getBytes(UTF_8));
        nowMs++;
    }

    private void send(String text) {
        memory.packet(Protocol.TCP, HERE, THERE, text.getBytes(UTF_8));
        nowMs++;
    }

    private void media(PacketTap socket, String text) {
        socket.received(Protocol.UDP, THERE, HERE, text.getBytes(UTF_8));
        nowMs++;
    }

    private CallTraffic traffic(PatchLabel patch, int callsAgo) {
        settle();
        return new Traffic(store, memory, clock)
                .of(records.calls(Caller.LOCAL, patch.name(), FIRST_PAGE)
                        .items()
                        .get(callsAgo));
    }

    private static String request(String method, String callId, int sequence, String body) {
        return "%s %s SIP/2.0\r\nCall-ID: %s\r\nCSeq: %d %s\r\nContent-Length: %d\r\n\r\n%s"
                .formatted(method, callId, callId, sequence, method, body.length(), body);
    }

    private static List<String> firstLines(CallTraffic traffic) {
        return traffic.packets().stream()
                .map(packet -> new String(packet.payload(), UTF_8).replaceAll("(?s)^(\\S+ \\S+).*", "$1"))
                .toList();
    }
}
