package io.crosspatch.control.access;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** For each key, a burst of tries and then one in each interval. It keeps only the keys that are in debt. */
final class Allowance {
    private final int burst;
    private final long intervalMs;
    /** When each key will have its whole burst again. */
    private final Map<String, Long> restoredAtMs = new HashMap<>();

    Allowance(int burst, Duration interval) {
        this.burst = burst;
        this.intervalMs = interval.toMillis();
    }

    /** How long until the key may try, or 0. */
    long waitMs(String key, long nowMs) {
        // A clock that has been set back must not lengthen the wait.
        Long restoredMs =
                restoredAtMs.computeIfPresent(key, (same, atMs) -> Math.min(atMs, nowMs + burst * intervalMs));
        return restoredMs == null ? 0 : Math.max(0, restoredMs - nowMs - (burst - 1) * intervalMs);
    }

    void spend(String key, long nowMs) {
        restoredAtMs.values().removeIf(atMs -> atMs <= nowMs);
        restoredAtMs.put(key, restoredAtMs.getOrDefault(key, nowMs) + intervalMs);
    }

    void refund(String key) {
        restoredAtMs.computeIfPresent(key, (same, atMs) -> atMs - intervalMs);
    }
}
