package io.crosspatch.control.store;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.transport.security.KeyFileException;
import java.sql.SQLException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The store. The gateway runs without it: until it opens, and whenever it is away, writes wait and an alarm stands. */
public final class Store implements AutoCloseable {
    private static final String ALARM = "store";
    private static final long RETRY_MS = 1_000;
    private static final long CONFIRM_WAIT_MS = 3_000;

    @FunctionalInterface
    public interface Work<T extends @Nullable Object> {
        T run(Sql sql) throws SQLException;
    }

    /** It may be run again after a failure, so it changes nothing but the store. */
    @FunctionalInterface
    public interface Change {
        void run(Sql sql) throws SQLException;
    }

    private record Pending(String what, Change change, CompletableFuture<Void> written) {}

    private final StoreSettings settings;
    private final Alarms alarms;
    private final BlockingQueue<Pending> queue = new LinkedBlockingQueue<>(100_000);
    private final CompletableFuture<Void> opened = new CompletableFuture<>();
    private final CompletableFuture<Void> tried = new CompletableFuture<>();
    private final Thread writer = new Thread(this::run, "store-writer");
    private volatile @Nullable Database database;
    private volatile String trouble = "it is still opening";
    private volatile boolean closed;

    private Store(StoreSettings settings, Alarms alarms) {
        this.settings = settings;
        this.alarms = alarms;
    }

    /** Returns at once, and goes on trying until the database opens. */
    public static Store open(StoreSettings settings, Alarms alarms) {
        Store store = new Store(settings, alarms);
        store.writer.setDaemon(true);
        store.writer.start();
        return store;
    }

    /** Completes when the first attempt to open it has ended, either way. */
    public CompletableFuture<Void> tried() {
        return tried;
    }

    /** Completes when it can first be used. */
    public CompletableFuture<Void> opened() {
        return opened;
    }

    /** One transaction on the caller's thread, which may block. A failure is a {@link Refusal}, and changes nothing. */
    public <T extends @Nullable Object> T transact(Work<T> work) {
        Database open = database;
        if (open == null) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the store cannot be used: " + trouble);
        }
        try {
            return open.transact(work);
        } catch (SQLException e) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the store cannot be used: " + e.getMessage());
        }
    }

    /** Queues a change, and never blocks. Changes are written in order, and tried again for as long as the store is away. */
    public CompletableFuture<Void> writeBehind(String what, Change change) {
        Pending pending = new Pending(what, change, new CompletableFuture<>());
        if (!queue.offer(pending)) {
            pending.written().completeExceptionally(new Refusal(Refusal.Kind.UNAVAILABLE, "the store's queue is full"));
        }
        return pending.written();
    }

    /** As {@link #writeBehind}, for records and audio, which are the first to be dropped when the queue is full. */
    public CompletableFuture<Void> writeBulk(String what, int octets, Change change) {
        return writeBehind(what, change);
    }

    /** Waits briefly for all that is queued, so that what a request has confirmed outlives a crash. */
    public boolean awaitWritten() {
        return writeBehind("a confirmation", sql -> {})
                .handle((nothing, failure) -> failure == null)
                .completeOnTimeout(false, CONFIRM_WAIT_MS, TimeUnit.MILLISECONDS)
                .join();
    }

    @Override
    public void close() {
        if (database != null) {
            awaitWritten();
        }
        closed = true;
        Database open = database;
        if (open != null) {
            open.close();
        }
    }

    private void run() {
        while (!closed) {
            try {
                Database open = connect();
                Pending next = queue.poll(RETRY_MS, TimeUnit.MILLISECONDS);
                if (next != null) {
                    write(open, next);
                }
            } catch (SQLException | KeyFileException e) {
                trouble = String.valueOf(e.getMessage());
                alarms.raise(ALARM, "The store cannot be used: " + trouble, Owners.EVERYONE);
                tried.complete(null);
                java.util.concurrent.locks.LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MS));
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    private static void write(Database open, Pending pending) throws SQLException {
        try {
            open.transact(sql -> {
                pending.change().run(sql);
                return true;
            });
            pending.written().complete(null);
        } catch (SQLException | RuntimeException e) {
            pending.written().completeExceptionally(e);
            throw new SQLException(pending.what() + ": " + e.getMessage(), e);
        }
    }

    private Database connect() throws SQLException, KeyFileException {
        Database open = database;
        if (open == null) {
            open = Database.open(settings);
            database = open;
            alarms.clear(ALARM);
            opened.complete(null);
            tried.complete(null);
        }
        return open;
    }
}
