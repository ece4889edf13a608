package io.crosspatch.analog.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.SimulatedClock;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacerTest {
    private final SimulatedClock clock = new SimulatedClock();
    private final List<Long> sentMs = new ArrayList<>();

    /** Its timers run 8 ms late, as on a busy thread. */
    private final Scheduler busy = new Scheduler() {
        @Override
        public long nowMs() {
            return clock.nowMs();
        }

        @Override
        public Wakeup after(long delayMs, Runnable task) {
            return clock.after(delayMs + 8, task);
        }

        @Override
        public void execute(Runnable task) {
            clock.execute(task);
        }
    };

    @Test
    void lateTimersDoNotAddUpToADelay() {
        Pacer pacer = new Pacer(busy, frame -> sentMs.add(clock.nowMs()), () -> {}, () -> new short[160]);
        long startMs = clock.nowMs();
        for (int packet = 0; packet < 100; packet++) {
            pacer.add(Collections.nCopies(3, new short[160]));
            clock.advance(60);
        }

        assertThat(sentMs).hasSize(300);
        assertThat(sentMs.get(297) - startMs).isLessThanOrEqualTo(99 * 60 + 8);
    }

    @ParameterizedTest
    @CsvSource({"25, 0, 13", "55, 2, 45"})
    void aStallOfTheSourceLeavesNoDelayBehind(int stallMs, int fillers, int onTimeAgain) {
        Pacer pacer = new Pacer(clock, frame -> sentMs.add(clock.nowMs()), () -> {}, () -> new short[160]);
        long startMs = clock.nowMs();
        for (int frame = 0; frame < 50; frame++) {
            long arrivalMs = frame == 10 ? 200 + stallMs : 20L * frame;
            clock.advance(Math.max(0, startMs + arrivalMs - clock.nowMs()));
            pacer.add(List.of(new short[160]));
            clock.advance(0);
        }

        assertThat(sentMs).hasSize(50 + fillers);
        assertThat(sentMs.get(onTimeAgain + fillers) - startMs).isEqualTo(onTimeAgain * 20L);
    }
}
