package io.crosspatch.routes;

import io.crosspatch.core.call.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that went into and came out of a scenario's patches. It is put into words only for a failure. */
final class Journal {
    private static final int MOST_A_SECOND = 2_000;

    private record Entry(long timeMs, String patch, Object what) {}

    private final List<Entry> entries = new ArrayList<>();

    void add(long timeMs, String patch, Object what) {
        entries.add(new Entry(timeMs, patch, what));
        if (entries.size() > MOST_A_SECOND
                && entries.get(entries.size() - MOST_A_SECOND).timeMs() > timeMs - 1_000) {
            throw new AssertionError("events cause one another in a storm");
        }
    }

    /** Each event, command and step, with each notice in place of the command that reports it. */
    Stream<Object> happenings() {
        return entries.stream()
                .map(entry -> entry.what() instanceof Command.Report report ? report.notice() : entry.what());
    }

    @Override
    public String toString() {
        return entries.stream()
                .map(entry -> "%7d ms %-9s %s%s"
                        .formatted(
                                entry.timeMs(),
                                entry.patch(),
                                entry.what() instanceof Command ? "    -> " : "",
                                entry.what() instanceof Command.Report report ? report.notice() : entry.what()))
                .collect(Collectors.joining("\n"));
    }
}
