package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A table's rows in memory. Until they have been read, nobody is told that theirs is not among them. */
final class Loaded<T> {
    private final String what;
    private final Map<String, T> rows = new ConcurrentHashMap<>();
    private volatile boolean filled;

    Loaded(String what) {
        this.what = what;
    }

    void fill(List<T> stored, Function<T, String> key) {
        if (!filled) {
            stored.forEach(row -> rows.putIfAbsent(key.apply(row), row));
            filled = true;
        }
    }

    boolean isFilled() {
        return filled;
    }

    Map<String, T> all() {
        if (!filled) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the " + what + " have not been read from the store yet");
        }
        return rows;
    }

    /** Those that have been added meanwhile, if the store has not opened. */
    Map<String, T> soFar() {
        return rows;
    }
}
