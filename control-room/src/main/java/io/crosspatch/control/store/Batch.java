package io.crosspatch.control.store;

import io.crosspatch.control.store.Backlog.Pending;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes that are written in one transaction, exactly once. The transaction also stores the batch's mark, by which a
 * later attempt knows that a commit went through although its answer was lost.
 */
final class Batch {
    private static final Logger LOG = LoggerFactory.getLogger(Batch.class);
    private static final int MOST_TIMEOUTS = 5;

    private final String mark = UUID.randomUUID().toString();
    private final Backlog backlog;
    private final List<Pending> changes;
    private @Nullable Pending running;
    private boolean inDoubt;

    Batch(Backlog backlog, List<Pending> changes) {
        this.backlog = backlog;
        this.changes = new ArrayList<>(changes);
    }

    /** Leaves out each change that can never succeed. Throws if the trouble is the database's, to be tried again. */
    void write(Database database) throws SQLException {
        while (true) {
            running = null;
            try {
                database.forWriter(this::apply);
                return;
            } catch (SQLException | RuntimeException | Error e) {
                inDoubt |= e instanceof Database.InDoubt;
                Pending culprit = running;
                if (culprit == null || (e instanceof SQLException error && !isHopeless(culprit, error))) {
                    throw e;
                }
                LOG.error("The store has dropped {}: {}", culprit.what, Failure.words(e));
                LOG.debug("The cause in full", e);
                changes.remove(culprit);
                backlog.reject(culprit, e);
            }
        }
    }

    boolean isInDoubt() {
        return inDoubt;
    }

    void confirm() {
        backlog.written(changes);
    }

    private boolean apply(Sql sql) throws SQLException {
        if (sql.update("UPDATE last_batch SET mark = ? WHERE mark <> ?", mark, mark) == 0) {
            if (sql.first("SELECT mark FROM last_batch", row -> row.getString(1))
                    .isPresent()) {
                return false;
            }
            // Someone has emptied the table, which must not pass for a batch that is written.
            sql.update("INSERT INTO last_batch (id, mark) VALUES (1, ?)", mark);
        }
        inDoubt = false;
        for (Pending pending : changes) {
            running = pending;
            pending.change.run(sql);
        }
        running = null;
        return true;
    }

    private static boolean isHopeless(Pending change, SQLException error) {
        Failure failure = Failure.of(error);
        return failure.isFinal() || (failure == Failure.TIMED_OUT && ++change.timeouts >= MOST_TIMEOUTS);
    }
}
