package io.crosspatch.server.gateway;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupBook.GroupKey;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.routes.LiveSystem;
import io.crosspatch.routes.Operations;
import io.crosspatch.routes.Patches;
import io.crosspatch.routes.StandingGroup;
import io.crosspatch.routes.Tie;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.Configuration.LegEntry;
import io.crosspatch.server.config.Configuration.PatchEntry;
import io.crosspatch.transport.NetworkLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The patches of groups that are open, with their legs and announcement ties. It brings them into line with a
 * configuration, and touches nothing that is in line already. Use it under the gateway's lock.
 */
final class StandingPatches {
    private static final String REASON = "a reload took it out of the patch";

    private record Leg(LegEntry<?> entry, StandingGroup<NetworkLoop> group) {}

    private record Under(String above, String below) {}

    private final Patches<NetworkLoop> patches;
    private final Map<String, LivePatch<NetworkLoop>> open = new HashMap<>();
    private final Map<LegId, Leg> legs = new HashMap<>();
    private final Map<Under, Tie> ties = new HashMap<>();

    /** The emergencies of each patch that is being opened afresh. The patches' threads fill it. */
    private final Map<String, List<Event>> inherited = new ConcurrentHashMap<>();

    StandingPatches(Patches<NetworkLoop> patches) {
        this.patches = patches;
    }

    Map<String, LivePatch<NetworkLoop>> byName() {
        return Collections.unmodifiableMap(new HashMap<>(open));
    }

    Supplier<Status> status(LegId id) {
        Leg leg = legs.get(id);
        return leg == null ? () -> Status.down("its system could not be opened") : leg.group()::status;
    }

    /** What no regroup may have once this configuration is in force. */
    Operations.Needs needs(Configuration next, Set<SystemId> leavingSystems) {
        Set<String> unfit = new HashSet<>(closing(next));
        Set<GroupKey> groups = new HashSet<>();
        for (RegroupBook.StandingPatch patch : describe(next)) {
            groups.addAll(patch.groups());
            if (patch.announces()) {
                unfit.add(patch.name());
            }
        }
        return new Operations.Needs(leavingSystems, unfit, groups);
    }

    /** Takes away every tie, leg and patch that the configuration lacks, or has otherwise. */
    CompletableFuture<Void> prune(Configuration next, Set<SystemId> leavingSystems) {
        Set<String> closing = closing(next);
        List<CompletableFuture<?>> steps = new ArrayList<>();
        Set<Under> wantedTies = tiesOf(next);
        for (Under tie : List.copyOf(ties.keySet())) {
            if (!wantedTies.contains(tie) || closing.contains(tie.above()) || closing.contains(tie.below())) {
                steps.add(Objects.requireNonNull(ties.remove(tie)).cut(REASON));
            }
        }
        Map<LegId, LegEntry<?>> wanted = next.legs();
        new HashMap<>(legs).forEach((id, leg) -> {
            LegEntry<?> successor = wanted.get(id);
            if (successor == null || successor.hosted() != leg.entry().hosted()) {
                leg.group().retire();
            }
            if (closing.contains(leg.entry().patch())) {
                legs.remove(id);
            } else if (!leg.entry().equals(successor) || leavingSystems.contains(id.system())) {
                legs.remove(id);
                steps.add(leg.group().detach(REASON));
            }
        });
        for (String name : closing) {
            LivePatch<NetworkLoop> patch = Objects.requireNonNull(open.remove(name));
            steps.add(
                    next.patches().containsKey(name)
                            ? patch.closeForSuccessor().thenAccept(emergencies -> inherited.put(name, emergencies))
                            : patch.close(Cause.CALL_ENDED));
        }
        return all(steps);
    }

    /** Adds every patch and tie that is missing, and every missing leg on one of these systems. */
    CompletableFuture<Void> grow(Configuration next, List<LiveSystem<NetworkLoop, ?>> systems) {
        next.patches()
                .forEach((name, entry) -> open.computeIfAbsent(
                                name, key -> patches.open(name, PatchLabel.Kind.PATCH, entry.owners(), entry.rules()))
                        .ownedBy(entry.owners()));
        List<CompletableFuture<?>> steps = new ArrayList<>();
        for (Under under : tiesOf(next)) {
            if (!ties.containsKey(under)) {
                Tie tie = patches.tie(Tie.Kind.ANNOUNCEMENT, patch(under.above()), patch(under.below()));
                ties.put(under, tie);
                steps.add(tie.make());
            }
        }
        Map<SystemId, LiveSystem<NetworkLoop, ?>> byId =
                systems.stream().collect(Collectors.toMap(LiveSystem::id, system -> system));
        next.legs().forEach((id, entry) -> {
            LiveSystem<NetworkLoop, ?> system = byId.get(id.system());
            if (system != null && !legs.containsKey(id)) {
                StandingGroup<NetworkLoop> group = new StandingGroup<>(
                        patch(entry.patch()),
                        entry.traits(),
                        entry.gainDb(),
                        (port, thread) -> system.attach(entry.group(), port, thread));
                legs.put(id, new Leg(entry, group));
                steps.add(group.attached());
            }
        });
        inherited.forEach((name, emergencies) -> steps.add(patch(name).order(emergencies)));
        inherited.clear();
        return all(steps);
    }

    static List<RegroupBook.StandingPatch> describe(Configuration configuration) {
        Map<String, Set<GroupKey>> groups = new HashMap<>();
        configuration
                .legs()
                .forEach((id, leg) -> groups.computeIfAbsent(leg.patch(), name -> new HashSet<>())
                        .add(new GroupKey(id.system().kind(), id.address())));
        Set<String> announcing =
                tiesOf(configuration).stream().map(Under::above).collect(Collectors.toSet());
        return configuration.patches().entrySet().stream()
                .map(patch -> new RegroupBook.StandingPatch(
                        patch.getKey(),
                        patch.getValue().rules().policy().protection(),
                        announcing.contains(patch.getKey()),
                        groups.getOrDefault(patch.getKey(), Set.of())))
                .toList();
    }

    /** A patch's rules are fixed for its life. */
    private Set<String> closing(Configuration next) {
        return open.keySet().stream()
                .filter(name -> {
                    PatchEntry entry = next.patches().get(name);
                    return entry == null || !entry.rules().equals(patch(name).rules());
                })
                .collect(Collectors.toSet());
    }

    private LivePatch<NetworkLoop> patch(String name) {
        return Objects.requireNonNull(open.get(name));
    }

    private static Set<Under> tiesOf(Configuration configuration) {
        Set<Under> wanted = new LinkedHashSet<>();
        configuration.patches().forEach((name, patch) -> {
            if (patch.under() != null) {
                wanted.add(new Under(patch.under(), name));
            }
        });
        return wanted;
    }

    private static CompletableFuture<Void> all(List<CompletableFuture<?>> steps) {
        return CompletableFuture.allOf(steps.toArray(CompletableFuture<?>[]::new));
    }
}
