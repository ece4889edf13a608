package io.crosspatch.control.dispatch;

import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Store;
import java.time.Instant;
import java.util.List;

/** The store's copy of what the webhooks have yet to deliver. It is read only at the start, and no delivery waits for it. */
final class Outbox {
    record Entry(String webhook, Event event) {}

    private final Store store;

    Outbox(Store store) {
        this.store = store;
    }

    void keep(String webhook, Event event) {
        write(
                event,
                event.json().length(),
                sql -> sql.update(
                        "INSERT INTO outbox (webhook, event, topic, time_ms, agencies, body) VALUES (?, ?, ?, ?, ?, ?)",
                        webhook,
                        event.id(),
                        event.type(),
                        event.time(),
                        OwnersColumn.write(event.owners()),
                        event.json()));
    }

    void forget(String webhook, Event event) {
        String id = event.id();
        write(event, 0, sql -> sql.update("DELETE FROM outbox WHERE webhook = ? AND event = ?", webhook, id));
    }

    /** Oldest first. */
    List<Entry> read() {
        return store.transact(sql -> sql.list(
                "SELECT webhook, event, topic, time_ms, agencies, body FROM outbox ORDER BY place",
                row -> new Entry(
                        row.getString("webhook"),
                        new Event(
                                row.getString("event"),
                                row.getString("topic"),
                                Instant.ofEpochMilli(row.getLong("time_ms")),
                                OwnersColumn.read(row.getString("agencies")),
                                row.getString("body")))));
    }

    /** Both of an event's changes go the same way, and so in order. */
    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    private void write(Event event, int octets, Store.Change change) {
        if (event.kind() == Event.Kind.CALL) {
            store.writeBulk("a webhook's note of a call", octets, change);
        } else {
            store.writeBehind("a webhook's note of an event", change);
        }
    }
}
