package io.crosspatch.control.audit;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The audit trail. An entry belongs to the agencies of what was changed, and to that of whoever changed it. */
public final class Audit {
    private static final int LONGEST_TEXT = 4_000;

    public record AuditEntry(long id, Instant time, String account, String action, String subject, String detail) {}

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
    public void record(Caller by, String action, String subject, String detail, Owners owners) {
        note(by.name(), action, subject, detail, withAgencyOf(by, owners));
        store.awaitWritten();
    }

    /** Notes a change within its own transaction, so that neither is kept without the other. */
    public void record(Sql sql, Caller by, String action, String subject, String detail, Owners owners)
            throws SQLException {
        insert(sql, clock.instant(), by.name(), action, subject, detail, withAgencyOf(by, owners));
    }

    /** For what has no caller, or must not wait. It never blocks. */
    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    public void note(String account, String action, String subject, String detail, Owners owners) {
        Instant time = clock.instant();
        store.writeBehind("an audit entry", sql -> insert(sql, time, account, action, subject, detail, owners));
    }

    /** Newest first. Each of the words must be somewhere in an entry, in either case. */
    public Page<AuditEntry> search(Caller by, @Nullable String words, Page.Request page) {
        by.require(Role.ADMINISTRATOR);
        List<Object> values = new ArrayList<>();
        StringBuilder where = new StringBuilder(OwnersColumn.reachedBy(by, Role.ADMINISTRATOR, values));
        for (String word : Objects.requireNonNullElse(words, "").strip().split("\\s+", -1)) {
            where.append(
                    " AND POSITION(LOWER(?) IN LOWER(account || ' ' || action || ' ' || subject || ' ' || detail)) > 0");
            values.add(word);
        }
        String after = page.after();
        if (after != null) {
            if (!after.matches("\\d{1,18}")) {
                throw Refusal.invalid("'after' cannot be '" + after + "'; give the 'next' of the page before");
            }
            where.append(" AND id < ?");
            values.add(Long.parseLong(after));
        }
        String query = "SELECT * FROM audit WHERE " + where + " ORDER BY id DESC LIMIT " + (page.limit() + 1);
        return page.cut(
                store.transact(sql -> sql.list(query, Audit::read, values.toArray())),
                entry -> Long.toString(entry.id()));
    }

    private static Owners withAgencyOf(Caller by, Owners owners) {
        String agency = by.agency();
        return agency == null ? owners : owners.with(Owners.of(agency));
    }

    private static AuditEntry read(ResultSet row) throws SQLException {
        return new AuditEntry(
                row.getLong("id"),
                Instant.ofEpochMilli(row.getLong("time_ms")),
                row.getString("account"),
                row.getString("action"),
                row.getString("subject"),
                row.getString("detail"));
    }

    private static void insert(
            Sql sql, Instant time, String account, String action, String subject, String detail, Owners owners)
            throws SQLException {
        sql.update(
                "INSERT INTO audit (time_ms, account, action, subject, detail, agencies) VALUES (?, ?, ?, ?, ?, ?)",
                time,
                account,
                action,
                cut(subject),
                cut(detail),
                OwnersColumn.write(owners));
    }

    private static String cut(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "\u2026";
    }
}
