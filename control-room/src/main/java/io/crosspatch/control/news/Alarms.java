package io.crosspatch.control.news;

import io.crosspatch.core.identity.Owners;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is wrong now, and needs a technician. Safe on any thread, and never blocks. */
public final class Alarms {
    private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);

    /** The key names the condition, such as {@code store} or {@code system/county}. */
    public record Alarm(String key, String text, Instant since, Set<String> agencies) implements Bulletin.Subject {}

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
        Alarm alarm = new Alarm(key, text, before == null ? clock.instant() : before.since(), owners.agencies());
        standing.put(key, alarm);
        if (before == null) {
            LOG.warn("ALARM {}: {}", key, text);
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

    private void publish(Topic topic, Alarm alarm) {
        bulletins.publish(new Bulletin(topic, clock.instant(), new Owners(alarm.agencies()), alarm));
    }
}
