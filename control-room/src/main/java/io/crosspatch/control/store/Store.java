package io.crosspatch.control.store;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.Threads;
import io.crosspatch.control.news.Alarms;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store. The gateway runs without it: until it opens, and whenever it is away, writes wait and an alarm stands.
 * Its futures complete on its writer's thread, so what depends on them must not block.
 */
public final class Store implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);
    private static final long CONFIRM_WAIT_MS = 5_000;
    private static final long CLOSE_WAIT_MS = 15_000;

    @FunctionalInterface
    public interface Work<T extends @Nullable Object> {
        T run(Sql sql) throws SQLException;
    }

    /** It may be run again after a failure, so it changes nothing but the store. It takes effect once. */
    @FunctionalInterface
    public interface Change {
        void run(Sql sql) throws SQLException;
    }

    /**
     * The state of the queue, and counts since the start.
     *
     * @param shed changes that found the queue full
     * @param rejected changes that could never succeed
     */
    public record Figures(boolean up, int waiting, long bulkOctets, long written, long shed, long rejected) {}

    /**
     * @param changes how many may wait, besides bulk
     * @param slow the wait that raises an alarm
     * @param lossShown how long an alarm stands after a change was dropped
     * @param lowOctets the free space below which there is an alarm
     * @param reserveOctets the free space below which bulk is not written
     */
    record Limits(int changes, long bulkOctets, Duration slow, Duration lossShown, long lowOctets, long reserveOctets) {
        static final Limits USUAL =
                new Limits(100_000, 32 << 20, Duration.ofSeconds(10), Duration.ofMinutes(10), 500_000_000, 100_000_000);
    }

    private final Backlog backlog;
    private final StoreHealth health;
    private final Writer writer;
    private final Thread writing;
    private final Runnable stopReviews;

    Store(StoreSettings settings, Alarms alarms, Limits limits) {
        Backend backend = Backend.of(settings);
        backlog = new Backlog(limits);
        health = new StoreHealth(backend, backlog, alarms, limits);
        writer = new Writer(backend, backlog, health);
        writing = Threads.start("store-writer", writer);
        stopReviews = Threads.every(limits.slow().dividedBy(10), "store-health", health::review);
    }

    /** Returns at once, and goes on trying until the database opens. */
    public static Store open(StoreSettings settings, Alarms alarms) {
        return new Store(settings, alarms, Limits.USUAL);
    }

    /** Completes when the first attempt to open it has ended, either way. */
    public CompletableFuture<Void> tried() {
        return writer.tried;
    }

    /** Completes when it can first be used. */
    public CompletableFuture<Void> opened() {
        return writer.opened;
    }

    /**
     * One transaction on the caller's thread, which may block. It does not see changes that are still queued. A failure
     * is a {@link Refusal}, and changes nothing, unless it came during the commit and says so.
     */
    public <T extends @Nullable Object> T transact(Work<T> work) {
        Database open = writer.database();
        if (open == null) {
            String trouble = health.trouble();
            throw unavailable(trouble != null ? trouble : writing.isAlive() ? "it is still opening" : "it has closed");
        }
        try {
            return open.forRequest(work);
        } catch (SQLException e) {
            throw refusal(e);
        }
    }

    /**
     * Queues a change, and never blocks. Changes are written in order, and tried again for as long as the store is away.
     * One that can never succeed is dropped with an alarm, which shows {@code what} to every agency.
     */
    public CompletableFuture<Void> writeBehind(String what, Change change) {
        return backlog.add(new Backlog.Pending(what, false, 0, change));
    }

    /**
     * As {@link #writeBehind}, for records and audio, which are the first to be dropped when the queue is full. Bulk keeps
     * its own order and follows every change queued before it, but a later {@code writeBehind} may overtake it.
     */
    public CompletableFuture<Void> writeBulk(String what, int octets, Change change) {
        return backlog.add(new Backlog.Pending(what, true, octets, change));
    }

    /**
     * Waits briefly for all that is queued, so that what a request has confirmed outlives a crash. It does not wait for
     * a store that is known to be away, nor for bulk that a low disk holds back.
     */
    public boolean awaitWritten() {
        return !health.isDown()
                && backlog.settled(health.hasRoomForBulk())
                        .completeOnTimeout(false, CONFIRM_WAIT_MS, TimeUnit.MILLISECONDS)
                        .join();
    }

    public Figures figures() {
        return backlog.figures(writer.database() != null && !health.isDown());
    }

    /** Writes what is queued, if the database will take it soon. */
    @Override
    public void close() {
        stopReviews.run();
        writer.finish();
        try {
            writing.join(health.isDown() ? CONFIRM_WAIT_MS : CLOSE_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        int lost = backlog.abandon();
        if (lost > 0) {
            LOG.error("The store has closed, and the changes that it could not write are lost: {}", lost);
        }
    }

    private static Refusal refusal(SQLException error) {
        LOG.debug("A transaction failed", error);
        String words = Failure.words(error);
        if (error instanceof Database.InDoubt) {
            return new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    "the store failed while saving this; once it is back, look whether it was saved: " + words);
        }
        return switch (Failure.of(error)) {
            case CONFLICT -> new Refusal(Refusal.Kind.CONFLICT, "this conflicts with something that is already stored");
            case BAD_VALUE -> Refusal.invalid("a value is too long or too large for the store");
            case BUSY, TIMED_OUT -> new Refusal(Refusal.Kind.UNAVAILABLE, "the store is too busy; try again");
            case FULL, AWAY -> unavailable(words);
            case BAD_STATEMENT -> {
                LOG.error("The store would not take a statement", error);
                yield unavailable(words);
            }
        };
    }

    private static Refusal unavailable(String why) {
        return new Refusal(Refusal.Kind.UNAVAILABLE, "the store cannot be used: " + why);
    }
}
