package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.RULES;
import static io.crosspatch.core.patch.PatchDriver.claim;
import static io.crosspatch.core.patch.PatchDriver.mayday;
import static io.crosspatch.core.patch.PatchDriver.permitted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Emergencies, imminent peril and alerts. */
class EmergencyTest {
    private static final Claim NOBODY = Claim.heard(null, Urgency.EMERGENCY);
    private static final Location HERE = new Location(51.5, -0.1);
    private static final long TIMEOUT_MS = RULES.policy().emergencyTimeoutMs();

    private final PatchDriver patch = new PatchDriver();
    private final LegId radios = patch.remote("radios");
    private final LegId alice = patch.member("alice", Trait.CARRIES_ALERTS);
    private final LegId bob = patch.member("bob", Trait.CARRIES_ALERTS);

    @Test
    void everyLegIsToldTheStateBeforeItIsCalledInTheInitiatorsName() {
        patch.send(new Event.CallRequested(alice, mayday("alice")));
        assertThat(patch.commands)
                .filteredOn(command ->
                        command instanceof Command.ToLeg order && order.leg().equals(radios))
                .containsExactly(
                        new Command.Declare(radios, mayday("alice"), null),
                        new Command.Join(radios, mayday("alice"), null));
    }

    @Test
    void theStateOutlivesTheCallAndTheInitiatorStaysKnown() {
        patch.join(radios, alice);
        patch.send(new Event.EmergencyDeclared(alice, mayday("alice")));
        patch.advance(5 * RULES.hangMs());
        assertThat(patch.notices(Notice.CallEnded.class)).hasSize(1);
        patch.send(new Event.LegLeft(radios, "gone", false));
        patch.take(Command.Join.class);

        patch.send(new Event.CallRequested(bob, claim("bob")));
        assertThat(patch.take(Command.Join.class))
                .extracting(Command.Join::claim)
                .containsOnly(mayday("alice"))
                .hasSize(2);
    }

    @Test
    void aRadiosEmergencyRaisesOneAlertOnceItsTalkerIsKnownAndRepliesRaiseNone() {
        patch.send(new Event.CallRequested(radios, NOBODY));
        assertThat(patch.take(Command.Alert.class)).isEmpty();
        patch.release(patch.talk(radios, mayday("engine")));
        patch.release(patch.talk(radios, mayday("helper")));
        assertThat(patch.take(Command.Alert.class))
                .containsExactly(
                        new Command.Alert(alice, mayday("engine"), true, null, null),
                        new Command.Alert(bob, mayday("engine"), true, null, null));
    }

    @Test
    void aRadioThatNeverTalksStillRaisesAnAlertWhichItsNameReplacesLater() {
        patch.send(new Event.CallRequested(radios, NOBODY));
        patch.advance(2_000);
        patch.talk(radios, mayday("engine"));
        assertThat(alertsTo(alice)).containsExactly("an unknown talker true", "an unknown talker false", "engine true");
    }

    @Test
    void anAlertReachesPhonesWithItsLocationAndRadiosAsAnEmergencyCall() {
        patch.send(new Event.AlertRaised(alice, claim("alice"), HERE));
        assertThat(patch.take(Command.Alert.class))
                .extracting(Command.Alert::leg, Command.Alert::location)
                .containsExactly(tuple(radios, HERE), tuple(bob, HERE));
        assertThat(patch.take(Command.Join.class)).containsExactly(new Command.Join(radios, mayday("alice"), null));
    }

    @Test
    void anAlertsCallIsRetriedUntilTheRadiosHaveHadItAndThenNoMore() {
        patch.send(new Event.AlertRaised(alice, claim("alice"), null));
        for (int i = 0; i < 40; i++) {
            assertThat(patch.take(Command.Join.class)).hasSize(1);
            patch.send(new Event.JoinFailed(radios, "down", false));
            patch.advance(8_000);
        }
        patch.join(radios);
        patch.take(Command.Join.class);
        patch.send(new Event.LegLeft(radios, "its hang time ran out", false));
        patch.advance(60_000);
        assertThat(patch.take(Command.Join.class)).isEmpty();
    }

    @Test
    void oneSystemsThousandAlertsLeaveRoomForAnothers() {
        for (int user = 1; user <= 1_001; user++) {
            patch.send(new Event.AlertRaised(alice, claim("user" + user), null));
        }
        patch.send(new Event.AlertRaised(bob, claim("bob"), null));

        assertThat(alertsTo(radios)).hasSize(1_001).endsWith("user1000 true", "bob true");
        assertThat(patch.notices(Notice.LegNews.class).toString()).contains("user1001 that is not passed on");
    }

    @Test
    void anAlertThatAPeerHandsBackIsNotRaisedAgain() {
        patch.talk(radios, mayday("engine"));
        patch.take(Command.Alert.class);
        patch.send(new Event.AlertRaised(alice, claim("engine"), null));
        assertThat(patch.take(Command.Alert.class)).isEmpty();
    }

    @Test
    void cancellingAnAlertEndsTheEmergencyOnlyIfThatWasAllThereWas() {
        patch.send(new Event.AlertRaised(alice, claim("alice"), null));
        patch.send(
                new Event.AlertCancelled(alice, claim("alice"), claim("alice").talker()));
        assertThat(statesOf(radios)).containsExactly(Urgency.EMERGENCY, Urgency.NORMAL);

        patch.send(new Event.AlertRaised(alice, claim("alice"), null));
        patch.send(new Event.EmergencyDeclared(alice, mayday("alice")));
        patch.send(
                new Event.AlertCancelled(alice, claim("alice"), claim("alice").talker()));
        assertThat(statesOf(radios)).containsExactly(Urgency.EMERGENCY);
    }

    @Test
    void onlyItsInitiatorOrAPermittedUserCancels() {
        patch.release(patch.talk(radios, mayday("engine")));
        patch.send(new Event.EmergencyCancelled(alice, mayday("alice")));
        patch.send(
                new Event.AlertCancelled(alice, claim("alice"), claim("engine").talker()));
        assertThat(statesOf(radios)).containsExactly(Urgency.EMERGENCY);
        assertThat(patch.take(Command.AlertStands.class)).containsExactly(new Command.AlertStands(alice));

        patch.send(new Event.EmergencyCancelled(
                bob, permitted("bob", 8, Permission.CANCEL_EMERGENCY).withUrgency(Urgency.EMERGENCY)));
        assertThat(statesOf(radios)).containsExactly(Urgency.NORMAL);
        assertThat(alertsTo(alice)).containsExactly("engine true", "engine false");
    }

    @Test
    void oneOfTwoInitiatorsCannotEndTheOthersEmergency() {
        patch.send(new Event.EmergencyDeclared(alice, mayday("alice")));
        patch.send(new Event.EmergencyDeclared(bob, mayday("bob")));
        patch.send(new Event.EmergencyCancelled(alice, mayday("alice")));
        assertThat(statesOf(radios)).containsExactly(Urgency.EMERGENCY);
        patch.send(new Event.EmergencyCancelled(bob, mayday("bob")));
        assertThat(statesOf(radios)).containsExactly(Urgency.NORMAL);
    }

    @Test
    void itTimesOutOnlyOnceItsInitiatorHasBeenSilentThatLong() {
        patch.release(patch.talk(radios, mayday("engine")));
        patch.advance(TIMEOUT_MS - 1);
        patch.release(patch.talk(radios, mayday("engine")));
        patch.advance(TIMEOUT_MS - 1);
        patch.release(patch.talk(radios, mayday("helper")));
        assertThat(statesOf(alice)).containsExactly(Urgency.EMERGENCY);
        patch.advance(1);
        assertThat(statesOf(alice)).containsExactly(Urgency.NORMAL);
    }

    @Test
    void anOverStillMarkedJustAfterACancelDoesNotBringItBackButALaterOneDoes() {
        patch.release(patch.talk(radios, mayday("engine")));
        patch.send(new Event.AllClear("the operator"));
        patch.release(patch.talk(radios, mayday("helper")));
        assertThat(statesOf(alice)).containsExactly(Urgency.EMERGENCY, Urgency.NORMAL);
        patch.advance(2_000);
        patch.talk(radios, mayday("helper"));
        assertThat(statesOf(alice)).containsExactly(Urgency.EMERGENCY);
    }

    @Test
    void aNewEmergencyCallJustAfterACancelIsNeverTakenForTheOldOne() {
        patch.release(patch.talk(radios, mayday("engine")));
        patch.send(new Event.AllClear("the operator"));
        patch.send(new Event.CallRequested(radios, NOBODY));
        patch.talk(radios, mayday("ladder"));
        assertThat(alertsTo(alice)).containsExactly("engine true", "engine false", "ladder true");
    }

    @Test
    void aConsoleThatAnswersASilentRadioIsNotTakenForTheInitiator() {
        patch.send(new Event.CallRequested(radios, NOBODY));
        patch.release(patch.talk(radios, mayday("desk").withMarks(Marks.NONE.withParticipantType(Marks.CONSOLE))));
        patch.talk(radios, mayday("engine"));
        assertThat(alertsTo(alice)).containsExactly("engine true");
    }

    @Test
    void aGroupThatMissedTheEmergencyCallIsCalledAgainThoughNobodyTalks() {
        patch.send(new Event.CallRequested(alice, mayday("alice")));
        patch.send(new Event.JoinFailed(radios, "busy", false));
        patch.take(Command.Join.class);
        patch.advance(500);
        assertThat(patch.take(Command.Join.class)).containsExactly(new Command.Join(radios, mayday("alice"), null));
    }

    @Test
    void aPhonesLocationIsAddedToTheAlertOfTheSameUsersRadio() {
        patch.talk(radios, mayday("alice"));
        patch.take(Command.Alert.class);
        patch.send(new Event.AlertRaised(alice, claim("alice"), HERE));
        assertThat(patch.take(Command.Alert.class))
                .extracting(Command.Alert::leg, Command.Alert::location)
                .contains(tuple(bob, HERE));
    }

    @Test
    void anOverrideDoesNotDiscardAMaydayThatASlowLegHasYetToHear() {
        patch.send(new Event.CallRequested(alice, mayday("alice")));
        patch.join(bob, alice);
        OverId help = patch.request(alice, mayday("alice"), true);
        patch.finish(help, bob);
        patch.request(bob, claim("bob"), true);
        patch.request(alice, permitted("chief", 20, Permission.OVERRIDE), true);
        patch.take(Command.Transmit.class);
        patch.join(radios);
        assertThat(patch.take(Command.Transmit.class))
                .extracting(Command.Transmit::over)
                .containsExactly(help);
    }

    @Test
    void anEmergencyDisplacesImminentPerilAndNotTheReverse() {
        Claim peril = claim("bob").withUrgency(Urgency.IMMINENT_PERIL);
        patch.send(new Event.EmergencyDeclared(bob, peril));
        patch.send(new Event.EmergencyDeclared(alice, mayday("alice")));
        patch.send(new Event.EmergencyDeclared(bob, peril));
        patch.send(new Event.EmergencyCancelled(alice, mayday("alice")));
        assertThat(statesOf(radios)).containsExactly(Urgency.IMMINENT_PERIL, Urgency.EMERGENCY, Urgency.NORMAL);
    }

    @Test
    void anUpgradeTakesTheFloorForAUserWhoWasWaitingEvenFromADispatcher() {
        patch.join(radios, alice, bob);
        OverId dispatch = patch.request(bob, permitted("bob", 20, Permission.OVERRIDE), true);
        OverId waiting = patch.request(alice, claim("alice"), true);
        patch.send(new Event.EmergencyDeclared(alice, mayday("alice")));
        assertThat(patch.take(Command.Revoke.class)).containsExactly(new Command.Revoke(dispatch, Cause.OVERRIDDEN));
        assertThat(patch.take(Command.Grant.class))
                .extracting(Command.Grant::over)
                .containsExactly(dispatch, waiting);
    }

    @Test
    void aDispatcherCanCutInOnALiveMicrophoneAndAnOrdinaryUserCannot() {
        patch.join(radios, alice, bob);
        OverId live = patch.talk(radios, mayday("engine"));
        patch.request(alice, claim("alice").withLevel(25), true);
        assertThat(patch.take(Command.Grant.class)).isEmpty();
        patch.request(bob, permitted("bob", 20, Permission.OVERRIDE), true);
        assertThat(patch.take(Command.Demote.class)).containsExactly(new Command.Demote(live, false));
        assertThat(patch.notices(Notice.FloorWon.class)).hasSize(2);
    }

    @Test
    void anInitiatorWaitsLikeAnyoneElseWhereEmergenciesDoNotInterrupt() {
        PatchDriver strict =
                new PatchDriver(new PatchRules.Policy(Protection.CLEAR, false, false, false, 5_000, false, 0));
        LegId site = strict.hosted("site");
        strict.join(site, strict.remote("phones"));
        strict.request(site, claim("talker"), true);
        OverId help = strict.request(site, mayday("engine"), true);
        assertThat(strict.take(Command.Queue.class))
                .extracting(Command.Queue::over)
                .containsExactly(help);
    }

    @Test
    void aReceiveOnlyUserIsHeardInAnEmergencyOfTheirOwn() {
        patch.join(radios, alice);
        Claim trainee = mayday("trainee").withPermissions(Permissions.DEFAULT.with(Permission.TALK, false));
        patch.request(alice, trainee, true);
        assertThat(patch.take(Command.Grant.class)).hasSize(1);
    }

    @Test
    void aMemberWhoArrivesLaterLearnsOfTheStateAndTheAlert() {
        patch.send(new Event.AlertRaised(alice, claim("alice"), HERE));
        LegId carol = patch.member("carol", Trait.CARRIES_ALERTS);
        assertThat(statesOf(carol)).containsExactly(Urgency.EMERGENCY);
        assertThat(alertsTo(carol)).containsExactly("alice true");
    }

    private List<Urgency> statesOf(LegId leg) {
        return patch.take(Command.Declare.class).stream()
                .filter(order -> order.leg().equals(leg))
                .map(order -> order.claim().urgency())
                .toList();
    }

    private List<String> alertsTo(LegId leg) {
        return patch.take(Command.Alert.class).stream()
                .filter(order -> order.leg().equals(leg))
                .map(order -> order.claim().talker() + " " + order.standing())
                .toList();
    }
}
