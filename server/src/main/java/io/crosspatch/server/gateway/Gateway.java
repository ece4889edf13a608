package io.crosspatch.server.gateway;

import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.routes.Operations;
import io.crosspatch.routes.Patches;
import io.crosspatch.routes.Switchboard;
import io.crosspatch.server.config.Configuration;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every system and patch of a configuration, wired together and in service. Safe on any thread. */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final long STOP_LIMIT_S = 2;

    /** Patches never block, so only a bug could make a step of a change take this long. */
    private static final long STEP_LIMIT_S = 60;

    /** Where a gateway's news goes. Only {@code notices} may block. */
    public record Observers(
            Consumer<Logged> notices, Faults faults, PacketTap packets, Predicate<PatchLabel> keepsAudio) {}

    /** How things stood after the last change, for readers on other threads. */
    private record View(
            Configuration configuration,
            Map<SystemId, Supplier<Status>> systems,
            Map<LegId, Supplier<Status>> legs,
            Map<String, LivePatch<NetworkLoop>> standing,
            Map<SystemId, String> unopened) {}

    private final Network network;
    private final Switchboard switchboard;
    private final Directory directory;
    private final Faults faults;
    private final Vocoders vocoders;
    private final Admission admission;
    private final Patches<NetworkLoop> patches;
    private final OpenSystems systems;
    private final StandingPatches standing;
    private final Operations<NetworkLoop> operations;
    private final List<Runnable> watchers = new ArrayList<>();
    private volatile View view;
    private boolean closed;

    private Gateway(
            Configuration configuration,
            Directory directory,
            Switchboard switchboard,
            Vocoders vocoders,
            Observers observers) {
        PortPool ports = new PortPool(
                configuration.mediaPorts().lowest(), configuration.mediaPorts().highest());
        int threads = Runtime.getRuntime().availableProcessors();
        KeyRing keys = configuration.keys().openOrAlarm(observers.faults());
        this.network = new Network(threads, ports, observers.packets(), observers.faults(), keys);
        this.switchboard = switchboard;
        this.directory = directory;
        this.vocoders = vocoders;
        this.faults = observers.faults();
        this.admission = new Admission(configuration.capacity());
        this.patches =
                new Patches<>(switchboard, new PatchResources(network, vocoders, observers.keepsAudio()), admission);
        this.systems = new OpenSystems(network);
        this.standing = new StandingPatches(patches);
        this.operations =
                new Operations<>(patches, List.of(), Map.of(), new RegroupBook(List.of()), configuration.unlisted());
        this.view = new View(configuration, Map.of(), Map.of(), Map.of(), Map.of());
    }

    /** Returns once the gateway is listening. The Camel context must be running, and must outlive the gateway. */
    public static Gateway start(
            Configuration configuration, Directory directory, CamelContext camel, Observers observers)
            throws IOException {
        Vocoders vocoders = Vocoders.load(configuration.vocoders());
        Switchboard switchboard = switchboard(configuration, directory, camel, observers);
        Gateway gateway = new Gateway(configuration, directory, switchboard, vocoders, observers);
        try {
            Rehearsal.runOnce(switchboard, vocoders, gateway.network.nextLoop());
            gateway.change(configuration, gateway.network.keys());
        } catch (IOException | RuntimeException e) {
            gateway.close();
            throw e;
        }
        return gateway;
    }

    /** What is in service: the file's configuration, and the patches that were made since. */
    public Configuration configuration() {
        return view.configuration();
    }

    /** Whether each system is answering. The suppliers are safe on any thread. */
    public Map<SystemId, Supplier<Status>> systems() {
        return view.systems();
    }

    /** Whether each leg of a patch of groups is registered or affiliated. */
    public Map<LegId, Supplier<Status>> legs() {
        return view.legs();
    }

    /** Systems that gave up their port to be opened afresh, and then could not have it, each with the cause. */
    public Map<SystemId, String> unopened() {
        return view.unopened();
    }

    public Capacity capacityInUse() {
        return admission.inUse();
    }

    public Directory directory() {
        return directory;
    }

    public Regroups regroups() {
        return operations.regroups();
    }

    /** Every patch in service: those of groups, regroups and private calls. */
    public List<LivePatch<NetworkLoop>> patches() {
        return patches.all();
    }

    /** While this stays the same, no patch has had an event or has gone. */
    public long activity() {
        return patches.activity();
    }

    /** How many it holds now. */
    public int count(Holding holding) {
        return switch (holding) {
            case MEDIA_PORTS -> network.mediaPorts();
            case VOCODERS -> vocoders.openStates();
            case SIP_DIALOGS -> network.sipDialogs();
            case SIP_CONNECTIONS -> network.sipConnections();
            case SEATS -> admission.inUse().calls();
            case PATCHES -> patches.all().size();
        };
    }

    /** A patch of groups, from the file or made in service. */
    public Optional<LivePatch<NetworkLoop>> patch(String name) {
        return Optional.ofNullable(view.standing().get(name));
    }

    /** The action runs now, and after each change of the systems, patches or legs. */
    public synchronized void whenChanged(Runnable action) {
        watchers.add(action);
        action.run();
    }

    /**
     * Puts another configuration into service, and disturbs only what it has otherwise. Regroups that are in its way end. It
     * blocks until that is done, and if it throws, nothing has changed.
     *
     * @param keys for whatever is opened or connected from now on
     */
    public synchronized void change(Configuration next, KeyRing keys) throws IOException {
        requireOpen();
        KeyRing before = network.keys();
        network.useKeys(keys);
        OpenSystems.Change change;
        try {
            change = systems.prepare(configuration(), next);
        } catch (IOException | RuntimeException e) {
            network.useKeys(before);
            throw e;
        }
        carryOut(next, change, inTheWay -> {});
    }

    /**
     * As {@link #change}, for a configuration that differs only in its patches.
     *
     * @param consent is shown the regroups that would have to end, and may throw to call the change off
     */
    public synchronized void changePatches(Configuration next, Consumer<List<Regroups.Summary>> consent)
            throws IOException {
        requireOpen();
        carryOut(next, systems.noChange(), consent);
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
        return new Directory(configuration.roster(), namings(configuration), faults);
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("the gateway is stopping");
        }
    }

    private void carryOut(Configuration next, OpenSystems.Change change, Consumer<List<Regroups.Summary>> consent) {
        Operations.Needs needs = standing.needs(next, change.leaving);
        try {
            consent.accept(operations.pause(needs));
            await(operations.makeWay(needs));
            replace(next, change);
        } finally {
            operations.resume();
        }
        watchers.forEach(Runnable::run);
    }

    private void replace(Configuration next, OpenSystems.Change change) {
        await(standing.prune(next, change.leaving));
        directory.setNamings(namings(next));
        switchboard.setPriorities(next.priorities());
        admission.setCapacity(next.capacity());
        // Legs on the systems that stay do not wait for the farewells of those that go.
        await(standing.grow(
                next,
                systems.of(next).stream()
                        .filter(system -> !change.leaving.contains(system.id()))
                        .toList()));
        List<OpenSystem<NetworkLoop, ?>> fresh = change.complete();
        await(standing.grow(next, systems.of(next)));
        operations.update(systems.of(next), standing.byName(), StandingPatches.describe(next), next.unlisted());
        fresh.forEach(system -> system.start(operations));
        view = viewOf(next);
    }

    /** There is no way back by now, so one step's failure must not keep the rest from being taken. */
    private void await(CompletableFuture<Void> step) {
        try {
            step.orTimeout(STEP_LIMIT_S, TimeUnit.SECONDS).join();
        } catch (CompletionException e) {
            LOG.error("A step in changing the patches failed; the others go on", e);
            faults.report(Fault.INTERNAL, "changing the patches: " + e.getCause());
        }
    }

    private View viewOf(Configuration configuration) {
        Map<SystemId, Supplier<Status>> ofSystems = new LinkedHashMap<>();
        configuration.systems().forEach(system -> ofSystems.put(system.id(), systems.status(system.id())));
        Map<LegId, Supplier<Status>> ofLegs = new LinkedHashMap<>();
        configuration.legs().keySet().forEach(leg -> ofLegs.put(leg, standing.status(leg)));
        return new View(
                configuration,
                Collections.unmodifiableMap(ofSystems),
                Collections.unmodifiableMap(ofLegs),
                standing.byName(),
                systems.failures());
    }

    private static Map<SystemId, Naming> namings(Configuration configuration) {
        Map<SystemId, Naming> namings = new HashMap<>();
        configuration
                .systems()
                .forEach(system -> namings.put(system.id(), system.plan().naming()));
        return namings;
    }

    private static Switchboard switchboard(
            Configuration configuration, Directory directory, CamelContext camel, Observers observers) {
        Consumer<Logged> notices = notice -> {
            if (!notice.patch().name().equals(Rehearsal.PATCH)) {
                observers.notices().accept(notice);
                Overload.report(notice, observers.faults());
            }
        };
        return new Switchboard(
                camel, Technologies.kinds(), directory, configuration.priorities(), notices, observers.faults());
    }
}
