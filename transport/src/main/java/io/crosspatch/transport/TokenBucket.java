package io.crosspatch.transport;

import java.util.function.LongSupplier;

/** A token bucket: so many at once, and so many a second after that. Safe on any thread. */
public final class TokenBucket {
    private final double perNs;
    private final int burst;
    private final LongSupplier clockNs;
    private double left;
    private long countedAtNs;

    public TokenBucket(int perSecond, int burst) {
        this(perSecond, burst, System::nanoTime);
    }

    public TokenBucket(int perSecond, int burst, LongSupplier clockNs) {
        this.perNs = perSecond / 1e9;
        this.burst = burst;
        this.clockNs = clockNs;
        this.left = burst;
        this.countedAtNs = clockNs.getAsLong();
    }

    /** Takes that many, if there are so many. */
    public synchronized boolean take(int count) {
        long nowNs = clockNs.getAsLong();
        left = Math.min(burst, left + (nowNs - countedAtNs) * perNs);
        countedAtNs = nowNs;
        if (left < count) {
            return false;
        }
        left -= count;
        return true;
    }
}
