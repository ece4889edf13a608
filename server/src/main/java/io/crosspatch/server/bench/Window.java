package io.crosspatch.server.bench;

import java.util.concurrent.TimeUnit;

/** The part of a run in which times and CPU are measured, in the terms of {@link System#nanoTime}. */
record Window(long fromNs, long toNs) {
    static Window after(int warmUpSeconds, int seconds) {
        long fromNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(warmUpSeconds);
        return new Window(fromNs, fromNs + TimeUnit.SECONDS.toNanos(seconds));
    }

    boolean holds(long timeNs) {
        return timeNs - fromNs >= 0 && timeNs - toNs < 0;
    }

    double seconds() {
        return (toNs - fromNs) / 1e9;
    }
}
