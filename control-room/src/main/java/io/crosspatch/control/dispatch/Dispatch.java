package io.crosspatch.control.dispatch;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.Threads;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/** Sends emergencies, alarms and calls to the webhooks and to the agencies' own routes. */
public final class Dispatch implements AutoCloseable {

    /** What came of a trial event. */
    public record Trial(boolean delivered, @Nullable String error) {}

    record TrialSubject(String webhook) implements Bulletin.Subject {}

    /** It begins each event's ID, and tells this run's events in the outbox from those of earlier ones. */
    private final String run = "evt_" + UUID.randomUUID().toString().replace("-", "") + "_";

    private final AtomicLong events = new AtomicLong();
    private final Map<String, Webhook> webhooks = new ConcurrentSkipListMap<>();
    private final AgencyRoutes agencyRoutes;
    private final ProducerTemplate template;
    private final Outbox outbox;
    private final Alarms alarms;
    private final Alarms.Group webhookAlarms;
    private final InstantSource clock;
    private final Pace pace;
    private final List<Runnable> stops = new ArrayList<>();
    private volatile boolean wanted;

    /** Adds its routes to a running context. Nothing goes out until it is configured. */
    public Dispatch(CamelContext camel, Store store, Alarms alarms, InstantSource clock) {
        this(camel, store, alarms, clock, Pace.USUAL);
    }

    Dispatch(CamelContext camel, Store store, Alarms alarms, InstantSource clock, Pace pace) {
        this.outbox = new Outbox(store);
        this.alarms = alarms;
        this.webhookAlarms = alarms.group();
        this.clock = clock;
        this.pace = pace;
        this.agencyRoutes = new AgencyRoutes(alarms.group(), pace);
        this.template = camel.createProducerTemplate();
        try {
            camel.addRoutes(new NewsRoutes(this::toEvent, this::deliveriesOf, agencyRoutes::offer, clock));
        } catch (Exception e) {
            throw new IllegalStateException("the routes for dispatch did not start: " + e.getMessage(), e);
        }
    }

    /** At the start, and at each reload. A webhook that keeps its name keeps what waits for it. */
    public synchronized void configure(DispatchSettings settings, Agencies agencies) {
        Map<String, Webhook> gone = new HashMap<>(webhooks);
        for (WebhookSettings entry : settings.webhooks()) {
            Webhook webhook = Optional.ofNullable(gone.remove(entry.name()))
                    .orElseGet(() -> new Webhook(entry, outbox, this::attempt, clock, pace));
            webhook.configure(entry, agencies);
            webhooks.put(entry.name(), webhook);
        }
        webhooks.keySet().removeAll(gone.keySet());
        gone.values().forEach(Webhook::remove);
        agencyRoutes.configure(settings.routes(), agencies);
        wanted = !settings.webhooks().isEmpty() || !settings.routes().isEmpty();
        if (stops.isEmpty()) {
            stops.add(alarms.follow(this::take));
            stops.add(Threads.every(pace.unit(), "dispatch-review", this::review));
        }
    }

    /** Queues again what was not delivered before the last stop. It throws the store's refusal if that is away. */
    public synchronized void restore() {
        List<Outbox.Entry> entries = outbox.read();
        Map<Webhook, List<Event>> earlier = new HashMap<>();
        for (Outbox.Entry entry : entries) {
            Webhook webhook = webhooks.get(entry.webhook());
            if (webhook == null || !webhook.wants(entry.event())) {
                outbox.forget(entry.webhook(), entry.event());
            } else if (!entry.event().id().startsWith(run)) {
                earlier.computeIfAbsent(webhook, first -> new ArrayList<>()).add(entry.event());
            }
        }
        earlier.forEach(Webhook::restore);
    }

    public List<WebhookStatus> webhooks() {
        return webhooks.values().stream().map(Webhook::status).toList();
    }

    public Optional<WebhookStatus> webhook(String name) {
        return Optional.ofNullable(webhooks.get(name)).map(Webhook::status);
    }

    /** Posts one {@code webhook.test} event, once, and waits for the answer. */
    public Trial test(String name) {
        Webhook webhook = webhooks.get(name);
        if (webhook == null) {
            throw Refusal.notFound("webhook '" + name + "'");
        }
        Event event = Event.of(nextId(), "webhook.test", clock.instant(), Owners.EVERYONE, new TrialSubject(name));
        String error = attempt(webhook.receiver(), event).error();
        return new Trial(error == null, error);
    }

    @Override
    public synchronized void close() {
        stops.forEach(Runnable::run);
        webhooks.values().forEach(Webhook::stop);
        agencyRoutes.close();
    }

    private void take(Bulletin bulletin) {
        if (wanted && Topics.DISPATCHED.contains(bulletin.topic())) {
            template.sendBody(NewsRoutes.NEWS, bulletin);
        }
    }

    private Event toEvent(Bulletin bulletin) {
        return Event.of(nextId(), bulletin.topic().label(), bulletin.time(), bulletin.owners(), bulletin.subject());
    }

    private String nextId() {
        return run + events.incrementAndGet();
    }

    private List<NewsRoutes.Delivery> deliveriesOf(Event event) {
        return webhooks.values().stream()
                .filter(webhook -> webhook.wants(event))
                .map(webhook -> new NewsRoutes.Delivery(webhook, event))
                .toList();
    }

    private Outcome attempt(Receiver receiver, Event event) {
        try {
            Exchange exchange = template.send(
                    NewsRoutes.POST, empty -> empty.getIn().setBody(new NewsRoutes.Post(receiver, event)));
            Exception failure = exchange.getException();
            if (failure == null) {
                return exchange.getIn().getBody(Outcome.class);
            }
            return Outcome.failed(failure instanceof Unusable unusable ? unusable.words() : failure.toString());
        } catch (RuntimeException e) {
            return Outcome.failed(e.toString());
        }
    }

    private void review() {
        List<Alarms.Condition> conditions = new ArrayList<>();
        webhooks.forEach((name, webhook) -> webhook.alarm()
                .ifPresent(text -> conditions.add(new Alarms.Condition(
                        "webhook/" + name, text, webhook.settings().owners()))));
        webhookAlarms.set(conditions);
        agencyRoutes.review();
    }
}
