package io.crosspatch.server.gateway;

import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.routes.LiveSystem;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.Configuration.SystemEntry;
import io.crosspatch.transport.CannotListenException;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The systems that are open. Each has a loop of its own, by which it can be closed alone. Use it under the gateway's lock. */
final class OpenSystems {
    private record Opened(LiveSystem<NetworkLoop, ?> system, NetworkLoop loop) {}

    private final Network network;
    private final Map<SystemId, Opened> open = new HashMap<>();

    /** Why each system of the configuration that is not open is not. */
    private final Map<SystemId, String> failures = new LinkedHashMap<>();

    OpenSystems(Network network) {
        this.network = network;
    }

    /**
     * Opens every system that is new or has changed, beside those that it will replace, or else throws and opens none. One
     * that needs the port of a system that is leaving waits its turn.
     */
    Change prepare(Configuration before, Configuration next) throws IOException {
        Change change = new Change(open.keySet().stream()
                .filter(id -> !next.hasSameSystem(before, id.name()))
                .collect(Collectors.toSet()));
        try {
            for (SystemEntry<?> entry : next.systems()) {
                if (!open.containsKey(entry.id()) || change.leaving.contains(entry.id())) {
                    change.add(entry);
                }
            }
        } catch (IOException | RuntimeException e) {
            network.release(change.coming.stream().map(Opened::loop).toList());
            throw e;
        }
        failures.clear();
        return change;
    }

    Change noChange() {
        return new Change(Set.of());
    }

    /** Those of the configuration that are open, with the owners that it gives them. */
    List<LiveSystem<NetworkLoop, ?>> of(Configuration configuration) {
        List<LiveSystem<NetworkLoop, ?>> systems = new ArrayList<>();
        for (SystemEntry<?> entry : configuration.systems()) {
            Opened opened = open.get(entry.id());
            if (opened != null) {
                systems.add(opened.system().ownedBy(entry.owners()));
            }
        }
        return systems;
    }

    Supplier<Status> status(SystemId id) {
        Opened opened = open.get(id);
        Status failed = Status.down("it could not be opened: " + failures.get(id));
        return opened == null ? () -> failed : opened.system().open()::status;
    }

    Map<SystemId, String> failures() {
        return Map.copyOf(failures);
    }

    private <G extends GroupPlan> Opened open(SystemEntry<G> entry) throws IOException {
        NetworkLoop loop = network.nextLoop();
        try {
            return new Opened(
                    new LiveSystem<>(entry.id(), entry.plan(), entry.plan().open(loop), entry.owners()), loop);
        } catch (IOException | RuntimeException e) {
            network.release(List.of(loop));
            throw e;
        }
    }

    /** One change of the systems. Until {@link #complete}, it has disturbed none. */
    final class Change {
        final Set<SystemId> leaving;
        private final List<Opened> coming = new ArrayList<>();
        private final List<SystemEntry<?>> waiting = new ArrayList<>();

        private Change(Set<SystemId> leaving) {
            this.leaving = leaving;
        }

        /** Closes those that are leaving, whose legs must have gone. Gives the new ones, which have yet to be started. */
        List<OpenSystem<NetworkLoop, ?>> complete() {
            network.release(leaving.stream()
                    .map(id -> Objects.requireNonNull(open.remove(id)).loop())
                    .toList());

            for (SystemEntry<?> entry : waiting) {
                try {
                    coming.add(open(entry));
                } catch (IOException | RuntimeException e) {
                    failures.put(entry.id(), String.valueOf(e.getMessage()));
                }
            }
            coming.forEach(opened -> open.put(opened.system().id(), opened));
            return coming.stream()
                    .<OpenSystem<NetworkLoop, ?>>map(opened -> opened.system().open())
                    .toList();
        }

        private void add(SystemEntry<?> entry) throws IOException {
            try {
                coming.add(open(entry));
            } catch (CannotListenException e) {
                if (!willFree(e.address())) {
                    throw e;
                }
                waiting.add(entry);
            }
        }

        private boolean willFree(InetSocketAddress address) {
            List<SystemId> holders = open.values().stream()
                    .filter(opened -> opened.loop().listensAt(address))
                    .map(opened -> opened.system().id())
                    .toList();
            return !holders.isEmpty() && leaving.containsAll(holders);
        }
    }
}
