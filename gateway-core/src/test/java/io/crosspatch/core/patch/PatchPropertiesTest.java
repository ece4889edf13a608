package io.crosspatch.core.patch;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.priority.Admission;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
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
        private final RandomPeers peers;

        History(int seed) {
            random = new Random(seed);
            isPrivate = random.nextInt(5) == 0;
            Terms terms = Terms.USUAL.with(Terms.Duplex.values()[random.nextInt(3)]);
            PatchRules rules = RandomPeers.anyRules(random, PatchRules.Policy.USUAL.emergencyTimeoutMs());
            Admission.Seat seat = new Admission(1).seat(() -> {});
            patch = new PatchDriver(
                    isPrivate
                            ? new Patch("private", new PrivateRules(rules, 30_000, 70_000), terms, seat)
                            : new Patch("fire", rules, seat));
            invariants = new Invariants(isPrivate && terms.duplex() != Terms.Duplex.NO ? 2 : 1);
            peers = new RandomPeers(random, patch::newOver, this::deliver);
            patch.onCommand = command -> {
                invariants.see(command);
                if (command instanceof Command.ToLeg order) {
                    peers.reply(order);
                }
            };
            peers.addLegs(isPrivate ? 2 : 2 + random.nextInt(5), Set.of());
            if (isPrivate) {
                peers.call();
            }
        }

        void step() {
            int dice = random.nextInt(100);
            if (dice < 55 && peers.deliverOne()) {
                return;
            }
            if (dice < 70) {
                peers.keyUp();
            } else if (dice < 78) {
                peers.disturb();
            } else {
                patch.advance(random.nextInt(10) == 0 ? random.nextInt(40_000) : random.nextInt(700));
                invariants.after(patch.nowMs);
            }
        }

        /** Whatever was still to be said is never said. */
        void fallSilent() {
            // An emergency from another patch is that patch's to time out.
            peers.legs().stream()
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

        private void deliver(Event event) {
            invariants.before(event, patch.nowMs);
            patch.send(event);
            invariants.after(patch.nowMs);
        }
    }
}
