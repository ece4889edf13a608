package io.crosspatch.control.dispatch;

import io.crosspatch.control.Threads;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.news.Topic;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A webhook in service: a lane and a thread for each kind of event. */
final class Webhook {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);

    private final String name;
    private final Outbox outbox;
    private final BiFunction<Receiver, Event, Outcome> attempt;
    private final InstantSource clock;
    private final Pace pace;
    private final Map<Event.Kind, Lane> lanes = new EnumMap<>(Event.Kind.class);
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicLong delivered = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private volatile Receiver receiver;
    private volatile Agencies agencies = Agencies.NONE;
    private volatile @Nullable Receiver prepared;
    private volatile @Nullable String unusable;
    private volatile @Nullable Instant lastDelivered;
    private volatile long droppedAtNs;
    private volatile boolean stopped;

    Webhook(
            WebhookSettings settings,
            Outbox outbox,
            BiFunction<Receiver, Event, Outcome> attempt,
            InstantSource clock,
            Pace pace) {
        this.name = settings.name();
        this.receiver = new Receiver(settings);
        this.outbox = outbox;
        this.attempt = attempt;
        this.clock = clock;
        this.pace = pace;
        for (Event.Kind kind : Event.Kind.values()) {
            lanes.put(kind, new Lane(kind, pace));
        }
        lanes.values().forEach(lane -> threads.add(Threads.start("webhook-" + name, () -> drain(lane))));
    }

    Receiver receiver() {
        return receiver;
    }

    WebhookSettings settings() {
        return receiver.settings();
    }

    /** What waits goes to the new address, if the new settings still let it. */
    void configure(WebhookSettings settings, Agencies agencies) {
        this.agencies = agencies;
        this.receiver = new Receiver(settings);
        lanes.values().forEach(lane -> lane.retain(this::wants).forEach(event -> outbox.forget(name, event)));
    }

    boolean wants(Event event) {
        return wants(settings(), event);
    }

    private boolean wants(WebhookSettings settings, Event event) {
        return settings.events().stream().anyMatch(topic -> topic.label().equals(event.type()))
                && event.isFor(settings.owners(), agencies);
    }

    void keep(Event event) {
        outbox.keep(name, event);
    }

    void queue(Event event) {
        Objects.requireNonNull(lanes.get(event.kind())).add(event).forEach(this::drop);
    }

    void restore(List<Event> events) {
        lanes.forEach((kind, lane) -> lane.addEarlier(
                        events.stream().filter(event -> event.kind() == kind).toList())
                .forEach(this::drop));
    }

    /** What needs a technician, if anything. It may read the secret's file. */
    Optional<String> alarm() {
        prepare();
        long now = System.nanoTime();
        String error = unusable != null
                ? unusable
                : lanes.values().stream()
                        .flatMap(lane -> lane.trouble().stream())
                        .filter(trouble -> now - trouble.sinceNs() > pace.failingNs())
                        .map(Lane.Trouble::error)
                        .findFirst()
                        .orElse(null);
        boolean lost = dropped.get() > 0 && now - droppedAtNs < pace.lossShownNs();
        String state = error != null
                ? "is failing: " + error
                : lost ? "has lost events" : lanes.values().stream().anyMatch(Lane::isBehind) ? "is behind" : null;
        return Optional.ofNullable(state)
                .map(words -> "Webhook '" + name + "' " + words + ". Events waiting: " + waiting()
                        + (lost ? ". Given up: " + dropped.get() : ""));
    }

    WebhookStatus status() {
        WebhookSettings settings = settings();
        return new WebhookStatus(
                name,
                settings.shownUrl(),
                settings.events().stream().sorted().map(Topic::label).toList(),
                settings.owners().agencies(),
                waiting(),
                delivered.get(),
                failures.get(),
                dropped.get(),
                lastDelivered,
                lanes.values().stream()
                        .flatMap(lane -> lane.trouble().stream())
                        .map(Lane.Trouble::error)
                        .findFirst()
                        .orElse(unusable));
    }

    /** What waits stays in the outbox. */
    void stop() {
        stopped = true;
        threads.forEach(Thread::interrupt);
    }

    /** It has left the configuration, and what waits goes with it. */
    void remove() {
        stop();
        lanes.values().forEach(lane -> lane.retain(event -> false).forEach(event -> outbox.forget(name, event)));
    }

    /** A bad secret is found now, and not by the first emergency. */
    private void prepare() {
        Receiver current = receiver;
        try {
            if (!current.equals(prepared)) {
                current.prepare();
                prepared = current;
                unusable = null;
            }
        } catch (Unusable e) {
            unusable = e.words();
        }
    }

    private void drain(Lane lane) {
        try {
            while (!stopped) {
                send(lane, lane.next());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void send(Lane lane, Event event) {
        if (event.time().plus(settings().keepFor()).isBefore(clock.instant())) {
            drop(event);
            lane.done(event, false);
            return;
        }
        Receiver current = receiver;
        if (!wants(current.settings(), event)) {
            // A reload has come since the event was taken, and the new address may be another agency's.
            outbox.forget(name, event);
            lane.done(event, false);
            return;
        }
        Outcome outcome = attempt.apply(current, event);
        if (outcome.error() == null) {
            outbox.forget(name, event);
            lastDelivered = clock.instant();
            delivered.incrementAndGet();
            lane.done(event, true);
        } else {
            failures.incrementAndGet();
            lane.failed(event, outcome.error(), outcome.aboutEvent());
        }
    }

    private void drop(Event event) {
        if (event.kind() == Event.Kind.EMERGENCY) {
            LOG.error("Webhook '{}' has given up {} of {}", name, event.type(), event.time());
        }
        outbox.forget(name, event);
        droppedAtNs = System.nanoTime();
        dropped.incrementAndGet();
    }

    private int waiting() {
        return lanes.values().stream().mapToInt(Lane::size).sum();
    }
}
