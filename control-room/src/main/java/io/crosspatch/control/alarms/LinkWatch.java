package io.crosspatch.control.alarms;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Owners;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Raises an alarm for each system or leg that stays down. It is shown their states every second, on one thread. */
public final class LinkWatch {
    private static final Duration DOWN_FOR = Duration.ofSeconds(10);

    /** A link that is up for less than this is still in the same outage. */
    private static final Duration UP_FOR = Duration.ofSeconds(3);

    /** Past this many, one alarm stands for a system's legs: thousands would bury every other. */
    private static final int MOST_LEG_ALARMS = 20;

    /** A system, or with an address one of its legs. */
    public record Link(String system, @Nullable String address, Owners owners, Status status) {
        String key() {
            return address == null ? "system/" + system : "leg/" + system + "/" + address;
        }

        String trouble() {
            return (address == null ? "System '" + system + "'" : "Leg " + system + "/" + address) + " is down: "
                    + status.detail();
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
        Map<String, List<Link>> overdue = new LinkedHashMap<>();
        for (Link link : links) {
            if (link.status().up() && outages.isEmpty()) {
                continue;
            }
            // One alarm for a system says it all.
            Outage outage = link.address() != null && systemsDown.contains(link.system()) ? null : outageOf(link, now);
            if (outage != null) {
                current.put(link.key(), outage);
                if (!outage.since().plus(DOWN_FOR).isAfter(outage.lastDown())) {
                    overdue.computeIfAbsent(link.system(), system -> new ArrayList<>())
                            .add(new Link(link.system(), link.address(), link.owners(), Status.down(outage.reason())));
                }
            }
        }
        outages = current;
        alarms.set(overdue.values().stream().flatMap(LinkWatch::conditionsOf).toList());
    }

    /** The links are those of one system, which all have its owners. */
    private static Stream<Alarms.Condition> conditionsOf(List<Link> down) {
        if (down.size() <= MOST_LEG_ALARMS) {
            return down.stream().map(link -> new Alarms.Condition(link.key(), link.trouble(), link.owners()));
        }
        Link last = down.get(down.size() - 1);
        long legs = down.stream().filter(link -> link.address() != null).count();
        return Stream.of(new Alarms.Condition(
                "legs/" + last.system(),
                legs + " legs of system '" + last.system() + "' are down. " + last.trouble(),
                last.owners()));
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
