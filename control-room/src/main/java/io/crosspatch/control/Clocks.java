package io.crosspatch.control;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** The host's clock, which may be set or stepped at any time, and two that are safe from that. Safe on any thread. */
public final class Clocks {
    private static final long LEAST_STEP_MS = 2_000;

    /** Time to notice a wrong date and correct it. */
    private static final Duration DISTRUSTED_FOR = Duration.ofDays(1);

    private final InstantSource wall;
    private final InstantSource steady;

    /** The sum of the steps so far, which is how far the wall clock is ahead of the steady one. */
    private long offsetMs;

    private long lowestRecentOffsetMs;
    private Duration lastStep = Duration.ZERO;
    private Instant steppedAt = Instant.MIN;

    public Clocks(InstantSource wall, LongSupplier monotonicMs) {
        long originMs = wall.millis() - monotonicMs.getAsLong();
        this.wall = wall;
        this.steady = () -> Instant.ofEpochMilli(originMs + monotonicMs.getAsLong());
    }

    public static Clocks system() {
        return new Clocks(InstantSource.system(), () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    }

    /** For dates. */
    public InstantSource wall() {
        return wall;
    }

    /** For how long something has lasted. It begins as the wall clock, and never steps. */
    public InstantSource steady() {
        return steady;
    }

    /** For what cannot be undone, such as deleting by age. It follows a step forwards only after a day. */
    public InstantSource cautious() {
        return this::cautiousNow;
    }

    /** What to add to a time of the steady clock to get its date. */
    public synchronized long offsetMs() {
        observe();
        return offsetMs;
    }

    /** The latest step of the wall clock, if it was no longer ago than this. */
    public synchronized Optional<Duration> stepWithin(Duration time) {
        return observe().isBefore(steppedAt.plus(time)) ? Optional.of(lastStep) : Optional.empty();
    }

    private synchronized Instant cautiousNow() {
        return observe().plusMillis(lowestRecentOffsetMs);
    }

    private Instant observe() {
        long beforeMs = steady.millis();
        long stepMs = wall.millis() - beforeMs - offsetMs;
        Instant now = steady.instant();
        // A thread that stalled between the readings has seen no step.
        if (Math.abs(stepMs) >= LEAST_STEP_MS && now.toEpochMilli() - beforeMs < LEAST_STEP_MS / 4) {
            offsetMs += stepMs;
            lowestRecentOffsetMs = Math.min(lowestRecentOffsetMs, offsetMs);
            lastStep = Duration.ofMillis(stepMs);
            steppedAt = now;
        } else if (now.isAfter(steppedAt.plus(DISTRUSTED_FOR))) {
            lowestRecentOffsetMs = offsetMs;
        }
        return now;
    }
}
