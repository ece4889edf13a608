package io.crosspatch.control.alarms;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Owners;
import java.time.Duration;

/** Raises an alarm when the host's clock has stepped. It is asked every second, on one thread. */
public final class ClockWatch {
    private static final Duration STANDS_FOR = Duration.ofMinutes(10);

    private final Alarms.Group alarms;
    private final Clocks clocks;

    public ClockWatch(Alarms alarms, Clocks clocks) {
        this.alarms = alarms.group();
        this.clocks = clocks;
    }

    public void review() {
        alarms.set(clocks.stepWithin(STANDS_FOR).map(ClockWatch::condition).stream()
                .toList());
    }

    private static Alarms.Condition condition(Duration step) {
        long seconds = Math.round(step.abs().toMillis() / 1000.0);
        String size = seconds < 7_200 ? seconds + " s" : Math.round(seconds / 3_600.0) + " h";
        return new Alarms.Condition(
                "clock",
                "The host's clock has stepped " + size + (step.isNegative() ? " back" : " forwards")
                        + ". Check its date, by which records are kept and certificates and tokens are judged",
                Owners.EVERYONE);
    }
}
