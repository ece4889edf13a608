package io.crosspatch.control.store;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that opens the database, writes the backlog to it, and opens it again when it has failed. */
final class Writer implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);
    private static final long PROBE_INTERVAL_MS = 2_000;
    private static final long FIRST_RETRY_MS = 250;
    private static final long LONGEST_RETRY_MS = 4_000;

    final CompletableFuture<Void> tried = new CompletableFuture<>();
    final CompletableFuture<Void> opened = new CompletableFuture<>();

    private final Backend backend;
    private final Backlog backlog;
    private final StoreHealth health;
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile @Nullable Database database;
    private @Nullable Batch batch;

    Writer(Backend backend, Backlog backlog, StoreHealth health) {
        this.backend = backend;
        this.backlog = backlog;
        this.health = health;
    }

    /** Null while it is not open. */
    @Nullable
    Database database() {
        return database;
    }

    /** The thread ends once it has written what waits, or failed to. */
    void finish() {
        closing.countDown();
        backlog.close();
    }

    @Override
    public void run() {
        try {
            long retryMs = FIRST_RETRY_MS;
            boolean more = true;
            while (more) {
                boolean lastChance = closing.getCount() == 0;
                try {
                    more = step() || !lastChance;
                    retryMs = FIRST_RETRY_MS;
                } catch (SQLException | RuntimeException | Error e) {
                    fail(e);
                    more = !lastChance;
                    boolean cutShort = closing.await(retryMs, TimeUnit.MILLISECONDS);
                    retryMs = cutShort ? 0 : Math.min(2 * retryMs, LONGEST_RETRY_MS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            disconnect();
            backend.release();
        }
    }

    /** Writes one batch, or else sees that the database answers. Says whether there was anything to write. */
    private boolean step() throws SQLException, InterruptedException {
        Database open = connect();
        // A batch that failed is made up afresh, so that nothing waits behind bulk, unless it may have been kept.
        if (batch == null || !batch.isInDoubt()) {
            // After a failure only a write proves the database, even one of nothing.
            boolean prove = health.trouble() != null;
            List<Backlog.Pending> next = backlog.nextBatch(health.hasRoomForBulk(), prove ? 0 : PROBE_INTERVAL_MS);
            batch = next.isEmpty() && !prove ? null : new Batch(backlog, next);
        }
        health.began();
        Batch writing = batch;
        if (writing == null) {
            probe(open);
            health.succeeded();
            return false;
        }
        writing.write(open);
        batch = null;
        health.succeeded();
        writing.confirm();
        return true;
    }

    private Database connect() throws SQLException {
        Database open = database;
        if (open == null) {
            open = new Database(backend);
            database = open;
            probe(open);
            health.opened();
        }
        opened.complete(null);
        tried.complete(null);
        return open;
    }

    private void fail(Throwable error) {
        LOG.debug("The store failed", error);
        health.failed(Failure.words(error));
        Database open = database;
        if (open != null && !answers(open)) {
            // H2 shuts itself after a failed write. Opened again, it can at least be read until the next attempt.
            disconnect();
            try {
                connect();
            } catch (SQLException | RuntimeException e) {
                disconnect();
            }
        }
        tried.complete(null);
    }

    private static boolean answers(Database open) {
        try {
            probe(open);
            return true;
        } catch (SQLException | RuntimeException e) {
            return false;
        }
    }

    private static void probe(Database open) throws SQLException {
        open.forWriter(sql -> sql.first("SELECT mark FROM last_batch", row -> row.getString(1)));
    }

    private void disconnect() {
        Database open = database;
        database = null;
        if (open != null) {
            open.close();
        }
    }
}
