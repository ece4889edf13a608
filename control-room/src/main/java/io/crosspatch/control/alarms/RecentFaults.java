package io.crosspatch.control.alarms;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.identity.Owners;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The latest refusals and drops, and the alarms for those that need a technician. A flood of one kind pushes out no
 * other. A detail may name a peer or a talker, so an agency gets it only where it is about a system of its own.
 */
public final class RecentFaults implements Faults {
    private static final int MOST_OF_A_KIND = 25;
    private static final int LONGEST_DETAIL = 400;
    private static final Pattern SUBJECT = Pattern.compile("\\b(?:on|for|with|from) ([^\\s/:,;]+)");
    private static final String WITHHELD = "only staff of the whole gateway may see the detail";

    /** The faults that raise an alarm, and how long each must stay away for it to clear. */
    private static final Map<Fault, Duration> QUIET_FOR = Map.of(
            Fault.BAD_KEY, Duration.ofMinutes(5),
            Fault.STUCK_CARRIER, Duration.ofMinutes(1),
            Fault.NO_CAPACITY, Duration.ofMinutes(1),
            Fault.NO_PORT, Duration.ofMinutes(1),
            Fault.NO_IDENTITY, Duration.ofMinutes(5),
            Fault.OVERFLOW, Duration.ofMinutes(1),
            Fault.OVER_LIMIT, Duration.ofMinutes(1),
            Fault.INTERNAL, Duration.ofMinutes(10));

    /** One fault, however often it came. */
    public record Entry(Fault kind, String text, String detail, long count, Instant first, Instant last) {
        private Entry plus(Entry other) {
            return new Entry(
                    kind,
                    text,
                    detail,
                    count + other.count,
                    first.isBefore(other.first) ? first : other.first,
                    last.isAfter(other.last) ? last : other.last);
        }

        private Entry shifted(long ms) {
            return new Entry(kind, text, detail, count, first.plusMillis(ms), last.plusMillis(ms));
        }

        private Entry withDetail(String shown) {
            return new Entry(kind, text, shown, count, first, last);
        }
    }

    /** Each map is its own lock, and has the least recent first. */
    private final Map<Fault, Map<String, Entry>> kinds = new EnumMap<>(Fault.class);

    private final Alarms.Group alarms;
    /** The entries are kept in its steady time. */
    private final Clocks clocks;

    private volatile Map<String, Owners> systems = Map.of();
    private volatile boolean hasAgencies = true;
    private volatile List<Entry> lasting = List.of();

    public RecentFaults(Alarms alarms, Clocks clocks) {
        this.alarms = alarms.group();
        this.clocks = clocks;
        for (Fault fault : Fault.values()) {
            kinds.put(fault, new LinkedHashMap<>());
        }
    }

    public void configure(Map<String, Owners> ownersOfSystems, boolean agencies) {
        this.systems = Map.copyOf(ownersOfSystems);
        this.hasAgencies = agencies;
    }

    @Override
    public void report(Fault fault, String detail) {
        String kept = detail.substring(0, Math.min(detail.length(), LONGEST_DETAIL));
        Instant now = clocks.steady().instant();
        Map<String, Entry> entries = Objects.requireNonNull(kinds.get(fault));
        synchronized (entries) {
            Entry before = entries.remove(kept);
            entries.put(
                    kept,
                    before == null
                            ? new Entry(fault, "The gateway " + fault.words(), kept, 1, now, now)
                            : new Entry(fault, before.text(), kept, before.count() + 1, before.first(), now));
            if (entries.size() > MOST_OF_A_KIND) {
                entries.remove(entries.keySet().iterator().next());
            }
        }
    }

    /** A key store that would not open is reported once, and stays shut until a restart, so its alarm must stand. */
    public void gatewayStarted() {
        lasting = entries(Fault.BAD_KEY).stream()
                .filter(entry -> entry.detail().contains("then restart"))
                .toList();
    }

    /** Newest first. */
    public List<Entry> seenBy(Caller caller) {
        List<Entry> seen = new ArrayList<>();
        for (Fault fault : Fault.values()) {
            Entry withheld = null;
            for (Entry entry : entries(fault)) {
                Owners owners = ownersOf(systemOf(entry));
                if (caller.agency() == null || (!owners.isCommon() && caller.sees(owners))) {
                    seen.add(entry);
                } else if (owners.isCommon()) {
                    withheld = withheld == null ? entry.withDetail(WITHHELD) : withheld.plus(entry);
                }
            }
            Optional.ofNullable(withheld).ifPresent(seen::add);
        }
        seen.sort(Comparator.comparing(Entry::last).reversed());
        long offsetMs = clocks.offsetMs();
        return seen.stream().map(entry -> entry.shifted(offsetMs)).toList();
    }

    /** Raises and clears the alarms. It is called every second, on one thread. */
    public void review() {
        Instant now = clocks.steady().instant();
        Map<String, Alarms.Condition> conditions = new HashMap<>();
        QUIET_FOR.forEach((fault, quiet) -> entries(fault).stream()
                .filter(entry -> entry.last().plus(quiet).isAfter(now))
                .map(this::condition)
                .forEach(condition -> conditions.put(condition.key(), condition)));
        lasting.stream().map(this::condition).forEach(condition -> conditions.put(condition.key(), condition));
        alarms.set(conditions.values());
    }

    private Alarms.Condition condition(Entry entry) {
        String system = systemOf(entry);
        Owners owners = ownersOf(system);
        String key = entry.kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
        String detail = !hasAgencies || !owners.isCommon()
                ? ": " + entry.detail()
                : (system == null ? "" : ", on " + system) + ". The recent faults have the detail";
        return new Alarms.Condition(system == null ? key : key + "/" + system, entry.text() + detail, owners);
    }

    private List<Entry> entries(Fault fault) {
        Map<String, Entry> entries = Objects.requireNonNull(kinds.get(fault));
        synchronized (entries) {
            return List.copyOf(entries.values());
        }
    }

    /** Details name their system in such words as "on county/..." or "TLS with county:". */
    private @Nullable String systemOf(Entry entry) {
        Matcher subject = SUBJECT.matcher(entry.detail());
        return subject.find() && systems.containsKey(subject.group(1)) ? subject.group(1) : null;
    }

    private Owners ownersOf(@Nullable String system) {
        return system == null ? Owners.EVERYONE : systems.getOrDefault(system, Owners.EVERYONE);
    }
}
