package io.crosspatch.server.config;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.adapter.Technology;
import io.crosspatch.core.call.Limit;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Survey;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.server.config.Configuration.PortRange;
import io.crosspatch.server.config.Configuration.SystemEntry;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.NetworkLoop;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the top level and the systems, and gathers every mistake in the file. */
final class ConfigurationReader {
    private static final Pattern RANGE = Pattern.compile("(\\d{4,5}) *[-\u2013] *(\\d{4,5})");

    private static final Setting<InetSocketAddress> HTTP =
            new Setting<>("http", "an IP address and a port", "127.0.0.1:8080", text -> Addresses.parse(text, 8080));
    private static final Setting<Integer> CAPACITY = Setting.integer(Limit.CALLS.setting(), 1_000, 1, 100_000);
    private static final Setting<Integer> TRANSCODING_CAPACITY =
            Setting.integer(Limit.TRANSCODING.setting(), 150, 1, 100_000);
    private static final int TRANSCODED_CALLS_PER_PROCESSOR = 60;
    private static final Setting<PortRange> MEDIA_PORTS = new Setting<>(
            "media-ports",
            "a range of at least 8 ports between 1024 and 65535",
            "20000-29999",
            ConfigurationReader::portRange);
    private static final Setting<Technology<NetworkLoop>> KIND =
            Setting.choice("kind", Technologies.ALL.get(0), Technologies.ALL, Technology::kind);

    private final Path file;
    private final List<Problem> problems = new ArrayList<>();
    /** Empty for a system whose kind is unknown, so that its legs raise no further complaints. */
    private final Map<String, Optional<SystemEntry<?>>> systems = new LinkedHashMap<>();

    ConfigurationReader(Path file) {
        this.file = file;
    }

    Configuration read(boolean verifyKeys) throws ConfigurationException {
        return read(YamlTree.read(file), Survey.NONE, verifyKeys);
    }

    Configuration read(Node document, Survey survey, boolean verifyKeys) throws ConfigurationException {
        Section top = new Section(
                "the file", 1, document, problems, text -> locate(text).toString(), survey);
        Agencies agencies = Agencies.read(top);
        top.named("systems", "system").forEach((name, system) -> readSystem(name, system, agencies));
        if (systems.isEmpty() && problems.isEmpty()) {
            top.reject(
                    "systems",
                    "the file has no systems",
                    "add a 'systems:' section; deploy/examples has files to start from");
        }
        EncryptionReader encryption = new EncryptionReader(
                systems.values().stream().flatMap(Optional::stream).toList());
        Map<String, Configuration.PatchEntry> patches = new PatchReader(systems, encryption, agencies).read(top);
        PriorityTable priorities = new PriorityReader().read(top);
        List<User> roster = new RosterReader(systems, priorities.participantTypes(), agencies).read(top);
        Configuration configuration = new Configuration(
                file.toAbsolutePath(),
                top.get(HTTP),
                top.get(MEDIA_PORTS),
                top.optional(path("capture", "traffic.pcap")).orElse(null),
                readVocoders(top.section("vocoders")),
                systems.values().stream().flatMap(Optional::stream).toList(),
                patches,
                roster,
                priorities,
                readCapacity(top),
                KeysReader.read(top, this::path),
                RulesReader.unlisted(top, encryption),
                RoomSettings.read(top, file, agencies),
                Wording.of(document));
        top.rejectUnknownKeys();
        if (verifyKeys && problems.isEmpty()) {
            KeysReader.verify(top, configuration.keys());
            configuration.room().access().verify(top);
            configuration.room().store().verify(top);
            configuration.room().dispatch().verify(top);
        }
        if (!problems.isEmpty()) {
            throw new ConfigurationException(file, problems);
        }
        return configuration;
    }

    private void readSystem(String name, Section settings, Agencies agencies) {
        Technology<NetworkLoop> technology = settings.required(KIND);
        if (!settings.isSound()) {
            systems.put(name, Optional.empty());
            return;
        }
        SystemId id = new SystemId(name, technology.kind());
        SystemEntry<?> system = entry(id, technology.read(id, settings), agencies.readOwners(settings));
        settings.rejectUnknownKeys();
        if (settings.isSound()) {
            systems.values().forEach(earlier -> earlier.ifPresent(other -> checkApart(system, other, settings)));
        }
        systems.put(name, Optional.of(system));
    }

    private static <G extends GroupPlan> SystemEntry<G> entry(
            SystemId id, SystemPlan<NetworkLoop, G> plan, Owners owners) {
        return new SystemEntry<>(id, plan, owners, new ArrayList<>());
    }

    private static void checkApart(SystemEntry<?> system, SystemEntry<?> other, Section settings) {
        if (system.plan().peerKey().equals(other.plan().peerKey())) {
            settings.reject(
                    "systems '" + other.id() + "' and '" + system.id() + "' both have "
                            + system.plan().peerKey(),
                    "describe each peer once, and give it as many legs as it needs");
        }
        if (system.plan().naming() instanceof Naming.Pool pool
                && other.plan().naming() instanceof Naming.Pool otherPool
                && pool.overlaps(otherPool)
                && !pool.equals(otherPool)) {
            settings.reject(
                    "the ID pools of '" + other.id() + "' and '" + system.id()
                            + "' overlap, so two talkers could share an ID",
                    "give both the same pool, or pools that are apart");
        }
    }

    private static Capacity readCapacity(Section top) {
        return new Capacity(
                top.get(CAPACITY),
                top.optional(TRANSCODING_CAPACITY)
                        .orElse(TRANSCODED_CALLS_PER_PROCESSOR
                                * Runtime.getRuntime().availableProcessors()));
    }

    private Map<Codec, Path> readVocoders(Section section) {
        Map<Codec, Path> libraries = new EnumMap<>(Codec.class);
        for (Codec codec : Codec.VOCODERS) {
            section.optional(path(codec.label(), "/opt/vendor/libvocoder.so")).ifPresent(library -> {
                libraries.put(codec, library);
                if (!Files.isRegularFile(library)) {
                    section.reject(codec.label(), "there is no library at " + library, "correct the path");
                }
            });
        }
        section.rejectUnknownKeys();
        return libraries;
    }

    /** A relative path starts at the configuration's own folder. */
    private Setting<Path> path(String key, String example) {
        return new Setting<>(key, "the path of a file", example, this::locate);
    }

    private Path locate(String path) {
        return file.toAbsolutePath().resolveSibling(path);
    }

    private static PortRange portRange(String text) {
        Matcher range = RANGE.matcher(text);
        Setting.require(range.matches());
        PortRange ports = new PortRange(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
        Setting.require(ports.lowest() >= 1024 && ports.highest() - ports.lowest() >= 7 && ports.highest() <= 65_535);
        return ports;
    }
}
