package io.crosspatch.routes;

import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.PrivateCall;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivatePolicy;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.time.Scheduler;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What the gateway does across its systems and patches: private calls and regroups. Safe on any thread. */
public final class Operations<N extends Scheduler> implements Services<N> {
    /** The rules for patches that no file lists. */
    public record Rules(PrivatePolicy privateCalls, PatchRules regroups) {}

    /** What a change is about to take from regroups and private calls: the groups are those that will be in patches. */
    public record Needs(Set<SystemId> systems, Set<String> patches, Set<RegroupBook.GroupKey> groups) {}

    final Patches<N> patches;
    final Locator locator;
    final Faults faults;
    private final RegroupBook book;
    private final Regrouper<N> regrouper;
    private final PrivateCalls<N> privateCalls;

    // Each is replaced whole and never changed.
    private volatile Map<SystemId, LiveSystem<N, ?>> systems = Map.of();
    private volatile Map<String, LivePatch<N>> standing;
    private volatile Rules rules;

    /** The standing patches are those of groups, which the book describes. */
    public Operations(
            Patches<N> patches,
            List<LiveSystem<N, ?>> systems,
            Map<String, LivePatch<N>> standing,
            RegroupBook book,
            Rules rules) {
        this.patches = patches;
        this.standing = Map.copyOf(standing);
        this.book = book;
        this.rules = rules;
        this.locator = new Locator(patches.switchboard().directory);
        this.faults = patches.switchboard().faults;
        this.regrouper = new Regrouper<>(this, book);
        this.privateCalls = new PrivateCalls<>(this, regrouper);
        setSystems(systems);
    }

    public Regroups regroups() {
        return regrouper;
    }

    /** Requests to regroup wait from now until {@link #resume}. Gives the regroups that {@link #makeWay} would end. */
    public List<Regroups.Summary> pause(Needs needs) {
        return regrouper.pause(needs);
    }

    /** Ends the regroups and private calls that have what is needed, and starts no other on those systems. */
    public CompletableFuture<Void> makeWay(Needs needs) {
        CompletableFuture<Void> regroupsGone = regrouper.makeWay(needs);
        setSystems(systems.values().stream()
                .filter(system -> !needs.systems().contains(system.id()))
                .toList());
        return CompletableFuture.allOf(regroupsGone, privateCalls.endOn(needs.systems()));
    }

    /** Takes up how things stand after a change. Regroups and private calls that go on keep their rules. */
    public void update(
            List<LiveSystem<N, ?>> changedSystems,
            Map<String, LivePatch<N>> changedPatches,
            List<RegroupBook.StandingPatch> described,
            Rules changedRules) {
        setSystems(changedSystems);
        standing = new HashMap<>(changedPatches);
        book.setStanding(described);
        rules = changedRules;
        regrouper.reviewOwners();
    }

    public void resume() {
        regrouper.resume();
    }

    @Override
    public void call(PrivateCall call, Caller<N> caller) {
        privateCalls.call(call, caller);
    }

    @Override
    public void regroup(Requester requester, RegroupRequest request, Regroups.Outcome outcome) {
        regrouper.create(requester, request, owners -> true, outcome);
    }

    @Override
    public void endRegroup(Requester requester, String name, Regroups.Outcome outcome) {
        regrouper.remove(requester, name, outcome);
    }

    @Override
    public List<OpenSystem<N, ?>> openSystems() {
        return systems.values().stream().<OpenSystem<N, ?>>map(LiveSystem::open).toList();
    }

    Rules rules() {
        return rules;
    }

    Map<SystemId, LiveSystem<N, ?>> systems() {
        return systems;
    }

    LiveSystem<N, ?> system(SystemId id) {
        return Objects.requireNonNull(systems.get(id));
    }

    LivePatch<N> standing(String name) {
        return Objects.requireNonNull(standing.get(name));
    }

    private void setSystems(List<LiveSystem<N, ?>> changed) {
        Map<SystemId, LiveSystem<N, ?>> byId = new LinkedHashMap<>();
        changed.forEach(system -> byId.put(system.id(), system));
        systems = byId;
        locator.setSystems(changed);
    }
}
