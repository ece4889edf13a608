package io.crosspatch.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Notice;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded random scenarios across patches. `make scenarios` runs more and longer ones, or repeats one. */
class ScenariosTest {
    private static final int USUAL_STEPS = 14;
    private static final int FIRST_SEED = Integer.getInteger("crosspatch.scenarios.first", 0);
    private static final int COUNT = Integer.getInteger("crosspatch.scenarios.count", 10_000);
    private static final int STEPS = Integer.getInteger("crosspatch.scenarios.steps", USUAL_STEPS);

    /** The invariants would hold of a gateway that did nothing, so each of these must happen often. */
    private enum Feature {
        OVER(what -> what instanceof Command.Transmit),
        QUEUEING(what -> what instanceof Command.Queue),
        OVERRIDE(what -> what instanceof Command.Revoke revoke && revoke.cause() == Cause.OVERRIDDEN),
        EMERGENCY_ACROSS_A_TIE(
                what -> what instanceof Notice.Distress news && news.basis() == Notice.Distress.Basis.COPIED),
        OVER_ACROSS_A_TIE(what -> what instanceof Notice.OverCopied),
        TEAR_DOWN(what -> what instanceof Event.Dissolving),
        PRIVATE_CALL(what -> what instanceof String step && step.startsWith("private")),
        FAILED_SET_UP(what -> what instanceof Event.JoinFailed),
        REFUSED_CALL(what -> what instanceof Notice.NoCapacity refusal && !refusal.preempted()),
        PRE_EMPTED_CALL(what -> what instanceof Notice.NoCapacity refusal && refusal.preempted());

        private final Predicate<Object> sign;

        Feature(Predicate<Object> sign) {
            this.sign = sign;
        }
    }

    @Test
    void everyInvariantHoldsAndTheGatewayComesToRestAndTheNextCallWorks() {
        for (int seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
            play(seed, STEPS);
        }
    }

    @Test
    void everyFeatureComesIntoAtLeastOneScenarioInAHundred() {
        List<Journal> journals = IntStream.range(0, 300)
                .mapToObj(seed -> play(seed, USUAL_STEPS))
                .toList();

        assertThat(Feature.values())
                .allSatisfy(feature -> assertThat(journals.stream()
                                .filter(journal -> journal.happenings().anyMatch(feature.sign))
                                .count())
                        .isGreaterThanOrEqualTo(journals.size() / 100));
    }

    private static Journal play(int seed, int steps) {
        Scenario scenario = new Scenario(seed);
        try {
            scenario.run(steps);
            return scenario.journal;
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "seed %d: %s%nRepeat it with: make scenarios SCENARIO_FIRST=%1$d SCENARIOS=1 SCENARIO_STEPS=%d%n%s"
                            .formatted(seed, e.getMessage(), steps, scenario.journal),
                    e);
        }
    }
}
