package io.crosspatch.control.access;

import io.crosspatch.control.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One login, in one browser. Its times are those of the steady clock, so that a step of the host's logs nobody out.
 *
 * @param stamp of the password or the provider that vouched for it
 * @param memberships what an OIDC provider said of the person; null for a local account
 * @param seenMs when it was last used
 * @param storedSeenMs what the store has for that
 */
public record Session(
        String digest,
        String name,
        String stamp,
        @Nullable List<String> memberships,
        String address,
        Instant began,
        AtomicLong seenMs,
        AtomicLong storedSeenMs) {
    static Session read(ResultSet row, long offsetMs) throws SQLException {
        String memberships = row.getString("memberships");
        return new Session(
                row.getString("digest"),
                row.getString("name"),
                row.getString("stamp"),
                memberships == null ? null : memberships.lines().toList(),
                row.getString("address"),
                Instant.ofEpochMilli(row.getLong("began_ms") - offsetMs),
                new AtomicLong(row.getLong("seen_ms") - offsetMs),
                new AtomicLong(row.getLong("seen_ms") - offsetMs));
    }

    public boolean isLocal() {
        return memberships == null;
    }

    void insert(Sql sql, long offsetMs) throws SQLException {
        sql.update("DELETE FROM sessions WHERE digest = ?", digest);
        sql.update(
                "INSERT INTO sessions (digest, name, stamp, memberships, address, began_ms, seen_ms)"
                        + " VALUES (?, ?, ?, ?, ?, ?, ?)",
                digest,
                name,
                stamp,
                memberships == null ? null : String.join("\n", memberships),
                address,
                began.plusMillis(offsetMs),
                began.plusMillis(offsetMs));
    }
}
