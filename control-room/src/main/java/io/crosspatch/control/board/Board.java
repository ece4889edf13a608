package io.crosspatch.control.board;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps the latest view of each system and patch, and publishes those that change. Safe on any thread. */
public final class Board {
    /** A patch, as it was just seen. */
    public record Sighting(PatchLabel label, boolean permanent, PatchState state) {}

    public record SystemStatus(SystemId id, Owners owners, Status status) {}

    private record Shown(Sighting sighting, List<GroupStatus> groups, PatchView view) {}

    private final Bulletins bulletins;
    private final InstantSource clock;
    private final Map<String, SystemView> systems = new ConcurrentHashMap<>();
    private final Map<String, Shown> patches = new ConcurrentHashMap<>();
    private Map<String, List<GroupStatus>> groupsByPatch = Map.of();

    /** Names what has left the board. */
    public record Removed(String name) implements Bulletin.Subject {}

    public Board(Bulletins bulletins, InstantSource clock) {
        this.bulletins = bulletins;
        this.clock = clock;
    }

    /** Takes every system and group. The patches show the groups' news when they are next shown. */
    public synchronized void showSystems(List<SystemStatus> all, List<GroupStatus> groups) {
        groupsByPatch = groups.stream().collect(Collectors.groupingBy(GroupStatus::patch));
        Map<SystemId, List<GroupStatus>> bySystem = groups.stream()
                .collect(Collectors.groupingBy(group -> group.leg().system()));
        Set<String> gone = new HashSet<>(systems.keySet());
        for (SystemStatus system : all) {
            gone.remove(system.id().name());
            show(system, bySystem.getOrDefault(system.id(), List.of()));
        }
        for (String name : gone) {
            publish(
                    Topic.SYSTEM_REMOVED,
                    Objects.requireNonNull(systems.remove(name)).agencies(),
                    new Removed(name));
        }
    }

    /** Takes every patch. */
    public synchronized void showPatches(List<Sighting> all) {
        Set<String> gone = new HashSet<>(patches.keySet());
        for (Sighting patch : all) {
            gone.remove(patch.label().name());
            show(patch);
        }
        for (String name : gone) {
            publish(
                    Topic.PATCH_REMOVED,
                    Objects.requireNonNull(patches.remove(name)).view().agencies(),
                    new Removed(name));
        }
    }

    /** Takes only those that have changed, when none has gone and the groups stand as they did. */
    public synchronized void showChanged(List<Sighting> some) {
        some.forEach(this::show);
    }

    public Stream<SystemView> systems(Caller caller) {
        return systems.values().stream()
                .filter(system -> caller.sees(new Owners(system.agencies())))
                .map(system -> asSeenBy(caller, system));
    }

    public Stream<PatchView> patches(Caller caller) {
        return patches.values().stream()
                .filter(shown -> caller.sees(shown.sighting().label().owners()))
                .map(Shown::view);
    }

    /** Several agencies may use one system, and each is told only of the groups in its own patches. */
    public SystemView asSeenBy(Caller caller, SystemView system) {
        return system.withOnly(name -> {
            Shown shown = patches.get(name);
            return shown == null
                    ? caller.agency() == null
                    : caller.sees(shown.sighting().label().owners());
        });
    }

    private void show(SystemStatus system, List<GroupStatus> groups) {
        String name = system.id().name();
        Status status = system.status();
        SystemView before = systems.get(name);
        SystemView view = new SystemView(
                name,
                system.id().kind(),
                system.owners().agencies(),
                status.up(),
                status.detail(),
                before != null && before.up() == status.up() ? before.since() : clock.instant(),
                groups.stream()
                        .map(group -> new SystemView.Group(
                                group.leg().address(),
                                group.patch(),
                                group.status().up(),
                                group.status().detail()))
                        .toList());
        if (!view.equals(before)) {
            systems.put(name, view);
            if (before != null && !before.agencies().equals(view.agencies())) {
                publish(Topic.SYSTEM_REMOVED, before.agencies(), new Removed(name));
            }
            publish(Topic.SYSTEM_CHANGED, view.agencies(), view);
        }
    }

    private void show(Sighting patch) {
        String name = patch.label().name();
        List<GroupStatus> groups = groupsByPatch.getOrDefault(name, List.of());
        Shown before = patches.get(name);
        if (before != null && before.sighting().equals(patch) && before.groups().equals(groups)) {
            return;
        }
        PatchView view = PatchView.of(patch, groups);
        patches.put(name, new Shown(patch, groups, view));
        if (before != null && !before.view().agencies().equals(view.agencies())) {
            // Those who have lost sight of it would otherwise keep showing it.
            publish(Topic.PATCH_REMOVED, before.view().agencies(), new Removed(name));
        }
        if (before == null || !view.equals(before.view())) {
            publish(Topic.PATCH_CHANGED, view.agencies(), view);
        }
    }

    private void publish(Topic topic, Set<String> agencies, Bulletin.Subject subject) {
        bulletins.publish(new Bulletin(topic, clock.instant(), new Owners(agencies), subject));
    }
}
