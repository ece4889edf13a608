package io.crosspatch.control.dispatch;

import io.crosspatch.control.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A route file in service. It loads in the background, and a version that is bad leaves the last good one running. */
final class RouteFile {
    private static final Logger LOG = LoggerFactory.getLogger(RouteFile.class);

    private final Path file;
    private final Pace pace;

    /** Held for as long as routes take to start or stop, and so never by whoever offers an event. */
    private final Object changing = new Object();

    private @Nullable RouteSource loaded;
    private boolean closed;

    /** The events that come before the first load has ended. */
    private @Nullable List<Event> early = new ArrayList<>();

    private volatile @Nullable RouteContext running;
    private volatile @Nullable String problem;

    RouteFile(Path file, Pace pace) {
        this.file = file;
        this.pace = pace;
    }

    Path file() {
        return file;
    }

    /** Returns at once. A file that has not changed is left running. */
    void reload() {
        Threads.start("route-loader", this::load);
    }

    synchronized void offer(Event event) {
        RouteContext context = running;
        if (context != null) {
            context.offer(event);
        } else if (early != null && early.size() < pace.mostWaiting()) {
            early.add(event);
        }
    }

    Optional<String> alarm() {
        RouteContext context = running;
        if (problem != null) {
            return Optional.of((context == null ? "is not running: " : "still runs as it was before: ") + problem);
        }
        return context == null ? Optional.empty() : context.trouble().map(words -> "is in trouble: " + words);
    }

    /** Gives the thread that stops the routes. */
    Thread close() {
        return Threads.start("route-closer", () -> {
            synchronized (changing) {
                closed = true;
                replace(null);
            }
        });
    }

    private void load() {
        synchronized (changing) {
            try {
                RouteSource source = RouteSource.read(file);
                if (!closed && !source.equals(loaded)) {
                    replace(RouteContext.start(source, pace));
                    loaded = source;
                    LOG.info("The routes in {} are running", file);
                }
                problem = null;
            } catch (Unusable e) {
                problem = e.words();
                synchronized (this) {
                    early = null;
                }
            }
        }
    }

    private void replace(@Nullable RouteContext next) {
        RouteContext last;
        synchronized (this) {
            last = running;
            running = next;
            if (next != null && early != null) {
                early.forEach(next::offer);
            }
            early = null;
        }
        if (last != null) {
            last.close();
        }
    }
}
