package io.crosspatch.server.dispatch;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.dispatch.Dispatch;
import io.crosspatch.control.dispatch.WebhookStatus;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.store.Store;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.gateway.RoomPart;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.Priority;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Runs dispatch, with metrics for each webhook. It is told last, so that it hears what the other parts say as they stop. */
@Singleton
@Priority(-1_000)
class DispatchPart implements RoomPart {
    private final CamelContext camel;
    private final Store store;
    private final Alarms alarms;
    private final InstantSource clock;
    private final MeterRegistry registry;
    private final Map<String, List<Meter>> meters = new HashMap<>();
    private volatile @Nullable Dispatch dispatch;

    DispatchPart(CamelContext camel, Store store, Alarms alarms, InstantSource clock, MeterRegistry registry) {
        this.camel = camel;
        this.store = store;
        this.alarms = alarms;
        this.clock = clock;
        this.registry = registry;
    }

    Dispatch dispatch() {
        Dispatch running = dispatch;
        if (running == null) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the gateway is starting");
        }
        return running;
    }

    @Override
    public synchronized void configure(Configuration configuration) {
        if (dispatch == null) {
            dispatch = new Dispatch(camel, store, alarms, clock);
        }
        dispatch()
                .configure(configuration.room().dispatch(), configuration.room().agencies());
        meters.forEach((name, its) -> {
            if (dispatch().webhook(name).isEmpty()) {
                its.forEach(registry::remove);
            }
        });
        meters.keySet().removeIf(name -> dispatch().webhook(name).isEmpty());
        dispatch().webhooks().forEach(webhook -> meters.computeIfAbsent(webhook.name(), this::measure));
    }

    @Override
    public void storeOpened() {
        dispatch().restore();
    }

    @Override
    public void stop() {
        if (dispatch != null) {
            dispatch.close();
        }
    }

    private List<Meter> measure(String name) {
        return List.of(
                Gauge.builder("crosspatch.webhook.waiting", () -> figure(name, WebhookStatus::waiting))
                        .tag("webhook", name)
                        .register(registry),
                count("crosspatch.webhook.delivered", name, WebhookStatus::delivered),
                count("crosspatch.webhook.failures", name, WebhookStatus::failures),
                count("crosspatch.webhook.dropped", name, WebhookStatus::dropped));
    }

    private Meter count(String metric, String name, ToDoubleFunction<WebhookStatus> which) {
        return FunctionCounter.builder(metric, this, part -> part.figure(name, which))
                .tag("webhook", name)
                .register(registry);
    }

    private double figure(String name, ToDoubleFunction<WebhookStatus> which) {
        return dispatch().webhook(name).map(which::applyAsDouble).orElse(0.0);
    }
}
