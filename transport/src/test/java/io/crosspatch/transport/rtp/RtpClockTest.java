package io.crosspatch.transport.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RtpClockTest {
    @Test
    void bothCountersWrap() {
        RtpClock clock = new RtpClock(8_000, 0, 65_535, -100);

        clock.advance(20);

        assertThat(List.of(clock.nextSequence(), clock.nextSequence())).containsExactly(65_535, 0);
        assertThat(clock.timestamp()).isEqualTo(60);
    }

    @Test
    void aStreamThatIsMonthsOldStillSpansTheGapBetweenOvers() {
        RtpClock clock = new RtpClock(16_000, 0);
        long nowMs = Duration.ofDays(100).toMillis();
        clock.catchUp(nowMs);
        int before = clock.timestamp();

        clock.catchUp(nowMs + 5_000);

        assertThat(clock.timestamp() - before).isEqualTo(5 * 16_000);
    }
}
