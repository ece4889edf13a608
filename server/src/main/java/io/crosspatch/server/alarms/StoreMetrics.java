package io.crosspatch.server.alarms;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.store.Store;
import io.crosspatch.server.gateway.RoomPart;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.function.ToDoubleFunction;

/** The metrics of the store's queue, and the number of alarms. */
@Singleton
class StoreMetrics implements RoomPart {
    StoreMetrics(MeterRegistry registry, Store store, Alarms alarms) {
        Gauge.builder("crosspatch.alarms", () -> alarms.standing().size()).register(registry);
        Gauge.builder("crosspatch.store.up", () -> store.figures().up() ? 1 : 0).register(registry);
        Gauge.builder("crosspatch.store.waiting", () -> store.figures().waiting())
                .register(registry);
        Gauge.builder("crosspatch.store.bulk.bytes", () -> store.figures().bulkOctets())
                .register(registry);
        count(registry, store, "written", Store.Figures::written);
        count(registry, store, "shed", Store.Figures::shed);
        count(registry, store, "rejected", Store.Figures::rejected);
    }

    private static void count(
            MeterRegistry registry, Store store, String outcome, ToDoubleFunction<Store.Figures> figure) {
        FunctionCounter.builder("crosspatch.store.changes", store, same -> figure.applyAsDouble(same.figures()))
                .tag("outcome", outcome)
                .register(registry);
    }
}
