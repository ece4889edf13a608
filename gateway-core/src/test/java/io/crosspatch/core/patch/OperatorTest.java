package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.claim;
import static io.crosspatch.core.patch.PatchDriver.mayday;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Notice.Distress.Kind;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.PatchState.Activity;
import io.crosspatch.core.call.PatchState.LegState;
import io.crosspatch.core.call.PatchState.Place;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an operator sees of a patch, and can do to it. */
class OperatorTest {
    private static final Location HERE = new Location(51.5, -0.1);

    private final PatchDriver patch = new PatchDriver();
    private final LegId radios = patch.remote("radios");
    private final LegId alice = patch.member("alice", Trait.CARRIES_ALERTS);
    private final LegId bob = patch.member("bob", Trait.CARRIES_ALERTS);

    @Test
    void theStateSaysWhoIsNotHearingAndWhy() {
        patch.join(alice);
        OverId over = patch.request(alice, claim("alice"), true);
        assertThat(patch.state().legs())
                .extracting(LegState::activity)
                .containsExactly(Activity.JOINING, Activity.TALKING, Activity.JOINING);

        patch.join(bob);
        patch.play();
        patch.send(new Event.JoinFailed(radios, "403 Forbidden", false));
        assertThat(patch.state().legs())
                .containsExactly(
                        new LegState(radios, Activity.NOT_HEARING, "403 Forbidden"),
                        new LegState(alice, Activity.TALKING, null),
                        new LegState(bob, Activity.HEARING, null));

        patch.join(radios);
        patch.send(new Event.TransmitRefused(radios, over, "no channel is free", true));
        assertThat(patch.state().legs()).contains(new LegState(radios, Activity.NOT_HEARING, "no channel is free"));
    }

    @Test
    void theHolderIsListedBeforeLosersAndTheQueue() {
        patch.join(radios, alice, bob);
        OverId holder = patch.request(alice, claim("alice"), true);
        patch.play();
        OverId queued = patch.request(bob, claim("bob"), true);
        OverId loser = patch.talk(radios, claim("engine"));
        assertThat(patch.state().talkers())
                .extracting(PatchState.Talking::over, PatchState.Talking::place)
                .containsExactly(tuple(holder, Place.TALKING), tuple(loser, Place.LOSING), tuple(queued, Place.QUEUED));
    }

    @Test
    void aTalkerWhoIsCutOffIsSilencedAtOnceAndTheNextInLineTalks() {
        patch.join(radios, alice, bob);
        OverId stuck = patch.talk(radios, claim("engine"));
        patch.play();
        OverId next = patch.request(bob, claim("bob"), true);

        patch.send(new Event.CutOff(alice, stuck.serial()));
        assertThat(patch.take(Command.Revoke.class)).containsExactly(new Command.Revoke(stuck, Cause.CUT_OFF));
        assertThat(patch.take(Command.StopTransmit.class)).hasSize(2);
        assertThat(patch.take(Command.Grant.class))
                .extracting(Command.Grant::over)
                .containsExactly(next);

        patch.send(new Event.CutOff(alice, stuck.serial()));
        assertThat(patch.take(Command.Revoke.class)).as("a late second click").isEmpty();
    }

    @Test
    void endingTheCallLeavesItsEmergencyStanding() {
        patch.join(radios, alice, bob);
        patch.request(alice, mayday("alice"), true);
        patch.play();
        patch.send(new Event.HangUp());
        assertThat(patch.notices(Notice.CallEnded.class)).containsExactly(new Notice.CallEnded(Cause.CUT_OFF.words()));
        assertThat(patch.state().talkers()).isEmpty();
        assertThat(patch.state().urgency()).isEqualTo(Urgency.EMERGENCY);
    }

    @Test
    void standingOnePersonDownLeavesTheOthersEmergency() {
        patch.send(new Event.AlertRaised(alice, mayday("alice"), HERE));
        patch.send(new Event.AlertRaised(bob, mayday("bob"), null));
        patch.send(new Event.StandDown(claim("alice").talker(), "Control"));
        assertThat(patch.notices(Notice.Distress.class))
                .filteredOn(notice -> notice.ending() != null)
                .extracting(Notice.Distress::kind, Notice.Distress::leg, Notice.Distress::ending)
                .containsExactlyInAnyOrder(
                        tuple(Kind.ALERT, alice, "cancelled by Control"),
                        tuple(Kind.EMERGENCY, alice, "cancelled by Control"));
        assertThat(patch.state().urgency()).isEqualTo(Urgency.EMERGENCY);
    }

    @Test
    void aRestoredAlertReachesEveryLegAndItsUserCanCancelItOnReturning() {
        LegSpec carol = PatchDriver.spec("carol", LegSpec.Arbiter.HOSTED, LegSpec.Party.USER)
                .with(Trait.CARRIES_ALERTS);
        patch.send(new Event.DistressRestored(carol.id(), claim("carol"), Kind.ALERT, HERE, false));
        patch.send(new Event.DistressRestored(carol.id(), claim("carol"), Kind.EMERGENCY, null, true));
        assertThat(patch.take(Command.Alert.class))
                .extracting(Command.Alert::leg, Command.Alert::location)
                .containsExactly(tuple(radios, HERE), tuple(alice, HERE), tuple(bob, HERE));
        assertThat(patch.take(Command.Join.class)).extracting(Command.Join::leg).contains(radios);
        assertThat(patch.state().urgency()).isEqualTo(Urgency.EMERGENCY);

        patch.add(carol);
        patch.send(new Event.AlertCancelled(
                carol.id(), claim("carol"), claim("carol").talker()));
        assertThat(patch.state().urgency()).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void aRestoredEmergencyCallsEveryGroupOnceEvenItsOwnSoThatEachCanBeToldOfItsEnd() {
        LegId phones = patch.remote("phones", Trait.CARRIES_ALERTS);
        LegId partners = patch.remote("partners", Trait.CARRIES_ALERTS);
        patch.send(new Event.DistressRestored(phones, claim("carol"), Kind.ALERT, HERE, false));
        patch.send(new Event.DistressRestored(phones, claim("carol"), Kind.EMERGENCY, null, true));
        assertThat(patch.take(Command.Join.class))
                .extracting(Command.Join::leg)
                .containsExactlyInAnyOrder(radios, phones, partners);

        List.of(radios, phones, partners).forEach(patch::join);
        List.of(radios, phones, partners).forEach(leg -> patch.send(new Event.LegLeft(leg, "the peer hung up", false)));

        assertThat(patch.take(Command.Join.class)).isEmpty();
    }

    @Test
    void aBystanderDoesNotLetSomeoneBelieveThatTheyAreHeard() {
        PatchDriver quiet = new PatchDriver();
        LegId caller = quiet.member("caller");
        LegId viewer = quiet.member("viewer", Trait.BYSTANDER, Trait.UNRECORDED);
        quiet.join(viewer);
        OverId over = quiet.request(caller, claim("caller"), true);
        assertThat(quiet.take(Command.Deny.class)).containsExactly(new Command.Deny(over, Cause.NOBODY_LISTENING));
    }
}
