package io.crosspatch.control.store;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Owners;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Turns the state of the store into alarms. It is reviewed from a thread of its own, since the writer may be stuck. */
final class StoreHealth {
    private static final String USE = "store";
    private static final String DISK = "store/disk";
    private static final String DROPPED = "store/dropped";
    private static final Duration LONGEST_OPENING = Duration.ofSeconds(60);
    private static final long MEGABYTE = 1_000_000;

    private final Backend backend;
    private final Backlog backlog;
    private final Alarms alarms;
    private final Store.Limits limits;
    private volatile @Nullable String trouble;
    private volatile long freeOctets = Long.MAX_VALUE;
    private volatile boolean stalled;
    private volatile boolean busy;
    private volatile long busySinceNs;
    private volatile boolean everOpened;
    private volatile long openSinceNs = System.nanoTime();

    StoreHealth(Backend backend, Backlog backlog, Alarms alarms, Store.Limits limits) {
        this.backend = backend;
        this.backlog = backlog;
        this.alarms = alarms;
        this.limits = limits;
    }

    /** Why the last attempt failed, or null if it did not. */
    @Nullable
    String trouble() {
        return trouble;
    }

    /** Whether it is known that a write would not be made now. */
    boolean isDown() {
        return trouble != null || stalled;
    }

    /** The last of the disk is kept for emergencies, patches and the audit trail. */
    boolean hasRoomForBulk() {
        return freeOctets >= limits.reserveOctets();
    }

    void opened() {
        openSinceNs = System.nanoTime();
        everOpened = true;
        review();
    }

    void began() {
        busySinceNs = System.nanoTime();
        busy = true;
    }

    void succeeded() {
        busy = false;
        if (isDown()) {
            trouble = null;
            reviewUse();
        }
    }

    void failed(String why) {
        busy = false;
        trouble = why;
        reviewUse();
    }

    void review() {
        reviewUse();
        reviewLosses();
        // Last, since a disk that hangs may hang this too.
        freeOctets = backend.freeOctets();
        reviewDisk();
    }

    private synchronized void reviewUse() {
        long now = System.nanoTime();
        long slowNs = limits.slow().toNanos();
        stalled = busy && now - busySinceNs > slowNs;
        long waitNs = Math.min(backlog.longestWaitNs(hasRoomForBulk()), now - openSinceNs);
        String waiting =
                " Calls go on. Changes waiting: " + backlog.figures(false).waiting();
        if (trouble != null) {
            raise(USE, "The store cannot be used: " + trouble.replaceFirst("\\.$", "") + "." + waiting);
        } else if (!everOpened && now - openSinceNs > LONGEST_OPENING.toNanos()) {
            raise(USE, "The store is slow to open." + waiting);
        } else if (stalled || (everOpened && waitNs > slowNs)) {
            raise(USE, "The store is slow: it is more than " + limits.slow().toSeconds() + " s behind." + waiting);
        } else if (!everOpened || waitNs <= slowNs / 2) {
            alarms.clear(USE);
        }
    }

    private synchronized void reviewLosses() {
        Backlog.Loss last = backlog.lastLoss();
        if (last == null || System.nanoTime() - last.atNs() > limits.lossShown().toNanos()) {
            alarms.clear(DROPPED);
            return;
        }
        Store.Figures figures = backlog.figures(false);
        raise(
                DROPPED,
                "The store has dropped " + last.what() + ": " + last.why() + ". Dropped since the start: "
                        + (figures.shed() + figures.rejected()));
    }

    private synchronized void reviewDisk() {
        long free = freeOctets;
        if (free < limits.lowOctets()) {
            String effect = hasRoomForBulk() ? "" : ", so call records and audio are not being written";
            raise(DISK, "The store's disk has only " + free / MEGABYTE + " MB free" + effect);
        } else if (free - limits.lowOctets() > limits.lowOctets() / 10) {
            alarms.clear(DISK);
        }
    }

    private void raise(String key, String text) {
        alarms.raise(key, text, Owners.EVERYONE);
    }
}
