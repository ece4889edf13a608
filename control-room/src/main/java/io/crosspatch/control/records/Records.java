package io.crosspatch.control.records;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds overs and calls, newest first, among those that the caller may see. Every method waits for the store. */
public final class Records {
    private final Store store;

    public Records(Store store) {
        this.store = store;
    }

    /** An over that crossed a tie is left out where the same search finds its original, to which it adds nothing. */
    public Page<RecordedOver> overs(Caller caller, Search search, Page.Request page) {
        List<Object> values = new ArrayList<>();
        String where = search.condition(caller, values) + " AND (repeats IS NULL OR NOT EXISTS ("
                + "SELECT 1 FROM overs original WHERE original.id = shown.repeats AND "
                + search.condition(caller, values) + "))";
        String query = "SELECT * FROM overs shown WHERE " + where + newest(search.leadingColumn(), page, values);
        return page.cut(
                store.transact(sql -> sql.list(query, row -> OverRows.read(row).over(), values.toArray())),
                over -> Long.toString(over.id()));
    }

    public RecordedOver over(Caller caller, String id) {
        return stored(caller, id).over();
    }

    public Page<RecordedCall> calls(Caller caller, @Nullable String patch, Page.Request page) {
        List<Object> values = new ArrayList<>();
        String where = OwnersColumn.reachedBy(caller, Role.VIEWER, values);
        boolean ofPatch = patch != null && !patch.isEmpty();
        if (ofPatch) {
            values.add(patch);
        }
        String query = CallRows.SELECT + " WHERE " + where + (ofPatch ? " AND patch = ?" : "")
                + newest(ofPatch ? "patch" : null, page, values);
        return page.cut(
                store.transact(sql -> sql.list(query, CallRows::read, values.toArray())),
                call -> Long.toString(call.id()));
    }

    public RecordedCall call(Caller caller, String id) {
        long key = Ids.parse("id", id);
        return store.transact(sql -> sql.first(CallRows.SELECT + " WHERE id = ?", CallRows::read, key))
                .filter(call -> caller.sees(new Owners(call.agencies())))
                .orElseThrow(() -> Refusal.notFound("call " + id + " in the records"));
    }

    StoredOver stored(Caller caller, String id) {
        long key = Ids.parse("id", id);
        return store.transact(sql ->
                        sql.first("SELECT * FROM overs WHERE id = ? AND outcome <> 'RUNNING'", OverRows::read, key))
                .filter(stored -> caller.sees(stored.owners()))
                .orElseThrow(() -> Refusal.notFound("over " + id + " in the records"));
    }

    /** H2 reads an index in order, and stops at the limit, only if the order names its leading column too. */
    private static String newest(@Nullable String leadingColumn, Page.Request page, List<Object> values) {
        String after = page.after();
        if (after != null) {
            values.add(Ids.parse("after", after));
        }
        return (after == null ? "" : " AND id < ?") + " ORDER BY " + (leadingColumn == null ? "" : leadingColumn + ", ")
                + "id DESC LIMIT " + (page.limit() + 1);
    }
}
