package io.crosspatch.control.audit;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;

/** The audit trail. */
public final class Audit {
    private final Store store;
    private final InstantSource clock;

    public Audit(Store store, InstantSource clock) {
        this.store = store;
        this.clock = clock;
    }

    /**
     * Notes a change that has been made, and waits briefly until it and every write before it are in the store.
     *
     * @param action such as {@code patch.make}
     * @param subject the name of what was changed
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    public void record(Caller by, String action, String subject, String detail, Owners owners) {
        Instant time = clock.instant();
        store.writeBehind("an audit entry", sql -> insert(sql, time, by, action, subject, detail, owners));
        store.awaitWritten();
    }

    /** Notes a change within its own transaction, so that neither is kept without the other. */
    public void record(Sql sql, Caller by, String action, String subject, String detail, Owners owners)
            throws SQLException {
        insert(sql, clock.instant(), by, action, subject, detail, owners);
    }

    private static void insert(
            Sql sql, Instant time, Caller by, String action, String subject, String detail, Owners owners)
            throws SQLException {
        sql.update(
                "INSERT INTO audit (time_ms, account, action, subject, detail, agencies) VALUES (?, ?, ?, ?, ?, ?)",
                time,
                by.name(),
                action,
                subject,
                detail,
                OwnersColumn.write(owners));
    }
}
