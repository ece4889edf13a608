package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_SIP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_PARTICIPATING;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults that operators of other gateways have reported: links that stay down, or fail without a word. */
class FieldFaultsLinkTest extends FaultContract {
    /** The full form outlasts a SIP transaction, and lets every back-off reach its longest wait. */
    private static final long AWAY_MS = Long.getLong("crosspatch.away-ms", FULL ? 33_000 : 2_500);

    private static final long LONGEST_RETRY_MS = 32_000 + 15_000;

    @Test
    void bigExpiresInAnAffiliation() {
        start(Home.GATEWAY);

        SipResponse answer = rig.server().send(McpttRequests.publish(ALICE, "4294967295"));

        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.header("Expires")).hasValue("4294967295");
        operator.awaitLine("has a new member: " + ALICE);
    }

    @Test
    void bigExpiresInARegistration() {
        ScriptedRfss serving = rig.scriptedRfss(Home.GATEWAY);
        start(Home.PEER);

        assertThat(serving.register(4_294_967_295L).status()).isEqualTo(200);

        operator.awaitLine("bench/", "is up");
    }

    @Test
    void bigExpiresInTheAnswerToARegistration() {
        ScriptedRfss home = rig.scriptedRfss(Home.PEER);
        start(Home.PEER);

        home.peer.respond(
                home.peer.awaitRequest("REGISTER", 1), SipResponse.of(200).with("Expires", "4294967295"));

        operator.awaitLine("bench/", "is up");
    }

    @ParameterizedTest
    @EnumSource
    void unansweredQueryOrOptions(Home home) {
        start(home);
        String unknownGroup = new GroupId(0xbee07, 0xad5, 4_000).uri();

        assertThat(rig.rfss().probe().status()).isEqualTo(200);
        assertThat(rig.server().probe().status()).isEqualTo(200);
        assertThat(rig.rfss().send(talkgroup.query(false)).status()).isEqualTo(200);
        for (String subject : List.of(unknownGroup, ENGINE.uri())) {
            SipResponse answer =
                    rig.rfss().send(SipRequest.of("REGISTER", "sip:" + Rig.GATEWAY.domain(), subject, subject));
            assertThat(answer.status()).isEqualTo(404);
            assertThat(answer.header("Warning").orElseThrow()).contains("TIA-P25-ISSI-2");
        }
        operator.awaitFaults(Fault.REFUSED_REQUEST, 2);
    }

    @OnEveryLeg(
            sample = {TETRA_PARTICIPATING, ANALOG_SIP},
            except = {BREW, ANALOG_RTP, ANALOG_USRP})
    void unansweredQueryOrOptionsEvenWithABigExpires(LegKind kind) {
        start(kind);
        operator.allowFaults(Fault.REFUSED_REQUEST, Fault.MALFORMED_SIP);
        String gateway = "sip:" + rig.sipAddress().getHostString();
        SipRequest options = SipRequest.of("OPTIONS", gateway, ALICE, gateway).with("Expires", "4294967295");

        assertThat(near.peer().send(options).status()).isEqualTo(200);
        SipResponse answer = near.peer().send(SipRequest.of("REGISTER", gateway, ALICE, ALICE));
        assertThat(answer.local()).as("whether the peer gave up waiting").isFalse();

        assertThat(near.peer().probe().status()).isEqualTo(200);
    }

    @OnEveryLeg(sample = {MCPTT_REMOTE, P25_SERVING, MCPTT_HOSTED, P25_HOME})
    void givesUpOnAPeerThatIsAwayAtStart(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        rig.launchWithout(near.peer());
        letPass(AWAY_MS);
        assertThat(rig.leg(near.system()).up()).isEqualTo(!kind.showsLife());

        near.peer().start();
        Waits.until(
                LONGEST_RETRY_MS + Waits.LIMIT_MS,
                () -> "the gateway to try again",
                () -> rig.leg(near.system()).up());

        rig.awaitLegs();
        far.isHeardBy(near);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void givesUpOnAPeerThatRestartsBetweenTwoProbes(Way way) throws IOException {
        patch(way);
        rig.system(listener.system(), "probe-interval: 1h");
        rig.timers("county", "request-timeout: 1s");
        rig.start();
        talker.isHeardBy(listener);

        listener.simulator().restart();

        talker.talk(Clip.ENDLESS);
        listener.group().awaitFrames(2, 10);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void silentRefusalOfACall(Way way) {
        start(way);
        listener.group().conduct().refuseCalls(503);

        talker.talk(Clip.WORDS);

        operator.awaitLine("[fire#1] " + listener.system() + "/", "could not join: 503 Service unavailable");
    }

    @Test
    void silentRefusalOfAStationsCall() {
        patch(ANALOG_SIP);
        near.line().conduct().refuseCalls(486);

        rig.launch();

        operator.awaitLine("valley/", "is down: ", "the station did not take the call: 486");
        near.line().conduct().refuseCalls(0);
        rig.awaitLegs();
    }

    @ParameterizedTest
    @CsvSource({"true,the group may not be registered", "false,the user is not a member of the group"})
    void silentRefusalOfALink(boolean fromMcptt, String reason) {
        patch(new Way(fromMcptt, Home.PEER, Home.PEER));
        listener.group().conduct().refuseRegistrations(403);

        rig.launch();

        operator.awaitLine(listener.system() + "/", "is down: ", reason, "403");
        assertThat(rig.leg(listener.system()).detail()).contains(reason);
        listener.group().conduct().refuseRegistrations(0);
        rig.awaitLegs();
        talker.isHeardBy(listener);
    }
}
