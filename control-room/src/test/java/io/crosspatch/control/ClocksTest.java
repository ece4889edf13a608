package io.crosspatch.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ClocksTest {
    private static final Instant START = Instant.parse("2026-03-01T08:00:00Z");
    private static final Duration YEAR = Duration.ofDays(365);

    private Duration passed = Duration.ZERO;
    private Duration stepped = Duration.ZERO;
    private final Clocks clocks = new Clocks(() -> START.plus(passed).plus(stepped), () -> passed.toMillis());

    @Test
    void theCautiousClockFollowsAStepForwardsOnlyOnceItHasStoodForADay() {
        stepped = YEAR;
        assertThat(clocks.cautious().instant()).isEqualTo(START);
        passed = Duration.ofHours(23);
        assertThat(clocks.cautious().instant()).isEqualTo(START.plus(passed));

        passed = Duration.ofHours(25);

        assertThat(clocks.cautious().instant()).isEqualTo(clocks.wall().instant());
        assertThat(clocks.steady().instant()).isEqualTo(START.plus(passed));
    }

    @Test
    void itNeverSeesAWrongDateThatIsCorrectedInTime() {
        stepped = YEAR;
        clocks.cautious().instant();
        passed = Duration.ofHours(23);
        stepped = Duration.ZERO;
        clocks.cautious().instant();

        passed = Duration.ofHours(50);

        assertThat(clocks.cautious().instant()).isEqualTo(START.plus(passed));
    }

    @Test
    void itFollowsAStepBackAtOnce() {
        stepped = YEAR.negated();

        assertThat(clocks.cautious().instant()).isEqualTo(START.minus(YEAR));
    }
}
