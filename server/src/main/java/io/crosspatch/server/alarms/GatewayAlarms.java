package io.crosspatch.server.alarms;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.Threads;
import io.crosspatch.control.alarms.ClockWatch;
import io.crosspatch.control.alarms.LinkWatch;
import io.crosspatch.control.alarms.RecentFaults;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.gateway.FaultRelay;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Shows the gateway's links and faults to those who make alarms of them. */
@Singleton
class GatewayAlarms implements RoomPart {
    /** For each so many legs they are looked at a second less often, which keeps the cost level. */
    private static final int LEGS_PER_SECOND = 5_000;

    private final InService service;
    private final RecentFaults faults;
    private final LinkWatch links;
    private final ClockWatch clock;
    private volatile Map<String, Owners> owners = Map.of();
    private volatile Runnable stopReviews = () -> {};
    private long reviews;

    GatewayAlarms(InService service, FaultRelay relay, Alarms alarms, Clocks clocks) {
        this.service = service;
        this.faults = new RecentFaults(alarms, clocks);
        this.links = new LinkWatch(alarms, clocks.steady());
        this.clock = new ClockWatch(alarms, clocks);
        relay.add(faults);
    }

    RecentFaults faults() {
        return faults;
    }

    @Override
    public void configure(Configuration configuration) {
        owners = configuration.systems().stream()
                .collect(Collectors.toMap(system -> system.id().name(), Configuration.SystemEntry::owners));
        faults.configure(owners, !configuration.room().agencies().names().isEmpty());
    }

    @Override
    public void gatewayStarted(Gateway gateway) {
        faults.gatewayStarted();
        stopReviews = Threads.every(
                Duration.ofSeconds(1), "alarms", () -> service.running().ifPresent(this::review));
    }

    @Override
    public void stop() {
        stopReviews.run();
    }

    private void review(Gateway gateway) {
        faults.review();
        clock.review();
        if (reviews++ % (1 + gateway.legs().size() / LEGS_PER_SECOND) == 0) {
            reviewLinks(gateway);
        }
    }

    private void reviewLinks(Gateway gateway) {
        Map<String, Owners> known = owners;
        List<LinkWatch.Link> all = new ArrayList<>();
        gateway.systems().forEach((system, status) -> {
            Owners its = known.get(system.name());
            if (its != null) {
                all.add(new LinkWatch.Link(system.name(), null, its, status.get()));
            }
        });
        gateway.legs().forEach((leg, status) -> {
            Owners its = known.get(leg.system().name());
            if (its != null) {
                all.add(new LinkWatch.Link(leg.system().name(), leg.address(), its, status.get()));
            }
        });
        links.review(all);
    }
}
