package io.crosspatch.transport.rtp;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import java.util.TreeMap;

/**
 * Puts one RTP stream in order, with no fixed jitter buffer: a packet in sequence passes at once, and only a gap
 * causes a wait, which grows with the reordering that the link has shown. Duplicates, and packets that come after
 * their turn, are dropped.
 */
public final class Resequencer<T> {
    /** How long a missing packet is awaited once a later one has come, on a link that has not reordered. */
    public static final long WAIT_MS = 20;

    public static final long LONGEST_WAIT_MS = 120;
    /** For how long after its last reordering a link is distrusted. */
    static final long MEMORY_MS = 60_000;

    /** A jump beyond this is a sender that has restarted its count, not loss or reordering. */
    private static final int WINDOW = 100;
    /** How many packets a stream's first to arrive may have overtaken. */
    private static final int MOST_OVERTAKEN = 8;

    @FunctionalInterface
    public interface Output<T> {
        /** Takes the next packet, and how many were given up just before it. */
        void next(T packet, int missing);
    }

    private record Held<T>(T packet, long sinceMs) {}

    private final Scheduler clock;
    private final Output<T> output;
    private final Timer wait;
    private final TreeMap<Long, Held<T>> early = new TreeMap<>();
    /** When each of the latest packets to be given up was first missed. */
    private final TreeMap<Long, Long> missedSinceMs = new TreeMap<>();

    private boolean started;
    private boolean hasPassedAny;
    private long expected;
    private long first;
    private long startedMs;
    private long lastStale = Long.MIN_VALUE;
    private int staleInARow;
    private long mostLateMs;
    private long distrustedUntilMs = Long.MIN_VALUE;

    public Resequencer(Scheduler scheduler, Output<T> output) {
        this.clock = scheduler;
        this.output = output;
        this.wait = new Timer(scheduler);
    }

    public void accept(int sequence, T packet) {
        int ahead = (short) (sequence - (int) expected);
        if (!started || Math.abs(ahead) > WINDOW || isRestart(ahead)) {
            ahead = restartAt(sequence);
        }
        long position = expected + ahead;
        if (ahead == 0 && early.isEmpty()) {
            expected++;
            hasPassedAny = true;
            output.next(packet, 0);
        } else if (ahead < 0) {
            learnFromStale(position);
        } else if (early.putIfAbsent(position, new Held<>(packet, clock.nowMs())) == null) {
            if (position < early.lastKey()) {
                learn(heldSinceMs(position + 1));
            }
            release(false);
        }
    }

    /** How long a missing packet is awaited now. It is twice the worst seen, since that is seldom the worst to come. */
    public long waitMs() {
        return clock.nowMs() < distrustedUntilMs ? Math.min(WAIT_MS + 2 * mostLateMs, LONGEST_WAIT_MS) : WAIT_MS;
    }

    /** Passes on whatever is waiting, and takes the next packet as the start of a new stream. */
    public void flush() {
        while (!early.isEmpty()) {
            release(true);
        }
        started = false;
    }

    /** Drops whatever is waiting. */
    public void close() {
        early.clear();
        wait.stop();
    }

    /** On a link that reorders, the first to arrive may not be the first, so it waits. Gives how far ahead it is. */
    private int restartAt(int sequence) {
        flush();
        int ahead = waitMs() > WAIT_MS ? MOST_OVERTAKEN : 0;
        started = true;
        startedMs = clock.nowMs();
        hasPassedAny = false;
        first = sequence;
        expected = first - ahead;
        missedSinceMs.clear();
        return ahead;
    }

    /** A count that restarts a little behind the old one shows as a run of consecutive stale packets. */
    private boolean isRestart(int ahead) {
        long position = expected + ahead;
        staleInARow = ahead >= 0 ? 0 : position == lastStale + 1 ? staleInARow + 1 : 1;
        lastStale = position;
        return staleInARow > 4;
    }

    /** A duplicate teaches nothing. */
    private void learnFromStale(long position) {
        Long sinceMs = missedSinceMs.remove(position);
        if (sinceMs != null) {
            learn(sinceMs);
        } else if (position < first && position >= first - MOST_OVERTAKEN) {
            learn(startedMs);
        }
    }

    private void learn(long overtakenMs) {
        long nowMs = clock.nowMs();
        long lateMs = nowMs - overtakenMs;
        if (lateMs <= 2 * LONGEST_WAIT_MS) {
            mostLateMs = nowMs < distrustedUntilMs ? Math.max(mostLateMs, lateMs) : lateMs;
            distrustedUntilMs = nowMs + MEMORY_MS;
        }
    }

    /** When the first came of those that wait at this position or beyond. */
    private long heldSinceMs(long position) {
        long sinceMs = Long.MAX_VALUE;
        for (Held<T> held : early.tailMap(position).values()) {
            sinceMs = Math.min(sinceMs, held.sinceMs());
        }
        return sinceMs;
    }

    private void release(boolean skipGap) {
        int missing = skipGap ? giveUpGap() : 0;
        while (!early.isEmpty() && early.firstKey() == expected) {
            T packet = early.pollFirstEntry().getValue().packet();
            expected++;
            hasPassedAny = true;
            output.next(packet, missing);
            missing = 0;
        }
        if (early.isEmpty()) {
            wait.stop();
        } else {
            // From when it was overtaken, so that the waits for several gaps do not add up.
            wait.startAt(heldSinceMs(expected) + waitMs(), () -> release(true));
        }
    }

    private int giveUpGap() {
        long sinceMs = heldSinceMs(expected);
        int missing = (int) (early.firstKey() - expected);
        while (expected < early.firstKey()) {
            missedSinceMs.put(expected++, sinceMs);
        }
        missedSinceMs.headMap(expected - WINDOW).clear();
        return hasPassedAny ? missing : 0;
    }
}
