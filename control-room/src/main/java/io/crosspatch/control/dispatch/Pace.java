package io.crosspatch.control.dispatch;

import java.time.Duration;

/** The times and bounds of a webhook, all in units of the wait before the first retry. */
record Pace(Duration unit, int mostWaiting) {
    static final Pace USUAL = new Pace(Duration.ofSeconds(1), 10_000);

    long retryNs(Event.Kind kind, int failures) {
        long longest = kind == Event.Kind.EMERGENCY ? 5 : 60;
        return unit.toNanos() * Math.min(longest, 1L << Math.min(failures - 1, 6));
    }

    /** An event that has been failing for this long raises the alarm. */
    long failingNs() {
        return unit.toNanos() * 10;
    }

    /** So does one that has waited this long for its turn. */
    long behindNs() {
        return unit.toNanos() * 60;
    }

    /** How long the alarm stands after an event was lost. */
    long lossShownNs() {
        return unit.toNanos() * 600;
    }
}
