package io.crosspatch.server.gateway;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.routes.LiveSystem;
import io.crosspatch.routes.Operations;
import io.crosspatch.routes.Patches;
import io.crosspatch.routes.Switchboard;
import io.crosspatch.routes.Tie;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.Configuration.LegEntry;
import io.crosspatch.server.config.Configuration.PatchEntry;
import io.crosspatch.server.config.Configuration.SystemEntry;
import io.crosspatch.server.config.Technologies;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.security.KeyRing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Every system and patch of a configuration, wired together and in service. */
public final class Gateway implements AutoCloseable {
    private static final long STOP_LIMIT_S = 2;

    /** Where a gateway's news goes. Only {@code notices} may block. */
    public record Observers(
            Consumer<Logged> notices, Faults faults, PacketTap packets, Predicate<PatchLabel> keepsAudio) {}

    private final Network network;
    private final Patches<NetworkLoop> patches;
    private final Map<String, LivePatch<NetworkLoop>> standing = new HashMap<>();
    private final Map<SystemId, Supplier<Status>> systems = new LinkedHashMap<>();
    private final Map<LegId, Supplier<Status>> legs = new LinkedHashMap<>();
    private @Nullable Regroups regroups;
    private boolean closed;

    private Gateway(Network network, Patches<NetworkLoop> patches) {
        this.network = network;
        this.patches = patches;
    }

    /** Returns once the gateway is listening. The Camel context must be running, and must outlive the gateway. */
    public static Gateway start(
            Configuration configuration, Directory directory, CamelContext camel, Observers observers)
            throws IOException {
        Vocoders vocoders = Vocoders.load(configuration.vocoders());
        Switchboard switchboard = switchboard(configuration, directory, camel, observers);
        PortPool ports = new PortPool(
                configuration.mediaPorts().lowest(), configuration.mediaPorts().highest());
        int threads = Runtime.getRuntime().availableProcessors();
        KeyRing keys = configuration.keys().openOrAlarm(observers.faults());
        Network network = new Network(threads, ports, observers.packets(), observers.faults(), keys);
        Gateway gateway = new Gateway(
                network,
                new Patches<>(
                        switchboard,
                        new PatchResources(network, vocoders, observers.keepsAudio()),
                        new Admission(configuration.capacity())));
        try {
            Rehearsal.run(switchboard, vocoders, network.nextLoop());
            gateway.open(configuration);
        } catch (IOException | RuntimeException e) {
            gateway.close();
            throw e;
        }
        return gateway;
    }

    /** Whether each system is answering. The suppliers are safe on any thread. */
    public Map<SystemId, Supplier<Status>> systems() {
        return Collections.unmodifiableMap(systems);
    }

    /** Whether each configured leg is registered or affiliated. */
    public Map<LegId, Supplier<Status>> legs() {
        return Collections.unmodifiableMap(legs);
    }

    public Regroups regroups() {
        return Objects.requireNonNull(regroups);
    }

    /** Every patch in service: those of groups, regroups and private calls. */
    public List<LivePatch<NetworkLoop>> patches() {
        return patches.all();
    }

    /** One of the configuration's patches. */
    public Optional<LivePatch<NetworkLoop>> patch(String name) {
        return Optional.ofNullable(standing.get(name));
    }

    /** Unkeys and releases every leg, withdraws from every system, and waits briefly for the peers to confirm. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            patches.close().orTimeout(STOP_LIMIT_S, TimeUnit.SECONDS).join();
        } finally {
            network.close();
        }
    }

    public static Directory directory(Configuration configuration, Faults faults) {
        Map<SystemId, Naming> namings = new HashMap<>();
        configuration
                .systems()
                .forEach(system -> namings.put(system.id(), system.plan().naming()));
        return new Directory(configuration.roster(), namings, faults);
    }

    private static Switchboard switchboard(
            Configuration configuration, Directory directory, CamelContext camel, Observers observers) {
        Consumer<Logged> notices = notice -> {
            if (!notice.patch().name().equals(Rehearsal.PATCH)) {
                observers.notices().accept(notice);
            }
        };

        return new Switchboard(
                camel, Technologies.kinds(), directory, configuration.priorities(), notices, observers.faults());
    }

    private void open(Configuration configuration) throws IOException {
        configuration
                .patches()
                .forEach((name, patch) ->
                        standing.put(name, patches.open(name, PatchLabel.Kind.PATCH, Owners.EVERYONE, patch.rules())));
        configuration.patches().forEach((name, patch) -> {
            if (patch.under() != null) {
                patches.tie(Tie.Kind.ANNOUNCEMENT, standing(patch.under()), standing(name))
                        .make()
                        .join();
            }
        });
        List<LiveSystem<NetworkLoop, ?>> opened = new ArrayList<>();
        for (SystemEntry<?> system : configuration.systems()) {
            opened.add(open(system));
        }
        Operations<NetworkLoop> operations =
                new Operations<>(patches, opened, standing, book(configuration), configuration.unlisted());
        regroups = operations.regroups();
        opened.forEach(system -> system.open().start(operations));
    }

    private <G extends GroupPlan> LiveSystem<NetworkLoop, G> open(SystemEntry<G> entry) throws IOException {
        OpenSystem<NetworkLoop, G> system = entry.plan().open(network.nextLoop());
        systems.put(entry.id(), system::status);
        for (LegEntry<G> leg : entry.legs()) {
            Attachment group = standing(leg.patch())
                    .attach(leg.traits(), leg.gainDb(), (port, thread) -> system.attach(leg.group(), port, thread))
                    .join();
            legs.put(new LegId(entry.id(), leg.group().address()), group::status);
        }
        return new LiveSystem<>(entry.id(), entry.plan(), system);
    }

    private LivePatch<NetworkLoop> standing(String name) {
        return Objects.requireNonNull(standing.get(name));
    }

    private static RegroupBook book(Configuration configuration) {
        Map<String, Set<RegroupBook.GroupKey>> groups = new HashMap<>();
        for (SystemEntry<?> system : configuration.systems()) {
            for (LegEntry<?> leg : system.legs()) {
                groups.computeIfAbsent(leg.patch(), name -> new HashSet<>())
                        .add(new RegroupBook.GroupKey(
                                system.id().kind(), leg.group().address()));
            }
        }
        Set<String> announcing = configuration.patches().values().stream()
                .map(PatchEntry::under)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return new RegroupBook(configuration.patches().entrySet().stream()
                .map(patch -> new RegroupBook.StandingPatch(
                        patch.getKey(),
                        patch.getValue().rules().policy().protection(),
                        announcing.contains(patch.getKey()),
                        groups.getOrDefault(patch.getKey(), Set.of())))
                .toList());
    }
}
