package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.mcptt.wire.AnswerMode;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.mcptt.wire.RevokeCause;
import io.crosspatch.simulator.Attempt;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.mcptt.Phone;
import io.crosspatch.simulator.mcptt.PrivateCall;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Private calls between the users of two MCPTT servers, with the gateway in each role towards each. */
class McpttPrivateCallTest extends McpttContract {
    private Phone caller;
    private Phone carol;

    @BeforeEach
    void describeServers() {
        rig.transport(PeerSettings.Transport.UDP);
        caller = rig.server().phone(ALICE);
        carol = carolInTheCity();
    }

    @ParameterizedTest
    @CsvSource({"true,gateway", "true,peer", "false,gateway", "false,peer"})
    void bothTalkWhoeverControlsEitherHalf(boolean gatewayHostsCaller, String control) {
        rig.system("city", "private-call-control: " + control);
        rig.launch();

        Attempt call = caller.call(CAROL, PrivateCall.of(AnswerMode.AUTOMATIC).hostedOnGateway(gatewayHostsCaller));

        assertThat(call.awaitAnswer().status()).isEqualTo(200);
        assertThat(carol.awaitInvitation(1).caller()).isEqualTo(ALICE);
        assertThat(carol.awaitInvitation(1).terms())
                .isEqualTo(PrivateCall.of(AnswerMode.AUTOMATIC).hostedOnGateway(control.equals("gateway")));
        assertHeard(caller, ALICE, carol, WORDS);
        assertHeard(carol, CAROL, caller, WORDS);
        carol.hangUp();
        caller.awaitIdle();
    }

    @Test
    void aManualCallRingsUntilItIsAnsweredDeclinedOrGivenUp() {
        rig.launch();
        PrivateCall manual = PrivateCall.of(AnswerMode.MANUAL);

        Attempt declined = caller.call(CAROL, manual);
        declined.awaitProvisional(180);
        carol.decline();
        assertRefused(declined.awaitAnswer(), McpttWarning.DECLINED);

        caller.call(CAROL, manual).awaitProvisional(180);
        caller.hangUp();
        carol.awaitIdle();

        Attempt answered = caller.call(CAROL, manual);
        carol.accept();
        assertThat(answered.awaitAnswer().status()).isEqualTo(200);
    }

    @Test
    void aCallThatRingsTooLongEndsAtBothEnds() {
        rig.setting("private-calls: {ring-time: 500ms}");
        rig.launch();

        assertThat(caller.call(CAROL, PrivateCall.of(AnswerMode.MANUAL))
                        .awaitAnswer()
                        .status())
                .isEqualTo(408);

        carol.awaitIdle();
    }

    @Test
    void theCalleesRefusalsReachTheCaller() {
        rig.launch();
        PrivateCall usual = PrivateCall.of(null);

        carol.conduct().refuseCalls(486);
        assertThat(caller.call(CAROL, usual).awaitAnswer().status()).isEqualTo(486);
        carol.conduct().refuseCalls(0);
        assertRefused(caller.call("sip:nobody@city.example", usual).awaitAnswer(), McpttWarning.USER_UNKNOWN);
        carol.needFloorControl(true);
        assertRefused(
                caller.call(CAROL, usual.withoutFloorControl()).awaitAnswer(), McpttWarning.FLOOR_CONTROL_REQUIRED);
        carol.needFloorControl(false);
        assertRefused(caller.call(CAROL, usual).awaitAnswer(), McpttWarning.FLOOR_CONTROL_NOT_WANTED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAnswerIsForcedOnlyByWhoeverMay(boolean permitted) {
        rig.roster("alias: Alice, ids: {broadband: '" + ALICE + "'}, force-answer: " + permitted);
        carol.answerByHand();
        rig.launch();

        SipResponse answer =
                caller.call(CAROL, PrivateCall.of(AnswerMode.FORCED)).awaitAnswer();

        if (permitted) {
            assertThat(answer.status()).isEqualTo(200);
        } else {
            assertRefused(answer, McpttWarning.FORCED_ANSWER_NOT_ALLOWED);
            operator.awaitFaults(Fault.REFUSED_REQUEST, 1);
        }
    }

    @Test
    void withoutFloorControlBothAreHeardAtOnce() {
        rig.launch();
        caller.call(CAROL, PrivateCall.of(null).withoutFloorControl()).awaitAnswer();

        caller.talk(ENDLESS);
        carol.talk(WORDS);

        Hearing.assertBitForBit(WORDS, caller.awaitFrames(1, WORDS.size()));
        carol.awaitFrames(1, WORDS.size());
        assertThat(carol.awaitInvitation(1).terms().floorControl()).isFalse();
    }

    @Test
    void anEmergencyCallIsMarkedAllTheWayAndNeedsNoPermission() {
        rig.roster("alias: Alice, ids: {broadband: '" + ALICE + "'}, private-calls: false");
        rig.launch();

        caller.call(CAROL, PrivateCall.of(null).asEmergency()).awaitAnswer();

        assertThat(carol.awaitInvitation(1).terms().emergency()).isTrue();
        assertThat(assertHeard(caller, ALICE, carol, WORDS).marks()).contains(HeardOver.Mark.EMERGENCY);
    }

    @Test
    void aCallIsUpgradedToAnEmergencyAndBackByReinvite() throws MalformedException {
        ScriptedPeer peer = rig.beside("broadband");
        rig.launch();
        McpttInfo call = McpttInfo.privateInvitation(CAROL, ALICE);
        SipRequest invite = McpttRequests.invite(peer, McpttRequests.multipart(call.text(), McpttRequests.sdp(peer)));
        SipResponse answer = peer.ask(invite);
        peer.send(ScriptedPeer.text(peer.within(answer, "ACK", invite.sequence())));

        for (int change = 1; change <= 2; change++) {
            boolean raising = change == 1;
            long sequence = invite.sequence() + change;
            String info = call.withEmergency(raising, false).text();
            SipRequest reinvite = peer.within(answer, "INVITE", sequence)
                    .with("Contact", invite.header("Contact").orElseThrow())
                    .with(McpttRequests.multipart(info, McpttRequests.sdp(peer)));
            assertThat(peer.ask(reinvite).status()).isEqualTo(200);
            peer.send(ScriptedPeer.text(peer.within(answer, "ACK", sequence)));

            Body told = rig.server("city").awaitRequest("INVITE", 1 + change).body();
            assertThat(McpttInfo.parse(told.find(McpttInfo.CONTENT_TYPE)
                                    .orElseThrow()
                                    .text())
                            .emergency())
                    .isEqualTo(raising);
        }
    }

    @Test
    void theHigherPriorityOverrides() {
        rig.launch();
        caller.call(CAROL, PrivateCall.of(null).hostedOnGateway(true)).awaitAnswer();
        Talk first = caller.talk(ENDLESS);
        carol.awaitFrames(1, 5);

        carol.talk(WORDS, new Manner().priority(20));

        assertThat(first.awaitEnd().cause()).isEqualTo(RevokeCause.PREEMPTED.code());
        Hearing.assertBitForBit(WORDS, caller.awaitOver(1));
    }
}
