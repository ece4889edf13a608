package io.crosspatch.tetra.isi;

import static io.crosspatch.tetra.isi.Bench.ALICE;
import static io.crosspatch.tetra.isi.Bench.CHIEF;
import static io.crosspatch.tetra.isi.Bench.CONSOLE;
import static io.crosspatch.tetra.isi.Bench.OTHER_RADIO;
import static io.crosspatch.tetra.isi.Bench.PHONES;
import static io.crosspatch.tetra.isi.Bench.RADIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.tetra.isi.Bench.Talk;
import io.crosspatch.tetra.isi.FakeSwmi.Call;
import io.crosspatch.tetra.wire.FloorPdu;
import io.crosspatch.tetra.wire.FloorPdu.Demand;
import io.crosspatch.tetra.wire.FloorPdu.Grant;
import io.crosspatch.tetra.wire.GroupPdu;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.Subscriber;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.tetra.wire.Tsi;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway as originating and participating SwMI. */
class ParticipatingTest extends GroupBench {
    @Test
    void aTalkerIsGrantedWithTheCallAndHeardFromTheFirstWord() {
        start(false);
        Talk talk = bench.talk(ALICE).say(10);
        assertThat(swmi.newest().only(GroupPdu.OriginatingSetup.class))
                .isEqualTo(new GroupPdu.OriginatingSetup(Bench.GATEWAY, service, 1, true, ORDINARY, group, ALICE));

        Call call = peerConnects();
        List<Integer> said = talk.say(5).end();

        assertThat(call.port.speech()).isEqualTo(said);
        assertThat(call.news()).containsExactly(acknowledge(new GroupPdu.Caller(ALICE, true, ORDINARY)), ceased(ALICE));
    }

    @Test
    void aGrantThatNobodyUsesIsGivenBack() {
        start(false);
        bench.phones(new Event.CallRequested(PHONES, Bench.phone(ALICE, Urgency.NORMAL)));
        Call call = peerConnects();
        call.news();
        clock.advance(499);
        assertThat(call.news()).isEmpty();
        clock.advance(1);
        assertThat(call.news()).containsExactly(ceased(ALICE));
    }

    @Test
    void aQueuedDemandWaitsAndLosesNothing() {
        start(false);
        Call call = idleCall();
        Talk talk = bench.talk(ALICE).say(5);
        assertThat(call.news()).containsExactly(demand(Demand.LOW, ALICE));
        call.say(granted(Grant.QUEUED, ALICE));
        talk.say(40);
        assertThat(call.port.sent).isEmpty();

        call.say(granted(Grant.GRANTED, ALICE));

        assertThat(talk.end()).isEqualTo(call.port.speech());
    }

    @Test
    void aDemandThatIsRefusedOrIgnoredIsMadeAgain() {
        start(false);
        Call call = idleCall();
        Talk talk = bench.talk(ALICE);
        call.say(granted(Grant.NOT_GRANTED, ALICE));
        talk.say(70);
        assertThat(call.news())
                .containsExactly(
                        demand(Demand.LOW, ALICE), demand(Demand.LOW, ALICE), ceased(ALICE), demand(Demand.LOW, ALICE));
        assertThat(call.verified).isOne();
    }

    @Test
    void aGrantThatCrossesItsWithdrawalIsNotTakenForTheNextDemands() {
        start(false);
        Call call = idleCall();
        bench.talk(ALICE);
        Talk overriding = bench.talk(CHIEF).say(3);
        call.news();

        call.say(granted(Grant.GRANTED, ALICE));
        call.say(ceased(ALICE));
        assertThat(call.port.sent).isEmpty();
        call.say(granted(Grant.GRANTED, CHIEF));

        assertThat(overriding.end()).isEqualTo(call.port.speech());
        assertThat(call.news()).containsExactly(ceased(ALICE), ceased(CHIEF));
    }

    @Test
    void aGrantThatNobodyAskedForIsGivenBack() {
        start(false);
        Call call = idleCall();
        call.say(granted(Grant.GRANTED, ALICE));
        assertThat(call.news()).containsExactly(ceased(ALICE));
    }

    @Test
    void onlyAnOverrideAsksPreemptively() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.speak(0, 20);
        Talk talk = bench.talk(CHIEF).say(3);
        assertThat(call.news()).containsExactly(demand(Demand.PREEMPTIVE, CHIEF));

        call.say(interrupt(Grant.GRANTED, CHIEF));
        call.port.speak(40, 1);

        assertThat(talk.end()).isEqualTo(call.port.speech());
        assertThat(bench.heard).singleElement().extracting(Bench.Heard::numbers).isEqualTo(frames(0, 40));
    }

    @Test
    void aConsoleThatInterruptsOurTalkerTakesTheFloor() {
        start(false);
        Talk talk = bench.talk(ALICE);
        Call call = peerConnects();
        talk.say(20);
        call.news();

        call.say(interrupt(Grant.GRANTED_TO_ANOTHER, CONSOLE));
        call.port.speak(100, 5);

        assertThat(bench.told(Command.Revoke.class))
                .extracting(Command.Revoke::cause)
                .containsExactly(Cause.OVERRIDDEN);
        assertThat(bench.heard.get(0).numbers()).isEqualTo(frames(100, 110));
        assertThat(call.news()).as("the SwMI has ended our transmission itself").isEmpty();
    }

    @Test
    void speechThatOvertakesItsGrantOrFollowsItsEndIsHeard() {
        start(false);
        Call call = idleCall();
        call.port.speak(0, 3);
        call.say(granted(Grant.GRANTED_TO_ANOTHER, OTHER_RADIO));
        call.port.speak(6, 3);
        call.say(ceased(OTHER_RADIO));
        call.port.speak(12, 2);
        clock.advance(1_000);

        assertThat(bench.heard.get(1).talker()).isEqualTo("262-1001-1002");
        assertThat(bench.heard.get(1).numbers()).isEqualTo(frames(0, 16));
    }

    @Test
    void theTailOfATalkerWhoWasCutOffDoesNotOpenTheNextOver() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.speak(0, 20);
        Talk talk = bench.talk(CHIEF);
        call.say(interrupt(Grant.GRANTED, CHIEF));
        call.port.speak(40, 3);
        talk.end();
        call.say(granted(Grant.GRANTED_TO_ANOTHER, OTHER_RADIO));
        call.port.speak(100, 2);
        assertThat(bench.heard.get(1).numbers()).isEqualTo(frames(100, 104));
    }

    @Test
    void norDoesATailThatHasLostOnePacketAndHasAnotherTwice() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.speak(0, 20);
        Talk talk = bench.talk(CHIEF);
        call.say(interrupt(Grant.GRANTED, CHIEF));
        for (int slots : new int[] {1, -1}) {
            call.port.sequence += slots;
            call.port.timestamp += slots * TrafficPdu.TICKS;
            call.port.speak(40, 1);
        }
        talk.end();
        call.say(granted(Grant.GRANTED_TO_ANOTHER, OTHER_RADIO));
        call.port.speak(100, 2);
        assertThat(bench.heard.get(1).numbers()).isEqualTo(frames(100, 104));
    }

    @Test
    void aCountThatStartsAgainWithTheNextTalkerClipsNothing() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.speak(0, 10);
        call.say(granted(Grant.GRANTED_TO_ANOTHER, OTHER_RADIO));
        call.port.speak(20, 1);
        call.port.sequence = 0;
        call.port.speak(100, 3);
        assertThat(bench.heard.get(1).numbers()).endsWith(frames(100, 106).toArray(Integer[]::new));
    }

    @Test
    void aLostOrStolenHalfSlotIsConcealed() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.slot(new HalfSlot(HalfSlot.Content.STOLEN, new byte[16]), Bench.half(1));
        call.port.sequence++;
        call.port.speak(4, 1);
        clock.advance(200);
        assertThat(bench.heard.get(0).numbers()).containsExactly(-1, 1, -1, -1, 4, 5);
    }

    @Test
    void aTalkerWhoseEndIsLostIsUnkeyedByATimerAndHeardAgainIfSpeechReturns() {
        start(false);
        Call call = peerCalls(RADIO, ORDINARY);
        call.port.speak(0, 2);
        clock.advance(2_000);
        assertThat(bench.published(Event.OverEnded.class)).hasSize(1);

        call.port.speak(4, 2);

        assertThat(bench.heard.get(1).talker()).isEqualTo("262-1001-1001");
        assertThat(bench.heard.get(1).numbers()).isEqualTo(frames(4, 8));
    }

    @Test
    void aTalkerWhoWithholdsTheirNameIsHeardWithoutIt() {
        start(false);
        peerCalls(new Subscriber(RADIO.id(), "", true), ORDINARY).port.speak(0, 1);
        assertThat(bench.heard.get(0).claim().talker()).isEqualTo(Talker.UNKNOWN);
    }

    @Test
    void anEncryptedTransmissionInAClearCallIsNeverPlayed() {
        start(false);
        Call call = idleCall();
        call.say(new FloorPdu.TxGranted(false, Grant.GRANTED_TO_ANOTHER, true, true, OTHER_RADIO));
        call.port.timestamp += 8_000;
        call.port.speak(0, 5);
        call.say(granted(Grant.GRANTED_TO_ANOTHER, RADIO));
        call.port.speak(100, 1);

        assertThat(swmi.faults).containsExactly(Fault.ENCRYPTED_VOICE);
        assertThat(bench.heard).hasSize(2);
        assertThat(bench.heard.get(1).numbers()).containsExactly(100, 101);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void setUpsThatCrossBecomeOneCallInWhichOurCallerIsStillOffered(boolean mergeComesFirst) {
        start(false);
        Talk talk = bench.talk(ALICE).say(2);
        Call ours = swmi.newest();
        if (mergeComesFirst) {
            ours.closeWith(initiate(RADIO, ORDINARY));
        }
        Call theirs = offer(initiate(RADIO, ORDINARY));
        ours.closeWith(initiate(RADIO, ORDINARY));
        assertThat(theirs.news()).containsExactly(acknowledge(new GroupPdu.Caller(ALICE, true, ORDINARY)));

        theirs.say(new GroupPdu.Connect(false, Grant.GRANTED, true, 1, service, ORDINARY, false, ALICE));

        assertThat(talk.end()).isEqualTo(theirs.port.speech());
        assertThat(bench.published(Event.JoinFailed.class)).isEmpty();
    }

    @Test
    void aRerouteIsFollowedToTheSwmiThatItNames() {
        start(false);
        Tsi linked = new Mni(208, 1).member(77);
        FakeSwmi controller = new FakeSwmi(clock, Bench.settings("network: 208-1"));
        swmi.others.put(linked.mni(), controller);
        Talk talk = bench.talk(ALICE).say(2);

        swmi.newest().closeWith(new GroupPdu.Reroute(linked));

        swmi = controller;
        assertThat(swmi.newest().only(GroupPdu.OriginatingSetup.class).group()).isEqualTo(linked);
        assertThat(peerConnects().port).satisfies(port -> assertThat(talk.end()).isEqualTo(port.speech()));
    }

    @Test
    void reroutesThatGoNowhereOrRoundInCirclesFailWithTheirReason() {
        start(false);
        swmi.others.put(Bench.PEER, swmi);
        bench.talk(ALICE);
        for (int hop = 0; hop < 4; hop++) {
            swmi.newest().closeWith(new GroupPdu.Reroute(group));
        }
        assertThat(swmi.calls).hasSize(4);
        assertThat(bench.published(Event.JoinFailed.class))
                .singleElement()
                .extracting(Event.JoinFailed::reason)
                .isEqualTo("the SwMI sent the call on to 262-1001-9, which the gateway cannot call");
    }

    @Test
    void t2EndsASetUpThatIsNeverConnected() {
        start(false, "timers.t2: 5s");
        Call call = offer(initiate(RADIO, ORDINARY));
        assertThat(call.only(GroupPdu.SetupAcknowledge.class).resourceSeconds()).isEqualTo(5);
        clock.advance(5_000);
        assertThat(call.news()).containsExactly(new GroupPdu.Disconnect(false, Reason.ISI_TIMED_OUT));
        clock.advance(2_000);
        assertThat(call.closed).as("though no RELEASE came").isTrue();
    }

    @Test
    void aPostponedSetUpOutlastsT2AndIsAcknowledgedAgain() {
        start(false);
        Call call = offer(initiate(RADIO, ORDINARY));
        call.say(new GroupPdu.Release(GroupPdu.Release.Scope.POSTPONED, Reason.UNKNOWN));
        clock.advance(25_000);
        call.say(initiate(RADIO, ORDINARY));
        call.say(connect(Grant.GRANTED_TO_ANOTHER, ORDINARY, false));
        assertThat(call.news()).containsExactly(acknowledge(null), acknowledge(null));
        assertThat(bench.published(Event.LegJoined.class)).hasSize(1);
    }

    @Test
    void pollsAndResourceRequestsAreAnswered() {
        start(false);
        Call call = idleCall();
        call.say(new GroupPdu.PollUser(false));
        call.say(new GroupPdu.PollUser(true));
        call.say(new GroupPdu.Resource());
        assertThat(call.news())
                .containsExactly(
                        new GroupPdu.PollResponse(false, 1),
                        new GroupPdu.PollResponse(true, 50),
                        new GroupPdu.ResourceResponse(GroupPdu.ResourceResponse.Outcome.RESERVED));
    }

    @Test
    void aCallOnAWeakerAirInterfaceThanTheSystemRequiresIsLeft() {
        start(false, "security-class: 3");
        Call call = offer(initiate(RADIO, ORDINARY));
        call.news();
        call.say(connect(Grant.GRANTED_TO_ANOTHER, ORDINARY, false));
        assertThat(call.news()).containsExactly(new GroupPdu.Disconnect(false, Reason.ENCRYPTION_NEEDED));
        assertThat(bench.heard).isEmpty();
    }

    @Test
    void aGatewayThatStopsInMidOverClosesTheSessionItself() {
        start(false);
        Talk talk = bench.talk(ALICE);
        Call call = peerConnects();
        talk.say(3);
        bench.submit(new Event.Shutdown());
        leg.close();
        assertThat(call.last).isInstanceOf(GroupPdu.Disconnect.class);
        assertThat(call.port.closed).isTrue();
    }

    private Call idleCall() {
        Call call = peerCalls(RADIO, ORDINARY);
        call.say(ceased(RADIO));
        clock.advance(2_000);
        return call;
    }

    @Test
    void aSwmiThatSetsUpWithoutEndHoldsFewPortsAndItsNewestCallWorks() {
        start(false);
        for (int i = 0; i < 100; i++) {
            offer(initiate(RADIO, ORDINARY));
        }
        assertThat(swmi.ports).filteredOn(port -> !port.closed).hasSize(4);

        peerCalls(RADIO, ORDINARY).port.speak(0, 2);
        assertThat(bench.heard.get(0).numbers()).isEqualTo(frames(0, 4));
    }

    @Test
    void aPostponedSetUpIsLeftAsOneThatWasAcknowledged() {
        start(false);
        Call call = offer(initiate(RADIO, ORDINARY));
        call.say(new GroupPdu.Release(GroupPdu.Release.Scope.POSTPONED, Reason.UNKNOWN));
        call.news();

        clock.advance(35_000);

        assertThat(call.news()).containsExactly(new GroupPdu.Disconnect(false, Reason.ISI_TIMED_OUT));
    }
}
