package io.crosspatch.control.alarms;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Owners;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Raises an alarm for each system or leg that stays down. It is shown their states every second, on one thread. */
public final class LinkWatch {
    private static final Duration DOWN_FOR = Duration.ofSeconds(10);

    /** A link that is up for less than this is still in the same outage. */
    private static final Duration UP_FOR = Duration.ofSeconds(3);

    /** A system, or with an address one of its legs. */
    public record Link(String system, @Nullable String address, Owners owners, Status status) {
        String key() {
            return address == null ? "system/" + system : "leg/" + system + "/" + address;
        }
    }

    private record Outage(Instant since, Instant lastDown, String reason) {}

    private final Alarms.Group alarms;
    private final InstantSource clock;
    private Map<String, Outage> outages = Map.of();

    public LinkWatch(Alarms alarms, InstantSource clock) {
        this.alarms = alarms.group();
        this.clock = clock;
    }

    public void review(List<Link> links) {
        Instant now = clock.instant();
        List<String> systemsDown = links.stream()
                .filter(link -> link.address() == null && !link.status().up())
                .map(Link::system)
                .toList();
        Map<String, Outage> current = new HashMap<>();
        List<Alarms.Condition> conditions = new ArrayList<>();
        for (Link link : links) {
            // One alarm for a system says it all.
            Outage outage = link.address() != null && systemsDown.contains(link.system()) ? null : outageOf(link, now);
            if (outage != null) {
                current.put(link.key(), outage);
                if (!outage.since().plus(DOWN_FOR).isAfter(outage.lastDown())) {
                    String what = link.address() == null
                            ? "System '" + link.system() + "'"
                            : "Leg " + link.system() + "/" + link.address();
                    conditions.add(
                            new Alarms.Condition(link.key(), what + " is down: " + outage.reason(), link.owners()));
                }
            }
        }
        outages = current;
        alarms.set(conditions);
    }

    private @Nullable Outage outageOf(Link link, Instant now) {
        Outage before = outages.get(link.key());
        if (!link.status().up()) {
            return new Outage(
                    before == null ? now : before.since(), now, link.status().detail());
        }
        return before != null && now.isBefore(before.lastDown().plus(UP_FOR)) ? before : null;
    }
}
