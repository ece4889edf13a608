package io.crosspatch.control.dispatch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events of one kind that wait for one webhook, in order. An event that the receiver keeps refusing steps aside,
 * and is tried from there, so that it cannot hold up those behind it.
 */
final class Lane {
    private static final int REFUSALS_IN_LINE = 4;

    /** The oldest failure that has not been made good. */
    record Trouble(String error, long sinceNs) {}

    private static final class Entry {
        final Event event;
        final long queuedNs = System.nanoTime();
        int refusals;

        Entry(Event event) {
            this.event = event;
        }
    }

    private static final class Line {
        final Deque<Entry> entries = new ArrayDeque<>();
        int failures;
        long dueNs = System.nanoTime();

        @Nullable
        Trouble trouble;

        long waitNs() {
            return entries.isEmpty() ? Long.MAX_VALUE : dueNs - System.nanoTime();
        }

        boolean beginsWith(Event event) {
            return !entries.isEmpty() && entries.getFirst().event.id().equals(event.id());
        }

        boolean remove(Event event) {
            return entries.stream()
                    .filter(entry -> entry.event.id().equals(event.id()))
                    .findFirst()
                    .map(entries::remove)
                    .orElse(false);
        }

        void hurry() {
            failures = 0;
            dueNs = System.nanoTime();
        }
    }

    private final Event.Kind kind;
    private final Pace pace;
    private final Line main = new Line();
    private final Line aside = new Line();

    Lane(Event.Kind kind, Pace pace) {
        this.kind = kind;
        this.pace = pace;
    }

    /** Gives the oldest event, if it had to make way. */
    synchronized List<Event> add(Event event) {
        main.entries.addLast(new Entry(event));
        return trim();
    }

    /** Puts events from before a restart ahead of the rest, and gives those for which there is no room. */
    synchronized List<Event> addEarlier(List<Event> events) {
        for (int i = events.size() - 1; i >= 0; i--) {
            main.entries.addFirst(new Entry(events.get(i)));
        }
        return trim();
    }

    /** Waits until an event is due. It stays in the lane until it is {@link #done}. */
    synchronized Event next() throws InterruptedException {
        while (main.waitNs() > 0 && aside.waitNs() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, Math.min(main.waitNs(), aside.waitNs()));
        }
        return (main.waitNs() <= 0 ? main : aside).entries.getFirst().event;
    }

    /** It has been delivered, or is given up. */
    synchronized void done(Event event, boolean delivered) {
        Line line = aside.beginsWith(event) ? aside : main;
        line.remove(event);
        if (delivered || line.entries.isEmpty()) {
            line.hurry();
            line.trouble = null;
        }
    }

    synchronized void failed(Event event, String error, boolean aboutEvent) {
        Line line = aside.beginsWith(event) ? aside : main;
        Trouble trouble = new Trouble(error, line.trouble == null ? System.nanoTime() : line.trouble.sinceNs());
        line.trouble = trouble;
        line.dueNs = System.nanoTime() + pace.retryNs(kind, ++line.failures);
        if (aboutEvent && line.beginsWith(event) && ++line.entries.getFirst().refusals >= REFUSALS_IN_LINE) {
            aside.entries.addLast(line.entries.removeFirst());
            if (line == main) {
                aside.dueNs = aside.entries.size() == 1 ? main.dueNs : aside.dueNs;
                aside.trouble = aside.entries.size() == 1 ? trouble : aside.trouble;
                main.hurry();
                main.trouble = null;
            }
        }
    }

    /** Takes out the events that are no longer wanted, and has the rest tried at once. */
    synchronized List<Event> retain(Predicate<Event> wanted) {
        List<Event> unwanted = new ArrayList<>();
        for (Line line : List.of(main, aside)) {
            line.entries.stream()
                    .map(entry -> entry.event)
                    .filter(wanted.negate())
                    .forEach(unwanted::add);
            line.entries.removeIf(entry -> !wanted.test(entry.event));
            line.trouble = line.entries.isEmpty() ? null : line.trouble;
            line.hurry();
        }
        notifyAll();
        return unwanted;
    }

    synchronized int size() {
        return main.entries.size() + aside.entries.size();
    }

    synchronized Optional<Trouble> trouble() {
        return Stream.of(aside, main)
                .filter(line -> !line.entries.isEmpty())
                .flatMap(line -> Stream.ofNullable(line.trouble))
                .findFirst();
    }

    synchronized boolean isBehind() {
        return !main.entries.isEmpty() && System.nanoTime() - main.entries.getFirst().queuedNs > pace.behindNs();
    }

    private List<Event> trim() {
        List<Event> dropped = new ArrayList<>();
        while (size() > pace.mostWaiting()) {
            dropped.add((aside.entries.isEmpty() ? main : aside).entries.removeFirst().event);
        }
        notifyAll();
        return dropped;
    }
}
