package io.crosspatch.control.records;

import io.crosspatch.control.Json;
import io.crosspatch.control.Who;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Urgency;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Between an over and its row. */
final class OverRows {
    /** What a row and its indexes are taken to need, besides its text. */
    private static final int FIXED_OCTETS = 400;

    private static final String COLUMNS = """
            call_id, repeats, via, patch, patch_kind, agencies, talker_id, talker_kind, alias, system_name, address,
            urgency, distress, priority, outcome, ending, duration_ms, finished_ms, latitude, longitude, legs,
            access_ms, with_set_up, added_delay_ms, lost_ms, damaged_ms, losing_from_ms, losing_to_ms, audio_form,
            words, octets""";
    private static final String UPDATE = "UPDATE overs SET " + COLUMNS.replace(",", " = ?,") + " = ? WHERE id = ?";
    private static final String INSERT =
            "INSERT INTO overs (" + COLUMNS + ", id) VALUES (" + COLUMNS.replaceAll("\\w+", "?") + ", ?)";

    private OverRows() {}

    /** A full queue may have dropped any earlier write, so each one stands alone. */
    static void save(Sql sql, StoredOver stored) throws SQLException {
        @Nullable Object[] values = values(stored);
        if (sql.update(UPDATE, values) == 0) {
            sql.update(INSERT, values);
        }
    }

    /** What it counts for against the size of the log. */
    static int octets(RecordedOver over) {
        return FIXED_OCTETS
                + 2 * words(over).length()
                + over.ending().length()
                + Json.write(over.legs()).length();
    }

    static StoredOver read(ResultSet row) throws SQLException {
        AudioForm written = AudioForm.valueOf(row.getString("audio_form"));
        AudioForm form = written.isStored() && row.getLong("audio_octets") == 0 ? AudioForm.GONE : written;
        Double latitude = row.getObject("latitude", Double.class);
        Long losingFromMs = number(row, "losing_from_ms");
        RecordedOver over = new RecordedOver(
                row.getLong("id"),
                number(row, "call_id"),
                Ids.timeOf(row.getLong("id")),
                row.getString("patch"),
                PatchLabel.Kind.valueOf(row.getString("patch_kind")),
                row.getString("via"),
                OwnersColumn.read(row.getString("agencies")).agencies(),
                who(row),
                row.getString("system_name"),
                row.getString("address"),
                Urgency.valueOf(row.getString("urgency")),
                row.getInt("priority"),
                Outcome.valueOf(row.getString("outcome")),
                row.getString("ending"),
                row.getLong("duration_ms"),
                latitude == null ? null : new Location(latitude, row.getDouble("longitude")),
                List.of(Json.read(row.getString("legs"), RecordedOver.Leg[].class)),
                number(row, "access_ms"),
                row.getBoolean("with_set_up"),
                number(row, "added_delay_ms"),
                number(row, "lost_ms"),
                number(row, "damaged_ms"),
                form.shown,
                form.isPlayable(),
                form.note.isEmpty() ? null : form.note);
        return new StoredOver(
                over,
                number(row, "repeats"),
                Instant.ofEpochMilli(row.getLong("finished_ms")),
                losingFromMs == null ? null : new StoredOver.Span(losingFromMs, row.getLong("losing_to_ms")),
                form);
    }

    static Who who(ResultSet row) throws SQLException {
        return new Who(row.getString("talker_id"), row.getString("talker_kind"), row.getString("alias"));
    }

    static @Nullable Long number(ResultSet row, String column) throws SQLException {
        long value = row.getLong(column);
        return row.wasNull() ? null : value;
    }

    private static @Nullable Object[] values(StoredOver stored) {
        RecordedOver over = stored.over();
        Location place = over.location();
        StoredOver.Span losing = stored.losing();
        return new @Nullable Object[] {
            over.call(),
            stored.repeats(),
            over.via(),
            over.patch(),
            over.patchKind().name(),
            OwnersColumn.write(stored.owners()),
            over.who().id(),
            over.who().kind(),
            over.who().alias(),
            over.system(),
            over.address(),
            over.urgency().name(),
            over.urgency().isDistress(),
            over.priority(),
            over.outcome().name(),
            over.ending(),
            over.durationMs(),
            stored.finished(),
            place == null ? null : place.latitude(),
            place == null ? null : place.longitude(),
            Json.write(over.legs()),
            over.accessMs(),
            over.withSetUp(),
            over.addedDelayMs(),
            over.lostMs(),
            over.damagedMs(),
            losing == null ? null : losing.fromMs(),
            losing == null ? null : losing.toMs(),
            stored.form().name(),
            words(over),
            octets(over),
            over.id()
        };
    }

    /** Lowered here, since each database has its own idea of case. */
    private static String words(RecordedOver over) {
        return Stream.of(over.who().alias(), over.who().id(), over.patch(), over.system(), over.address())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("\n"))
                .toLowerCase(Locale.ROOT);
    }
}
