package io.crosspatch.control.news;

import io.crosspatch.core.identity.Owners;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is wrong now, and needs a technician. Safe on any thread, and never blocks. */
public final class Alarms {
    private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** The key names the condition, such as {@code store} or {@code system/county}. */
    public record Alarm(String key, String text, Instant since, Set<String> agencies) implements Bulletin.Subject {}

    /** What should be an alarm now. */
    public record Condition(String key, String text, Owners owners) {}

    /** The alarms of one source, which says each time, and on one thread, all that is wrong. */
    public final class Group {
        private Set<String> raised = Set.of();

        /** Raises these, and clears the group's others. */
        public void set(Collection<Condition> conditions) {
            Set<String> keys = conditions.stream().map(Condition::key).collect(Collectors.toSet());
            raised.stream().filter(key -> !keys.contains(key)).forEach(Alarms.this::clear);
            conditions.forEach(condition -> raise(condition.key(), condition.text(), condition.owners()));
            raised = keys;
        }
    }

    private final Map<String, Alarm> standing = new TreeMap<>();
    private final Bulletins bulletins;
    private final InstantSource clock;

    public Alarms(Bulletins bulletins, InstantSource clock) {
        this.bulletins = bulletins;
        this.clock = clock;
    }

    /** An alarm that stands already only takes the new text. */
    public synchronized void raise(String key, String text, Owners owners) {
        Alarm before = standing.get(key);
        Alarm alarm =
                new Alarm(key, printable(text), before == null ? clock.instant() : before.since(), owners.agencies());
        standing.put(key, alarm);
        if (before == null) {
            LOG.warn("ALARM {}: {}", key, alarm.text());
            publish(Topic.ALARM_RAISED, alarm);
        }
    }

    public synchronized void clear(String key) {
        Alarm alarm = standing.remove(key);
        if (alarm != null) {
            LOG.info("Alarm {} has cleared", key);
            publish(Topic.ALARM_CLEARED, alarm);
        }
    }

    public synchronized List<Alarm> standing() {
        return List.copyOf(standing.values());
    }

    public Group group() {
        return new Group();
    }

    /** Subscribes to every bulletin, beginning with the alarms that stand already. Gives the way to unsubscribe. */
    public synchronized Runnable follow(Consumer<Bulletin> subscriber) {
        standing.values().forEach(alarm -> subscriber.accept(bulletin(Topic.ALARM_RAISED, alarm)));
        return bulletins.subscribe(subscriber);
    }

    private void publish(Topic topic, Alarm alarm) {
        bulletins.publish(bulletin(topic, alarm));
    }

    private Bulletin bulletin(Topic topic, Alarm alarm) {
        return new Bulletin(topic, clock.instant(), new Owners(alarm.agencies()), alarm);
    }

    /** A reason may come from a peer, who must not be able to forge a line of the log. */
    private static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("?");
    }
}
