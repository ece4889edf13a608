package io.crosspatch.control.emergencies;

import io.crosspatch.control.Json;
import io.crosspatch.control.Who;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The emergencies in the store. */
final class EmergencyTable {
    private static final String COLUMNS =
            "id, kind, who_id, who_kind, who_alias, system_name, address, patch, agencies, latitude, longitude,"
                    + " raised_ms, acknowledged_ms, acknowledged_by, ended_ms, ending, parts";

    private EmergencyTable() {}

    static void write(Sql sql, Emergency emergency, List<Part> parts) throws SQLException {
        Who who = emergency.who();
        Location place = emergency.location();
        sql.update("DELETE FROM emergencies WHERE id = ?", emergency.id());
        sql.update(
                "INSERT INTO emergencies (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                emergency.id(),
                emergency.kind().name(),
                who.id(),
                who.kind(),
                who.alias(),
                emergency.system(),
                emergency.address(),
                emergency.patch(),
                OwnersColumn.write(emergency.owners()),
                place == null ? null : place.latitude(),
                place == null ? null : place.longitude(),
                emergency.raised(),
                emergency.acknowledged(),
                emergency.acknowledgedBy(),
                emergency.ended(),
                emergency.ending(),
                Json.write(parts));
    }

    static List<Case> open(Sql sql) throws SQLException {
        return sql.list(
                "SELECT " + COLUMNS + " FROM emergencies WHERE ended_ms IS NULL OR acknowledged_ms IS NULL ORDER BY id",
                row -> new Case(read(row), List.of(Json.read(row.getString("parts"), Part[].class))));
    }

    static Optional<Emergency> find(Sql sql, long id) throws SQLException {
        return sql.first("SELECT " + COLUMNS + " FROM emergencies WHERE id = ?", EmergencyTable::read, id);
    }

    /** Newest first. */
    static List<Emergency> before(Sql sql, long id, Caller caller, int most) throws SQLException {
        List<Object> values = new ArrayList<>(List.of(id));
        String visible = OwnersColumn.reachedBy(caller, Role.VIEWER, values);
        values.add(most);
        return sql.list(
                "SELECT " + COLUMNS + " FROM emergencies WHERE id < ? AND " + visible + " ORDER BY id DESC LIMIT ?",
                EmergencyTable::read,
                values.toArray());
    }

    private static Emergency read(ResultSet row) throws SQLException {
        Double latitude = row.getObject("latitude", Double.class);
        return new Emergency(
                row.getLong("id"),
                Notice.Distress.Kind.valueOf(row.getString("kind")),
                new Who(row.getString("who_id"), row.getString("who_kind"), row.getString("who_alias")),
                row.getString("system_name"),
                row.getString("address"),
                row.getString("patch"),
                OwnersColumn.read(row.getString("agencies")).agencies(),
                latitude == null ? null : new Location(latitude, row.getDouble("longitude")),
                Instant.ofEpochMilli(row.getLong("raised_ms")),
                time(row, "acknowledged_ms"),
                row.getString("acknowledged_by"),
                time(row, "ended_ms"),
                row.getString("ending"));
    }

    private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        Long ms = row.getObject(column, Long.class);
        return ms == null ? null : Instant.ofEpochMilli(ms);
    }
}
