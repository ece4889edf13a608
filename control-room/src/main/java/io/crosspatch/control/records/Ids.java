package io.crosspatch.control.records;

import io.crosspatch.control.Refusal;
import java.time.Instant;

/** An ID is its record's time with a serial number, so it needs no store, sorts by time, and fits a browser's numbers. */
final class Ids {
    private static final int PER_MS = 1_000;

    private int serial;

    long next(long epochMs) {
        serial = (serial + 1) % PER_MS;
        return epochMs * PER_MS + serial;
    }

    static long firstAt(Instant time) {
        return time.toEpochMilli() * PER_MS;
    }

    static Instant timeOf(long id) {
        return Instant.ofEpochMilli(id / PER_MS);
    }

    static long parse(String name, String text) {
        if (!text.matches("\\d{1,18}")) {
            throw Refusal.invalid("'" + name + "' cannot be '" + text + "'; give an ID from the records");
        }
        return Long.parseLong(text);
    }
}
