package io.crosspatch.control.records;

import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.core.identity.Owners;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Between a call and its row. */
final class CallRows {
    static final String SELECT = "SELECT calls.*, (SELECT COUNT(*) FROM overs"
            + " WHERE call_id = calls.id AND outcome <> 'RUNNING') AS over_count FROM calls";

    private CallRows() {}

    static void save(Sql sql, RecordedCall call) throws SQLException {
        @Nullable
        Object[] values = {
            call.patch(),
            OwnersColumn.write(new Owners(call.agencies())),
            call.ended(),
            call.who().id(),
            call.who().kind(),
            call.who().alias(),
            call.ending(),
            call.id()
        };
        String update = """
                UPDATE calls SET patch = ?, agencies = ?, ended_ms = ?, talker_id = ?, talker_kind = ?, alias = ?,
                ending = ? WHERE id = ?""";
        if (sql.update(update, values) == 0) {
            sql.update("""
                    INSERT INTO calls (patch, agencies, ended_ms, talker_id, talker_kind, alias, ending, id)
                    VALUES (?, ?, ?, ?, ?, ?, ?, ?)""", values);
        }
    }

    static RecordedCall read(ResultSet row) throws SQLException {
        Long endedMs = OverRows.number(row, "ended_ms");
        return new RecordedCall(
                row.getLong("id"),
                row.getString("patch"),
                OwnersColumn.read(row.getString("agencies")).agencies(),
                Ids.timeOf(row.getLong("id")),
                endedMs == null ? null : Instant.ofEpochMilli(endedMs),
                OverRows.who(row),
                row.getString("ending"),
                row.getInt("over_count"));
    }
}
