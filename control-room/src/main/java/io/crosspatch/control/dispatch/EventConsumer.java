package io.crosspatch.control.dispatch;

import io.crosspatch.control.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds one of an agency's routes, from a bounded queue and on a thread of its own. Emergencies go first. */
final class EventConsumer extends DefaultConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(EventConsumer.class);

    private record Mishap(String words, long atNs) {}

    private final Set<String> types;
    private final Pace pace;
    private final Object queues = new Object();
    private final Deque<Event> emergencies = new ArrayDeque<>();
    private final Deque<Event> others = new ArrayDeque<>();
    private boolean finishing;
    private volatile @Nullable Thread thread;
    private volatile @Nullable Mishap running;
    private volatile @Nullable Mishap failure;
    private volatile @Nullable Mishap overflow;

    EventConsumer(Endpoint endpoint, Processor route, Set<String> types, Pace pace) {
        super(endpoint, route);
        this.types = types;
        this.pace = pace;
    }

    void offer(Event event) {
        if (!types.contains(event.type())) {
            return;
        }
        synchronized (queues) {
            Deque<Event> queue = event.kind() == Event.Kind.EMERGENCY ? emergencies : others;
            if (queue.size() == pace.mostWaiting()) {
                queue.removeFirst();
                overflow = new Mishap("it is too slow, and has lost events", System.nanoTime());
            }
            queue.addLast(event);
            queues.notifyAll();
        }
    }

    /** A failure stands until the route next succeeds, or for a while. */
    Optional<String> trouble() {
        long now = System.nanoTime();
        return Optional.ofNullable(running)
                .filter(since -> now - since.atNs() > pace.behindNs())
                .or(() -> Optional.ofNullable(failure).filter(last -> now - last.atNs() < pace.lossShownNs()))
                .or(() -> Optional.ofNullable(overflow).filter(last -> now - last.atNs() < pace.lossShownNs()))
                .map(Mishap::words);
    }

    /** Lets the route work off its queue until the deadline, and then takes away the rest. */
    void finish(long deadlineNs) {
        Thread feeding = thread;
        if (feeding == null) {
            return;
        }
        synchronized (queues) {
            finishing = true;
            queues.notifyAll();
        }
        try {
            TimeUnit.NANOSECONDS.timedJoin(feeding, deadlineNs - System.nanoTime());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (queues) {
            if (!emergencies.isEmpty() || !others.isEmpty()) {
                LOG.warn("Route {} stops with events untaken: {}", getRouteId(), emergencies.size() + others.size());
            }
            emergencies.clear();
            others.clear();
        }
        feeding.interrupt();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        thread = Threads.start("route-" + getRouteId(), this::feed);
    }

    @Override
    protected void doStop() throws Exception {
        finish(System.nanoTime());
        super.doStop();
    }

    private void feed() {
        try {
            for (Event event = next(); event != null; event = next()) {
                running = new Mishap("it is stuck on " + event.type(), System.nanoTime());
                Exception error = route(event);
                running = null;
                failure = error == null
                        ? null
                        : new Mishap(
                                "it failed on " + event.type() + ": " + RouteContext.words(error), System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private @Nullable Event next() throws InterruptedException {
        synchronized (queues) {
            while (emergencies.isEmpty() && others.isEmpty() && !finishing) {
                queues.wait();
            }
            return emergencies.isEmpty() ? others.pollFirst() : emergencies.pollFirst();
        }
    }

    private @Nullable Exception route(Event event) {
        Exchange exchange = createExchange(true);
        exchange.getIn().setBody(event.json());
        exchange.getIn().setHeader("CrosspatchId", event.id());
        exchange.getIn().setHeader("CrosspatchType", event.type());
        exchange.getIn().setHeader(Exchange.CONTENT_TYPE, "application/json");
        try {
            getProcessor().process(exchange);
            return exchange.getException();
        } catch (Exception e) {
            return e;
        }
    }
}
