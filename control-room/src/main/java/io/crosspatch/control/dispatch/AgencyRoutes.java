package io.crosspatch.control.dispatch;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.news.Alarms;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Every route file that the configuration names. */
final class AgencyRoutes {
    private static final long STOP_LIMIT_S = 3;

    /** The key is also its alarm's. */
    private record Entry(String key, RouteSettings settings, RouteFile routes) {}

    private record State(List<Entry> entries, List<Alarms.Condition> unreadable, Agencies agencies) {}

    private final Alarms.Group alarms;
    private final Pace pace;
    private volatile State state = new State(List.of(), List.of(), Agencies.NONE);

    AgencyRoutes(Alarms.Group alarms, Pace pace) {
        this.alarms = alarms;
        this.pace = pace;
    }

    /** Returns before the routes have loaded. No event is lost meanwhile. */
    void configure(List<RouteSettings> all, Agencies agencies) {
        Map<String, RouteFile> gone = new HashMap<>();
        state.entries()
                .forEach(entry ->
                        gone.put(entry.settings().name() + entry.routes().file(), entry.routes()));
        List<Entry> entries = new ArrayList<>();
        List<Alarms.Condition> unreadable = new ArrayList<>();
        for (RouteSettings settings : all) {
            String key = "route/" + settings.name();
            try {
                for (Path file : settings.files()) {
                    RouteFile routes = Optional.ofNullable(gone.remove(settings.name() + file))
                            .orElseGet(() -> new RouteFile(file, pace));
                    entries.add(new Entry(
                            file.equals(settings.path()) ? key : key + "/" + file.getFileName(), settings, routes));
                }
            } catch (Unusable e) {
                unreadable.add(condition(key, settings, "is not running: " + e.words()));
            }
        }
        state = new State(entries, unreadable, agencies);
        gone.values().forEach(RouteFile::close);
        entries.forEach(entry -> entry.routes().reload());
    }

    /** Never blocks. */
    void offer(Event event) {
        State now = state;
        now.entries().stream()
                .filter(entry -> event.isFor(entry.settings().owners(), now.agencies()))
                .forEach(entry -> entry.routes().offer(event));
    }

    void review() {
        State now = state;
        List<Alarms.Condition> conditions = new ArrayList<>(now.unreadable());
        for (Entry entry : now.entries()) {
            entry.routes().alarm().ifPresent(words -> conditions.add(condition(entry.key(), entry.settings(), words)));
        }
        alarms.set(conditions);
    }

    void close() {
        long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(STOP_LIMIT_S);
        List<Thread> closers =
                state.entries().stream().map(entry -> entry.routes().close()).toList();
        try {
            for (Thread closer : closers) {
                TimeUnit.NANOSECONDS.timedJoin(closer, deadlineNs - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Alarms.Condition condition(String key, RouteSettings settings, String words) {
        return new Alarms.Condition(key, "Route '" + settings.name() + "' " + words, settings.owners());
    }
}
