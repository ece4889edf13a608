package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.RULES;
import static io.crosspatch.core.patch.PatchDriver.claim;
import static io.crosspatch.core.patch.PatchDriver.mayday;
import static io.crosspatch.core.patch.PatchDriver.permitted;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Permission;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Broadcasts, chat groups and confirmed calls. */
class CallKindsTest {
    private static final Claim ANNOUNCER =
            permitted("announcer", 8, Permission.BROADCAST).withUrgency(Urgency.BROADCAST);

    private PatchDriver patch = new PatchDriver();

    @Test
    void inABroadcastOnlyTheCallerTalksAndTheCallsThatSignalItEndWithIt() {
        LegId caller = patch.member("caller", Trait.SIGNALS_BROADCAST);
        LegId alice = patch.member("alice", Trait.SIGNALS_BROADCAST);
        LegId radios = patch.remote("radios");
        patch.send(new Event.CallRequested(caller, ANNOUNCER));
        assertThat(patch.take(Command.Join.class))
                .extracting(join -> join.claim().urgency())
                .containsOnly(Urgency.BROADCAST);
        patch.join(alice, radios, caller);

        OverId reply = patch.request(alice, claim("alice"), true);
        OverId words = patch.request(caller, ANNOUNCER.withUrgency(Urgency.NORMAL), true);
        assertThat(patch.take(Command.Deny.class)).containsExactly(new Command.Deny(reply, Cause.BROADCAST));
        assertThat(patch.play())
                .allMatch(order -> order.is(Command.Transmit.Way.NO_REPLY))
                .hasSize(2);

        patch.release(words);
        assertThat(patch.take(Command.Leave.class)).containsExactly(new Command.Leave(caller));
        patch.finish(words, alice, radios);
        assertThat(patch.take(Command.Leave.class)).containsExactly(new Command.Leave(alice));
    }

    @Test
    void aBroadcastNeedsPermissionUnlessTheGroupsHomeHasAllowedIt() {
        LegId alice = patch.member("alice");
        LegId site = patch.hosted("site");
        LegId phones = patch.remote("phones");
        patch.join(site, phones);
        Claim unlisted = claim("unlisted").withUrgency(Urgency.BROADCAST);
        patch.send(new Event.CallRequested(alice, unlisted));
        assertThat(patch.take(Command.Answer.class))
                .containsExactly(new Command.Answer(alice, Failure.NOT_PERMITTED, false));
        OverId refused = patch.request(site, unlisted, true);
        assertThat(patch.take(Command.Deny.class)).containsExactly(new Command.Deny(refused, Cause.MAY_NOT_BROADCAST));

        OverId ordinary = patch.request(site, claim("radio").withLevel(30), true);
        OverId broadcast = patch.talk(phones, unlisted);
        assertThat(patch.notices(Notice.FloorWon.class))
                .extracting(Notice.FloorWon::over)
                .containsExactly(ordinary, broadcast);
    }

    @Test
    void aListenersEmergencyEndsABroadcastAndKeepsTheirCall() {
        LegId caller = patch.member("caller", Trait.SIGNALS_BROADCAST);
        LegId alice = patch.member("alice", Trait.SIGNALS_BROADCAST);
        patch.send(new Event.CallRequested(caller, ANNOUNCER));
        patch.join(alice, caller);
        OverId words = patch.request(caller, ANNOUNCER, true);
        patch.play();
        patch.request(alice, mayday("alice"), true);
        assertThat(patch.take(Command.Revoke.class)).containsExactly(new Command.Revoke(words, Cause.OVERRIDDEN));
        assertThat(patch.take(Command.Leave.class)).isEmpty();
        assertThat(patch.play()).extracting(Command.Transmit::leg).containsExactly(caller);
    }

    @Test
    void aCallerWhoNeverSpeaksDoesNotKeepTheGroupSilent() {
        LegId site = patch.hosted("site");
        LegId phones = patch.remote("phones");
        patch.send(new Event.CallRequested(phones, ANNOUNCER));
        patch.join(phones, site);
        patch.advance(5_000);
        patch.request(site, claim("radio"), true);
        assertThat(patch.take(Command.Grant.class)).hasSize(1);
    }

    @Test
    void aChatGroupsMemberIsInvitedOnlyToAnEmergencyAndIsNotMissedOtherwise() {
        LegId radios = patch.remote("radios");
        LegId absent = patch.member("absent", Trait.JOINS_ITSELF);
        patch.join(radios);
        patch.release(patch.talk(radios, claim("radio")));
        assertThat(patch.take(Command.Join.class)).isEmpty();
        assertThat(patch.notices(Notice.OverRecord.class).get(0).receptions()).isEmpty();
        patch.talk(radios, mayday("radio"));
        assertThat(patch.take(Command.Join.class)).extracting(Command.Join::leg).containsExactly(absent);
    }

    @Test
    void aConfirmedCallsFirstTalkerWaitsForEveryGroupAndRequiredMember() {
        LegId site = patch.hosted("site");
        LegId radios = patch.remote("radios");
        LegId required = patch.member("required", Trait.REQUIRED);
        patch.member("optional");
        patch.send(new Event.CallRequested(site, claim("radio"), true));
        patch.join(site);
        assertThat(patch.take(Command.Join.class))
                .allMatch(join -> join.terms().confirmed())
                .hasSize(3);
        patch.request(site, claim("radio"), true);
        patch.join(radios);
        assertThat(patch.take(Command.Queue.class)).hasSize(1);
        assertThat(patch.take(Command.Grant.class)).isEmpty();
        patch.join(required);
        assertThat(patch.take(Command.Grant.class)).hasSize(1);
    }

    @Test
    void aConfirmedCallGoesAheadAfterItsWaitAndAnEmergencyAtOnce() {
        for (Claim talker : List.of(claim("radio"), mayday("radio"))) {
            patch = new PatchDriver();
            LegId site = patch.hosted("site");
            patch.remote("silent");
            patch.send(new Event.CallRequested(site, claim("radio"), true));
            patch.join(site);
            patch.request(site, talker, true);
            patch.advance(RULES.policy().confirmWaitMs() - 1);
            assertThat(patch.take(Command.Grant.class).isEmpty()).isEqualTo(talker.urgency() == Urgency.NORMAL);
            patch.advance(1);
            assertThat(patch.notices(Notice.FloorWon.class)).hasSize(1);
        }
    }
}
