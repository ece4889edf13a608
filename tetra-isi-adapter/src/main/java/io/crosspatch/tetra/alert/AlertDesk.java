package io.crosspatch.tetra.alert;

import io.crosspatch.core.call.Location;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.tetra.config.TetraSystem;
import io.crosspatch.tetra.wire.LipReport;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.MalformedException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one system's short data, and finds the group that an emergency concerns. Radios often send their status to a
 * dispatcher and their position to a server, so the address may not say. Safe on any thread; the lock covers a few map
 * operations.
 */
public final class AlertDesk {
    private static final int MOST_RADIOS = 20_000;
    private static final long FIX_LIFE_MS = 5 * 60_000;

    private static final class Radio {
        @Nullable
        GroupAlerts lastGroup;

        @Nullable
        GroupAlerts inDistressOn;

        @Nullable
        Location location;

        long locatedMs;
    }

    final TetraSystem system;

    private final Scheduler clock;
    final Faults faults;
    private final Map<Tsi, GroupAlerts> groups = new LinkedHashMap<>();
    private final Map<Tsi, Radio> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);

    public AlertDesk(TetraSystem system, Scheduler clock, Faults faults) {
        this.system = system;
        this.clock = clock;
        this.faults = faults;
    }

    /** Gives whether it was an emergency, its end or a position. Anything else is counted and dropped. */
    public boolean receive(Tsi from, Tsi to, ShortData.Content content) {
        try {
            Optional<LipReport> report =
                    content instanceof ShortData.Message message ? LipReport.in(message) : Optional.empty();
            if (report.isPresent()) {
                locate(from, to, report.get());
                return true;
            }
        } catch (MalformedException e) {
            faults.report(Fault.MALFORMED_BODY, "short data from " + from + ": " + e.getMessage());
            return false;
        }
        if (content.equals(ShortData.Status.EMERGENCY)) {
            return raise(from, to);
        } else if (content.equals(system.cancelStatus())) {
            groupFor(from, to).ifPresent(group -> group.post(() -> group.cancel(from)));
            return true;
        }
        faults.report(Fault.REFUSED_REQUEST, "short data from " + from + " to " + to + " is no emergency or position");
        return false;
    }

    synchronized void add(GroupAlerts group) {
        groups.put(group.id, group);
    }

    synchronized void remove(GroupAlerts group) {
        groups.remove(group.id, group);
    }

    synchronized void heard(Tsi radio, GroupAlerts group) {
        radio(radio).lastGroup = group;
    }

    synchronized void setInDistress(Tsi radio, @Nullable GroupAlerts group) {
        radio(radio).inDistressOn = group;
    }

    /** Null unless the radio has reported its position in the last five minutes. */
    synchronized @Nullable Location locationOf(Tsi id) {
        Radio radio = radio(id);
        return clock.nowMs() - radio.locatedMs < FIX_LIFE_MS ? radio.location : null;
    }

    private synchronized boolean raise(Tsi from, Tsi to) {
        Optional<GroupAlerts> group = groupFor(from, to);
        group.ifPresentOrElse(
                found -> {
                    // Now, so that a position that follows at once goes the same way.
                    setInDistress(from, found);
                    found.post(() -> found.raise(from));
                },
                () -> faults.report(
                        Fault.REFUSED_REQUEST,
                        "EMERGENCY from " + from + ", but system " + system.id() + " is in no patch"));
        return group.isPresent();
    }

    /** An old fix is better than none for a radio in trouble, but is not kept for an emergency that may come. */
    private synchronized void locate(Tsi from, Tsi to, LipReport report) {
        Radio radio = radio(from);
        GroupAlerts inDistressOn = radio.inDistressOn;
        if (report.recent() || report.emergency() || inDistressOn != null) {
            radio.location = new Location(report.latitude(), report.longitude());
            radio.locatedMs = clock.nowMs();
        }
        if (inDistressOn == null && report.emergency()) {
            raise(from, to);
        } else if (inDistressOn != null) {
            inDistressOn.post(() -> inDistressOn.moved(from));
        }
    }

    /** The group addressed, or the one that has the radio's emergency, or where it last talked, or the first. */
    private synchronized Optional<GroupAlerts> groupFor(Tsi from, Tsi to) {
        Radio radio = radio(from);
        return Stream.of(groups.get(to), radio.inDistressOn, radio.lastGroup)
                .filter(group -> group != null && group.equals(groups.get(group.id)))
                .findFirst()
                .or(() -> groups.values().stream().findFirst());
    }

    private Radio radio(Tsi id) {
        Radio radio = leastRecentFirst.computeIfAbsent(id, unknown -> new Radio());
        if (leastRecentFirst.size() > MOST_RADIOS) {
            leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
        }
        return radio;
    }
}
