package io.crosspatch.control.patches;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/**
 * Where the patches, or the regroups, that were made in service are stored. A change is queued with its audit entry and
 * never blocks, so that a dispatcher can still patch while the store is away.
 */
public final class Shelf<T> {
    private final String kind;
    private final Class<T> type;
    private final Store store;
    private final Audit audit;

    private Shelf(String kind, Class<T> type, Store store, Audit audit) {
        this.kind = kind;
        this.type = type;
        this.store = store;
        this.audit = audit;
    }

    public static Shelf<PatchOrder> ofPatches(Store store, Audit audit) {
        return new Shelf<>("patch", PatchOrder.class, store, audit);
    }

    public static Shelf<RegroupOrder> ofRegroups(Store store, Audit audit) {
        return new Shelf<>("regroup", RegroupOrder.class, store, audit);
    }

    /** Oldest first, even from a store that cannot be written. It blocks, and throws a {@link Refusal} if the store is away. */
    public List<Made<T>> load() {
        store.awaitWritten();
        return store.transact(sql -> sql.list(
                "SELECT name, definition, made_by, made_ms, agencies FROM made_in_service WHERE kind = ? ORDER BY made_ms, name",
                row -> new Made<>(
                        row.getString(1),
                        Json.read(row.getString(2), type),
                        row.getString(3),
                        Instant.ofEpochMilli(row.getLong(4)),
                        OwnersColumn.read(row.getString(5))),
                kind));
    }

    /** Takes the place of any of its name. */
    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    public void put(Made<T> made, Caller by, String detail) {
        String definition = Json.write(made.order());
        store.writeBehind("a " + kind, sql -> {
            delete(sql, made.name());
            sql.update(
                    "INSERT INTO made_in_service (kind, name, definition, made_by, made_ms, agencies) VALUES (?, ?, ?, ?, ?, ?)",
                    kind,
                    made.name(),
                    definition,
                    made.by(),
                    made.time(),
                    OwnersColumn.write(made.owners()));
            audit.record(sql, by, kind + ".make", made.name(), detail, made.owners());
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    public void remove(String name, Owners owners, Caller by, String detail) {
        store.writeBehind("the end of a " + kind, sql -> {
            delete(sql, name);
            audit.record(sql, by, kind + ".tear-down", name, detail, owners);
        });
    }

    private void delete(Sql sql, String name) throws SQLException {
        sql.update("DELETE FROM made_in_service WHERE kind = ? AND name = ?", kind, name);
    }
}
