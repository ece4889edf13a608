package io.crosspatch.control.store;

import io.crosspatch.control.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changes that wait to be written. Each stays here until it has been, so the bounds cover all of them. */
final class Backlog {
    private static final int BATCH_CHANGES = 200;

    /** This much bulk is all that an urgent change can find ahead of it. */
    private static final int BATCH_OCTETS = 1 << 20;

    /** How long bulk waits for more. A commit goes to the disk, and costs far more than a row. */
    private static final long GATHER_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final int OVERHEAD_OCTETS = 256;

    /** Anything larger is audio, which may not have the last quarter of the room. */
    private static final int RECORD_OCTETS = 4_096;

    /** Two that look alike are still two, so this is no record. */
    static final class Pending {
        final String what;
        final boolean bulk;
        final long octets;
        final Store.Change change;
        final long queuedNs = System.nanoTime();
        final CompletableFuture<Void> written = new CompletableFuture<>();
        int timeouts;

        Pending(String what, boolean bulk, int octets, Store.Change change) {
            this.what = what;
            this.bulk = bulk;
            this.octets = bulk ? Math.max(0L, octets) + OVERHEAD_OCTETS : 0;
            this.change = change;
        }
    }

    /** The latest change to be given up, and why. */
    record Loss(String what, String why, long atNs) {}

    private final Store.Limits limits;
    private final Deque<Pending> urgent = new ArrayDeque<>();
    private final Deque<Pending> bulk = new ArrayDeque<>();
    private long bulkOctets;
    private long written;
    private long shed;
    private long rejected;
    private @Nullable Loss lastLoss;
    /** When somebody last began to wait for bulk, so that what was queued by then is not held back. */
    private long awaitedNs = System.nanoTime();

    private boolean closed;

    Backlog(Store.Limits limits) {
        this.limits = limits;
    }

    synchronized CompletableFuture<Void> add(Pending pending) {
        if (closed) {
            return CompletableFuture.failedFuture(new Refusal(Refusal.Kind.UNAVAILABLE, "the store has closed"));
        } else if (!hasRoomFor(pending)) {
            shed++;
            lastLoss = new Loss(pending.what, "the queue was full", System.nanoTime());
            return CompletableFuture.failedFuture(new Refusal(Refusal.Kind.UNAVAILABLE, "the store's queue is full"));
        }
        queueOf(pending).add(pending);
        bulkOctets += pending.octets;
        notifyAll();
        return pending.written;
    }

    /** The next changes to write together, or none if none came in time. Bulk goes only when nothing else waits. */
    synchronized List<Pending> nextBatch(boolean withBulk, long waitMs) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMs);
        while (!closed && urgent.isEmpty() && (bulk.isEmpty() || !withBulk) && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        while (withBulk && isGathering()) {
            TimeUnit.NANOSECONDS.timedWait(this, bulk.getFirst().queuedNs + GATHER_NS - System.nanoTime());
        }
        List<Pending> batch = new ArrayList<>();
        long octets = 0;
        for (Pending pending : urgent.isEmpty() && withBulk ? bulk : urgent) {
            octets += pending.octets;
            if (batch.size() == BATCH_CHANGES || (octets > BATCH_OCTETS && !batch.isEmpty())) {
                break;
            }
            batch.add(pending);
        }
        return batch;
    }

    void written(List<Pending> batch) {
        synchronized (this) {
            batch.forEach(this::remove);
            written += batch.size();
        }
        batch.forEach(pending -> pending.written.complete(null));
    }

    void reject(Pending pending, Throwable cause) {
        synchronized (this) {
            remove(pending);
            rejected++;
            lastLoss = new Loss(pending.what, "the database would not take it (see the log)", System.nanoTime());
        }
        pending.written.completeExceptionally(cause);
    }

    /** Completes when all that waits now has been written or given up, and says whether the last of it was written. */
    synchronized CompletableFuture<Boolean> settled(boolean withBulk) {
        if (withBulk) {
            awaitedNs = System.nanoTime();
            notifyAll();
        }
        return CompletableFuture.allOf(
                        occupied(withBulk).map(queue -> queue.getLast().written).toArray(CompletableFuture<?>[]::new))
                .handle((nothing, failure) -> failure == null);
    }

    /** How long the oldest change has waited, or 0 if none does. */
    synchronized long longestWaitNs(boolean withBulk) {
        return occupied(withBulk)
                .mapToLong(queue -> System.nanoTime() - queue.getFirst().queuedNs)
                .max()
                .orElse(0);
    }

    synchronized Store.Figures figures(boolean up) {
        return new Store.Figures(up, urgent.size() + bulk.size(), bulkOctets, written, shed, rejected);
    }

    synchronized @Nullable Loss lastLoss() {
        return lastLoss;
    }

    /** Takes no more. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Gives up whatever is left, and says how much that was. */
    int abandon() {
        List<Pending> left;
        synchronized (this) {
            left = Stream.concat(urgent.stream(), bulk.stream()).toList();
            left.forEach(this::remove);
        }
        Refusal refusal = new Refusal(Refusal.Kind.UNAVAILABLE, "the store closed before this was written");
        left.forEach(pending -> pending.written.completeExceptionally(refusal));
        return left.size();
    }

    private boolean isGathering() {
        return !closed
                && urgent.isEmpty()
                && !bulk.isEmpty()
                && bulk.size() < BATCH_CHANGES
                && bulkOctets < BATCH_OCTETS
                && bulk.getFirst().queuedNs - awaitedNs > 0
                && System.nanoTime() - bulk.getFirst().queuedNs < GATHER_NS;
    }

    private Stream<Deque<Pending>> occupied(boolean withBulk) {
        return (withBulk ? Stream.of(urgent, bulk) : Stream.of(urgent)).filter(queue -> !queue.isEmpty());
    }

    private boolean hasRoomFor(Pending pending) {
        if (!pending.bulk) {
            return urgent.size() < limits.changes();
        }
        long room = pending.octets > RECORD_OCTETS ? limits.bulkOctets() * 3 / 4 : limits.bulkOctets();
        return bulkOctets + pending.octets <= room;
    }

    private void remove(Pending pending) {
        if (queueOf(pending).remove(pending)) {
            bulkOctets -= pending.octets;
        }
    }

    private Deque<Pending> queueOf(Pending pending) {
        return pending.bulk ? bulk : urgent;
    }
}
