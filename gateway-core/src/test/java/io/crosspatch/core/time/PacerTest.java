package io.crosspatch.core.time;

import static io.crosspatch.core.time.Pacer.AT_ONCE;
import static io.crosspatch.core.time.Pacer.LONGEST_MS;
import static io.crosspatch.core.time.Pacer.SHORTEST_MS;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.SimulatedClock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacerTest {
    private final SimulatedClock clock = new SimulatedClock();
    private final Pacer pacer = new Pacer();
    private final List<Integer> begun = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"1, " + SHORTEST_MS, "300, 300", "32000, " + LONGEST_MS})
    void aCrowdGoesInTurnAsFastAsThePeerAnswersWithinLimits(long answerMs, long turnMs) {
        chores(1_000, answerMs).forEach(Pacer.Chore::request);
        assertThat(begun).hasSize(AT_ONCE);

        clock.advance(10 * turnMs - 1);
        assertThat(begun).hasSize(10 * AT_ONCE);

        clock.advance(200_000);
        assertThat(begun).hasSize(1_000).isSorted();
        assertThat(clock.isIdle()).isTrue();

        chores(1_000, answerMs).forEach(Pacer.Chore::request);
        assertThat(begun).as("every place is free again, once").hasSize(1_000 + AT_ONCE);
    }

    @Test
    void oneThatWaitsRunsOnceHoweverOftenItIsAskedForAndNeverIfItIsCancelled() {
        List<Pacer.Chore> chores = chores(AT_ONCE + 2, 1);
        chores.forEach(Pacer.Chore::request);

        chores.get(AT_ONCE).cancel();
        chores.get(AT_ONCE + 1).request();
        clock.advance(10_000);

        assertThat(begun.subList(AT_ONCE, begun.size())).containsExactly(AT_ONCE + 1);
    }

    @Test
    void routineChecksGoSlowlyAndHoldUpNothingThatIsNeededUntilThePeerIsFoundToHaveForgotten() {
        List<Pacer.Chore> chores = chores(100, 1);
        chores.forEach(Pacer.Chore::requestAsRoutine);
        clock.advance(2 * Pacer.ROUTINE_MS);
        chores.get(99).request();
        assertThat(begun).containsExactly(0, 1, 2, 99);

        pacer.hurry();
        clock.advance(100 / AT_ONCE * SHORTEST_MS);
        assertThat(begun).hasSize(100).doesNotHaveDuplicates();

        clock.advance(10_000);
        assertThat(begun).hasSize(100);
    }

    private List<Pacer.Chore> chores(int count, long answerMs) {
        return IntStream.range(0, count)
                .mapToObj(number -> pacer.chore(clock, done -> {
                    begun.add(number);
                    clock.after(answerMs, done);
                }))
                .toList();
    }
}
