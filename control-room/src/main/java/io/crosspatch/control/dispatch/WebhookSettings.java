package io.crosspatch.control.dispatch;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.news.Topic;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Owners;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One receiver of events.
 *
 * @param caFile the certificates to trust in place of the system's
 * @param owners it gets what these agencies may see; with none, everything
 * @param keepFor how long an event is tried
 */
public record WebhookSettings(
        String name,
        URI url,
        Path secretFile,
        @Nullable Path caFile,
        Set<Topic> events,
        Owners owners,
        Duration timeout,
        Duration keepFor) {
    private static final String SECRET_FILE = "secret-file";
    private static final String CA_FILE = "ca-file";
    private static final int HIGHEST_PORT = 65_535;
    private static final Setting<String> URL =
            Setting.text("url", "an http or https address", "https://cad.example.org/crosspatch");
    private static final Setting<Set<Topic>> EVENTS =
            new Setting<>("events", Topics.ADVICE, "emergency.*, alarm.*, call.*", Topics::parse);
    private static final Setting<Long> TIMEOUT = Setting.millis("timeout", "10s", "1s", "1min");
    private static final Setting<Long> KEEP_FOR = Setting.millis("keep-for", "24h", "1min", "168h");

    static WebhookSettings read(String name, Section section, Agencies agencies) {
        URI url = readUrl(section);
        Set<Topic> events = EnumSet.noneOf(Topic.class);
        section.list(EVENTS).forEach(events::addAll);
        if (events.isEmpty() && section.has(EVENTS.key()) && section.isSound()) {
            section.reject(EVENTS.key(), "'events' is empty", "name some, or remove it for " + EVENTS.example());
        }
        WebhookSettings settings = new WebhookSettings(
                name,
                url,
                Path.of(section.required(section.file(SECRET_FILE, "webhook.secret"))),
                section.optional(section.file(CA_FILE, "ca.pem")).map(Path::of).orElse(null),
                events.isEmpty() ? EVENTS.exampleValue() : events,
                agencies.readOwners(section),
                Duration.ofMillis(section.get(TIMEOUT)),
                Duration.ofMillis(section.get(KEEP_FOR)));
        section.rejectUnknownKeys();
        return settings;
    }

    /** The URL without its query, in which some receivers want a key. */
    String shownUrl() {
        return url.toString().replaceFirst("\\?.*", "?...");
    }

    void verify(Section section) {
        try {
            Secret.read(secretFile);
        } catch (Unusable e) {
            e.noteAt(section, SECRET_FILE);
        }
        try {
            if (caFile != null) {
                Receiver.trusting(caFile);
            }
        } catch (Unusable e) {
            e.noteAt(section, CA_FILE);
        }
    }

    /** No message repeats the URL, in case it holds a key. */
    private static URI readUrl(Section section) {
        String cause = "'url' is not an http or https address";
        try {
            URI url = new URI(section.required(URL));
            if (url.getUserInfo() != null) {
                cause = "'url' has a user or a password in it, and the signature is what proves the sender";
            } else if (url.getHost() != null
                    && url.getPort() <= HIGHEST_PORT
                    && String.valueOf(url.getScheme()).matches("(?i)https?")) {
                return url;
            }
        } catch (URISyntaxException e) {
            cause += ": " + e.getReason();
        }
        section.reject(URL.key(), cause, "write one such as " + URL.example());
        return URI.create(URL.example());
    }
}
