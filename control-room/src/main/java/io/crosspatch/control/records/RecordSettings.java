package io.crosspatch.control.records;

import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.security.Secret;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is recorded, and for how long.
 *
 * @param key the name in the key store of the key that seals protected audio
 * @param packetOctets the memory for recent packets
 */
public record RecordSettings(Audio audio, @Nullable String key, Limit log, Limit recordings, long packetOctets) {
    private static final Pattern AGE = Pattern.compile("(\\d{1,5}) ?(h|d|days?)");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?([mgt])b");

    /** The two lists of patches are the exceptions to {@code usually}. */
    public record Audio(boolean usually, boolean ofPrivateCalls, Set<String> of, Set<String> notOf) {
        public boolean isKeptOf(String patch, PatchLabel.Kind kind) {
            return kind == PatchLabel.Kind.PRIVATE_CALL
                    ? ofPrivateCalls
                    : !notOf.contains(patch) && (usually || of.contains(patch));
        }
    }

    public record Limit(Duration age, long octets) {}

    public static RecordSettings read(Section top) {
        Section records = top.section("records");
        RecordSettings settings = new RecordSettings(
                readAudio(records),
                readKey(top, records),
                new Limit(records.get(age("keep", "90d")), records.get(size("size", "1GB", "1MB", "100TB"))),
                new Limit(
                        records.get(age("keep-audio", "30d")), records.get(size("audio-size", "5GB", "1MB", "100TB"))),
                records.get(size("packet-memory", "16MB", "0MB", "1GB")));
        records.rejectUnknownKeys();
        return settings;
    }

    /** The memory is allocated once, so a reload cannot change it. */
    public RecordSettings withPacketMemoryOf(RecordSettings inForce) {
        return new RecordSettings(audio, key, log, recordings, inForce.packetOctets);
    }

    public boolean keepsAudioOf(PatchLabel patch) {
        return audio.isKeptOf(patch.name(), patch.kind());
    }

    private static Audio readAudio(Section records) {
        boolean usually = records.get(Setting.flag("audio", false));
        Audio audio = new Audio(
                usually,
                records.get(Setting.flag("private-audio", usually)),
                Set.copyOf(records.list(Setting.text("audio-of", "the name of a patch", "fireground"))),
                Set.copyOf(records.list(Setting.text("no-audio-of", "the name of a patch", "tactical"))));
        audio.of().stream()
                .filter(audio.notOf()::contains)
                .forEach(patch -> records.reject(
                        "no-audio-of", "'" + patch + "' is in 'audio-of' too", "remove it from one of the lists"));
        return audio;
    }

    private static @Nullable String readKey(Section top, Section records) {
        String key = records.optional(Setting.text("key", "the name of a key", "recordings"))
                .orElse(null);
        if (key != null && Secret.looksLikeOne(key)) {
            records.reject(
                    "key",
                    "'key' looks like a key itself",
                    "add it with 'crosspatch keys add', and write its name here");
        } else if (key != null && !top.has("keys")) {
            records.reject(
                    "key",
                    "'key' needs keys, and the file names no key store",
                    "add 'keys:' with 'store' and 'password-file'; see docs/security.md");
        }
        return key;
    }

    private static Setting<Duration> age(String key, String example) {
        return new Setting<>(key, "a time of at least 1h (units: h, d)", example, text -> {
            Matcher age = AGE.matcher(text.toLowerCase(Locale.ROOT));
            Setting.require(age.matches() && Long.parseLong(age.group(1)) > 0);
            return Duration.ofHours(Long.parseLong(age.group(1)) * (age.group(2).equals("h") ? 1 : 24));
        });
    }

    private static Setting<Long> size(String key, String example, String min, String max) {
        return new Setting<>(key, "a size from " + min + " to " + max + " (units: MB, GB, TB)", example, text -> {
            long octets = text.equals("0") ? 0 : octets(text);
            Setting.require(octets >= octets(min) && octets <= octets(max));
            return octets;
        });
    }

    private static long octets(String text) {
        Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        Setting.require(size.matches());
        return Math.round(Double.parseDouble(size.group(1)) * Math.pow(1000, 2 + "mgt".indexOf(size.group(2))));
    }
}
