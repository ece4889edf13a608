package io.crosspatch.server.gateway;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Limit;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.transport.capture.PcapWriter;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The gateway's Prometheus metrics. Labels come from the configuration and the operator alone, so no peer can multiply them. */
final class Metrics {
    private record Standing(String patch, Notice.Distress.Kind kind, Talker initiator) {}

    private final MeterRegistry registry;
    private final Map<Fault, Counter> faults = new EnumMap<>(Fault.class);
    private final Set<String> patchesInCall = ConcurrentHashMap.newKeySet();
    private final Set<Standing> distresses = ConcurrentHashMap.newKeySet();
    private final MultiGauge systemsUp;
    private final Map<LegId, Gauge> legsUp = new HashMap<>();
    private volatile Set<String> configured = Set.of();

    Metrics(MeterRegistry registry) {
        this.registry = registry;
        this.systemsUp = MultiGauge.builder("crosspatch.system.up").register(registry);
        for (Fault fault : Fault.values()) {
            faults.put(fault, registry.counter("crosspatch.faults", "kind", label(fault)));
        }
        registry.gauge("crosspatch.calls.active", patchesInCall, Set::size);
        for (Notice.Distress.Kind kind : Notice.Distress.Kind.values()) {
            Gauge.builder(
                            "crosspatch.emergencies",
                            () -> distresses.stream()
                                    .filter(standing -> standing.kind() == kind)
                                    .count())
                    .tag("kind", label(kind))
                    .register(registry);
        }
    }

    /** Any other patch is labelled by its kind. */
    void labelPatches(Set<String> names) {
        configured = new HashSet<>(names);
    }

    void watch(Gateway gateway) {
        for (Holding holding : Holding.values()) {
            Gauge.builder("crosspatch.open", () -> gateway.count(holding))
                    .tag("kind", label(holding))
                    .register(registry);
        }
        for (Limit limit : Limit.values()) {
            Gauge.builder(
                            "crosspatch.capacity",
                            () -> gateway.configuration().capacity().of(limit))
                    .tag("limit", label(limit))
                    .register(registry);
            Gauge.builder(
                            "crosspatch.capacity.used",
                            () -> gateway.capacityInUse().of(limit))
                    .tag("limit", label(limit))
                    .register(registry);
        }
        gateway.whenChanged(() -> {
            systemsUp.register(gateway.systems().keySet().stream()
                    .<MultiGauge.Row<?>>map(system -> up(() -> gateway.systems().get(system), "system", system.name()))
                    .toList());
            watchLegs(gateway);
        });
    }

    void watch(PcapWriter capture) {
        FunctionCounter.builder("crosspatch.capture.lost", capture, writer ->
                        (double) (writer.dropped() + writer.writeErrors()))
                .register(registry);
    }

    void count(Fault fault) {
        Objects.requireNonNull(faults.get(fault)).increment();
    }

    void count(Logged report) {
        String patch = configured.contains(report.patch().name())
                ? report.patch().name()
                : switch (report.patch().kind()) {
                    case PATCH -> "made in service";
                    case REGROUP -> "regroup";
                    case PRIVATE_CALL -> "private";
                };
        if (report.notice() instanceof Notice.CallBegan) {
            patchesInCall.add(report.patch().name());
            registry.counter("crosspatch.calls", "patch", patch).increment();
        } else if (report.notice() instanceof Notice.CallEnded) {
            patchesInCall.remove(report.patch().name());
        } else if (report.notice() instanceof Notice.NoCapacity lack) {
            String outcome = lack.preempted() ? "preempted" : "refused";
            registry.counter(
                            "crosspatch.calls.preempted",
                            "patch",
                            patch,
                            "limit",
                            label(lack.limit()),
                            "outcome",
                            outcome)
                    .increment();
        } else if (report.notice() instanceof Notice.Distress distress) {
            count(report.patch().name(), distress);
        } else if (report.notice() instanceof Notice.OverRecord over) {
            String source = over.over().leg().system().name();
            String outcome = over.hadFloor() ? "relayed" : "refused";
            registry.counter("crosspatch.overs", "patch", patch, "system", source, "outcome", outcome)
                    .increment();
            registry.counter("crosspatch.talk.seconds", "patch", patch, "system", source)
                    .increment(over.talkedMs() / 1000.0);
            for (Notice.Reception reception : over.receptions()) {
                String system = reception.leg().system().name();
                registry.counter(
                                "crosspatch.receptions",
                                "patch",
                                patch,
                                "system",
                                system,
                                "heard",
                                label(reception.heard()))
                        .increment();
            }
        }
    }

    /** Only the legs that have come or gone are touched, for there may be tens of thousands. */
    private void watchLegs(Gateway gateway) {
        Set<LegId> legs = gateway.legs().keySet();
        legsUp.keySet().stream()
                .filter(leg -> !legs.contains(leg))
                .toList()
                .forEach(gone -> registry.remove(Objects.requireNonNull(legsUp.remove(gone))));
        for (LegId id : legs) {
            legsUp.computeIfAbsent(
                    id,
                    leg -> Gauge.builder(
                                    "crosspatch.leg.up",
                                    () -> isUp(gateway.legs().get(leg)))
                            .tags("system", leg.system().name(), "group", leg.address())
                            .register(registry));
        }
    }

    private void count(String patch, Notice.Distress distress) {
        Standing standing = new Standing(patch, distress.kind(), distress.initiator());
        if (distress.ending() == null) {
            distresses.add(standing);
        } else {
            distresses.remove(standing);
        }
    }

    /** It looks its link up afresh, since a reload may put another in its place. */
    private static MultiGauge.Row<?> up(Supplier<@Nullable Supplier<Status>> link, String... tags) {
        return MultiGauge.Row.of(Tags.of(tags), () -> isUp(link.get()));
    }

    private static int isUp(@Nullable Supplier<Status> status) {
        return status != null && status.get().up() ? 1 : 0;
    }

    private static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
