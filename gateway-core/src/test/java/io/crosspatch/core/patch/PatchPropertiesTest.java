package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.claim;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.priority.Admission;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded random histories: any mix of legs, events in any order, and messages lost, late and repeated. */
class PatchPropertiesTest {
    private static final int HISTORIES = 3_000;
    private static final int STEPS = 200;

    @Test
    void neverTwoWinnersNeverAFloorHeldForEverAndNeverAnOverSentBack() {
        long wins = 0;
        long contests = 0;
        long overheard = 0;
        for (int seed = 0; seed < HISTORIES; seed++) {
            History history = new History(seed);
            try {
                IntStream.range(0, STEPS).forEach(step -> history.step());
                history.fallSilent();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
            wins += history.patch.notices(Notice.FloorWon.class).size();
            overheard += history.invariants.overheard;
            contests += history.patch.notices(Notice.Losing.class).size();
        }
        // The properties would hold of a patch that did nothing.
        assertThat(wins).isGreaterThan(5L * HISTORIES);
        assertThat(contests).isGreaterThan(HISTORIES);
        assertThat(overheard).isGreaterThan(HISTORIES / 2);
    }

    private static final class History {
        final PatchDriver patch;
        private final Invariants invariants;
        private final boolean isPrivate;
        private final Random random;
        private final double loss;
        private final List<LegSpec> legs = new ArrayList<>();
        /** Events on their way, which arrive in any order. */
        private final List<Event> inFlight = new ArrayList<>();

        History(int seed) {
            random = new Random(seed);
            loss = random.nextInt(3) * 0.15;
            isPrivate = random.nextInt(5) == 0;
            Terms terms = Terms.USUAL.with(Terms.Duplex.values()[random.nextInt(3)]);
            PatchRules rules = PatchDriver.RULES.with(new PatchRules.Policy(
                    Protection.CLEAR,
                    random.nextInt(4) == 0,
                    random.nextInt(10) == 0,
                    random.nextInt(5) == 0,
                    5_000,
                    random.nextInt(4) > 0,
                    PatchRules.Policy.USUAL.emergencyTimeoutMs()));
            Admission.Seat seat = new Admission(1).seat(() -> {});
            patch = new PatchDriver(
                    isPrivate
                            ? new Patch("private", new PrivateRules(rules, 30_000, 70_000), terms, seat)
                            : new Patch("fire", rules, seat));
            invariants = new Invariants(isPrivate && terms.duplex() != Terms.Duplex.NO ? 2 : 1);
            patch.onCommand = command -> {
                invariants.see(command);
                reply(command);
            };
            for (int i = isPrivate ? 2 : 2 + random.nextInt(5); i > 0; i--) {
                int kind = random.nextInt(3);
                legs.add(PatchDriver.spec(
                                "leg" + i,
                                kind == 0 ? LegSpec.Arbiter.REMOTE : LegSpec.Arbiter.HOSTED,
                                kind == 2 ? LegSpec.Party.USER : LegSpec.Party.GROUP)
                        .with(anyTraits())
                        .protectedBy(random.nextInt(25) == 0 ? Protection.END_TO_END_IMBE : Protection.CLEAR));
                deliver(new Event.LegAdded(legs.get(legs.size() - 1)));
            }
            if (isPrivate) {
                deliver(new Event.CallRequested(legs.get(0).id(), anyClaim()));
            }
        }

        void step() {
            int dice = random.nextInt(100);
            if (dice < 55 && !inFlight.isEmpty()) {
                int index = random.nextInt(inFlight.size());
                deliver(random.nextInt(20) == 0 ? inFlight.get(index) : inFlight.remove(index));
            } else if (dice < 70) {
                keyUp(legs.get(random.nextInt(legs.size())));
            } else if (dice < 78) {
                disturb(legs.get(random.nextInt(legs.size())));
            } else {
                patch.advance(random.nextInt(10) == 0 ? random.nextInt(40_000) : random.nextInt(700));
                invariants.after(patch.nowMs);
            }
        }

        /** Whatever was still to be said is never said. */
        void fallSilent() {
            // An emergency from another patch is that patch's to time out.
            legs.stream()
                    .filter(leg -> leg.has(Trait.TIE))
                    .forEach(leg -> deliver(new Event.LegRemoved(leg.id(), "cut")));
            patch.advance(200_000);
            if (!isPrivate) {
                invariants.atRest();
            }
            patch.advance(PatchDriver.RULES.policy().emergencyTimeoutMs());
            invariants.atRest();
            invariants.outOfDistress();
            assertThat(patch.deadlineMs).as("a timer runs on a silent patch").isEqualTo(Long.MAX_VALUE);
            assertThat(patch.notices(Notice.CallEnded.class)).hasSameSizeAs(patch.notices(Notice.CallBegan.class));
        }

        private void keyUp(LegSpec leg) {
            OverId over = patch.newOver(leg.id());
            boolean asks =
                    leg.arbiter() == LegSpec.Arbiter.HOSTED && (leg.has(Trait.REVOCABLE) || random.nextInt(4) > 0);
            deliver(
                    asks
                            ? new Event.FloorRequested(over, anyClaim(), random.nextBoolean())
                            : new Event.TalkerStarted(over, anyClaim(), random.nextInt(10) == 0));
            if (random.nextInt(10) == 0) {
                post(new Event.OverMarked(over, random.nextBoolean()));
            }
            post(new Event.OverEnded(over, "let go"));
            if (random.nextInt(5) == 0) {
                post(new Event.TalkerIdentified(over, anyClaim()));
            }
        }

        private void disturb(LegSpec leg) {
            LegId id = leg.id();
            deliver(
                    switch (random.nextInt(17)) {
                        case 0 -> new Event.LegLeft(id, "hung up", random.nextBoolean());
                        case 1 -> new Event.LegRemoved(id, "removed");
                        case 2 -> new Event.CallRequested(id, anyClaim());
                        case 3 -> new Event.LegReady(id);
                        case 4 -> new Event.LegJoined(id, "unasked");
                        case 5 -> new Event.EmergencyDeclared(id, anyClaim());
                        case 6 -> new Event.EmergencyCancelled(id, anyClaim().withUrgency(Urgency.EMERGENCY));
                        case 7 -> new Event.AlertRaised(id, anyClaim(), null);
                        case 8 ->
                            new Event.AlertCancelled(id, anyClaim(), anyClaim().talker());
                        case 9, 10 -> new Event.AllClear("the operator");
                        case 11 -> new Event.StandDown(anyClaim().talker(), "the operator");
                        case 12 -> new Event.CutOff(id, patch.newOver(id).serial() - 1 - random.nextInt(3));
                        case 13 -> new Event.HangUp();
                        case 14 ->
                            new Event.DistressRestored(
                                    id, anyClaim(), Notice.Distress.Kind.values()[random.nextInt(3)], null, false);
                        default -> new Event.LegAdded(leg);
                    });
        }

        private void reply(Command command) {
            boolean refuses = random.nextInt(5) == 0;
            if (command instanceof Command.Join join) {
                post(
                        refuses
                                ? new Event.JoinFailed(join.leg(), "no", random.nextBoolean())
                                : new Event.LegJoined(
                                        join.leg(), "ok", join.terms().duplex() != Terms.Duplex.NO));
            } else if (command instanceof Command.Answer answer && answer.reached()) {
                post(new Event.LegJoined(answer.leg(), "ok"));
            } else if (command instanceof Command.Transmit order && refuses) {
                post(new Event.TransmitRefused(order.leg(), order.over(), "denied", random.nextBoolean()));
            } else if (command instanceof Command.Transmit order) {
                post(new Event.TransmitStarted(order.leg(), order.over(), order.fromStart()));
                post(new Event.TransmitEnded(order.leg(), order.over()));
            }
        }

        private Trait[] anyTraits() {
            Stream<Trait> common = Stream.of(
                            Trait.SECOND_STREAM,
                            Trait.HEARS_LOSING_AUDIO,
                            Trait.CARRIES_ALERTS,
                            Trait.SIGNALS_BROADCAST,
                            Trait.INTERRUPTIBLE)
                    .filter(trait -> random.nextBoolean());
            return Stream.concat(
                            common,
                            Stream.of(Trait.values())
                                    .filter(trait -> trait != Trait.REVOCABLE && random.nextInt(20) == 0))
                    .toArray(Trait[]::new);
        }

        private Claim anyClaim() {
            Urgency urgency =
                    random.nextInt(4) == 0 ? Urgency.values()[random.nextInt(Urgency.values().length)] : Urgency.NORMAL;
            Permissions permissions = Permissions.DEFAULT
                    .with(Permission.TALK, random.nextInt(20) > 0)
                    .with(Permission.OVERRIDE, random.nextInt(4) == 0)
                    .with(Permission.BROADCAST, random.nextBoolean())
                    .with(Permission.CANCEL_EMERGENCY, random.nextBoolean());
            return new Claim(
                    random.nextInt(10) == 0
                            ? Talker.UNKNOWN
                            : claim("user" + random.nextInt(12)).talker(),
                    urgency,
                    1 + random.nextInt(3),
                    permissions,
                    Marks.NONE);
        }

        private void post(Event event) {
            if (random.nextDouble() >= loss) {
                inFlight.add(event);
            }
        }

        private void deliver(Event event) {
            invariants.before(event, patch.nowMs);
            patch.send(event);
            invariants.after(patch.nowMs);
        }
    }
}
