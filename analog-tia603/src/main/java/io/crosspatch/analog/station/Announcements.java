package io.crosspatch.analog.station;

import io.crosspatch.analog.signal.Signal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The announcements that have yet to go out whole. Equal ones that wait together go once. */
final class Announcements {
    /** Beyond so many only an emergency is taken. A radio that gets no acknowledgement asks again. */
    private static final int MOST_WAITING = 100;

    private final Set<Announcement> waiting = new LinkedHashSet<>();
    private final Set<Announcement> going = new LinkedHashSet<>();

    void add(Announcement announcement) {
        if (!announcement.signals().isEmpty() && (announcement.urgent() || waiting.size() < MOST_WAITING)) {
            waiting.add(announcement);
        }
    }

    void withdraw(Announcement announcement) {
        waiting.remove(announcement);
        going.remove(announcement);
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    boolean hasUrgent() {
        return waiting.stream().anyMatch(Announcement::urgent);
    }

    /** All that waits, which the caller is about to send. */
    List<Signal> take() {
        List<Signal> due =
                waiting.stream().flatMap(next -> next.signals().stream()).toList();
        going.addAll(waiting);
        waiting.clear();
        return due;
    }

    /** All that was taken has gone. */
    void sent() {
        going.clear();
    }

    /** Only an emergency is worth sending when the line is back, even if some of it had gone. */
    void lineLost() {
        waiting.addAll(going);
        going.clear();
        waiting.removeIf(announcement -> !announcement.urgent());
    }
}
