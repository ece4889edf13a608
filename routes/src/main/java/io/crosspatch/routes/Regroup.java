package io.crosspatch.routes;

import io.crosspatch.core.adapter.Gathering;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A regroup in service: a patch of its own, tied to the patches of its groups, with a leg for each of the rest. */
final class Regroup<N extends Scheduler> {
    /** The kind of a regroup's own identity, which each system is given a stand-in for. */
    static final String KIND = "regroup";

    final RegroupRequest request;
    final LivePatch<N> patch;

    private final @Nullable String askedBy;
    private final RegroupPlan<N> plan;
    private final List<Tie> ties = new ArrayList<>();
    private final Map<Talker, RegroupMember<N>> members = new HashMap<>();
    private final CompletableFuture<Void> made;

    Regroup(
            RegroupRequest request,
            @Nullable String askedBy,
            RegroupPlan<N> plan,
            PatchRules usual,
            Operations<N> gateway) {
        this.request = request;
        this.askedBy = askedBy;
        this.plan = plan;
        long talkLimitMs = plan.patches.keySet().stream()
                .mapToLong(name -> gateway.standing(name).rules.talkLimitMs())
                .reduce(usual.talkLimitMs(), Math::max);
        this.patch = gateway.patches.open(
                KIND + " " + request.name(),
                PatchLabel.Kind.REGROUP,
                plan.ownersOfParts(gateway).reduce(request.owners(), Owners::with),
                usual.withTalkLimit(talkLimitMs).with(usual.policy().protectedBy(plan.protection)));
        List<CompletableFuture<?>> parts = new ArrayList<>();
        plan.groups
                .values()
                .forEach(lone -> parts.add(
                        patch.attach(traits(lone.listensOnly()), 0, lone.group().attach())));
        plan.users.values().stream()
                .collect(Collectors.groupingBy(user -> user.place().system(), LinkedHashMap::new, Collectors.toList()))
                .forEach((system, users) ->
                        parts.add(add(users, gateway.system(system).open(), plan.protection, gateway.locator)));
        plan.patches.forEach((name, listensOnly) -> ties.add(
                gateway.patches.tie(listensOnly ? Tie.Kind.ONE_WAY : Tie.Kind.TWO_WAY, patch, gateway.standing(name))));
        ties.forEach(tie -> parts.add(tie.make()));
        this.made = CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new));
    }

    CompletableFuture<Void> made() {
        return made;
    }

    Regroups.Summary summary() {
        return new Regroups.Summary(request, patch.label(), List.copyOf(plan.patches.keySet()), askedBy);
    }

    boolean hasAnyOf(Operations.Needs needs) {
        return plan.patches.keySet().stream().anyMatch(needs.patches()::contains)
                || plan.groups.keySet().stream().anyMatch(needs.groups()::contains)
                || plan.systemsUsed().anyMatch(needs.systems()::contains);
    }

    /** Its parts may have changed hands. */
    void reviewOwners(Operations<N> gateway) {
        patch.ownedBy(plan.ownersOfParts(gateway).reduce(request.owners(), Owners::with));
    }

    Optional<RegroupMember<N>> member(Talker caller) {
        return members.entrySet().stream()
                .filter(member -> member.getKey().isSamePerson(caller))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** Each thread does its tasks in order, so this may be asked for before it has been made. */
    CompletableFuture<Void> tearDown() {
        return patch.dissolve()
                .thenCompose(dissolved -> CompletableFuture.allOf(ties.stream()
                        .map(tie -> tie.cut("the regroup was torn down"))
                        .toArray(CompletableFuture<?>[]::new)))
                .thenCompose(cut -> patch.close(Cause.CALL_ENDED));
    }

    /** As {@link #tearDown}. With no patch beneath it to take on its emergencies, it gives them for its successor. */
    CompletableFuture<List<Event>> tearDownForSuccessor() {
        return ties.isEmpty() ? patch.closeForSuccessor() : tearDown().thenApply(gone -> List.of());
    }

    /** Those who may talk share one group if their system can make one. Everyone else gets a private leg. */
    private CompletableFuture<Void> add(
            List<RegroupPlan.Member> users, OpenSystem<N, ?> system, Protection protection, Locator locator) {
        Map<Identity, RegroupMember<N>> byIdentity = new HashMap<>();
        users.forEach(user -> byIdentity.put(user.place().identity(), enrol(user, locator)));
        Consumer<Identity> callSingly = user -> Objects.requireNonNull(byIdentity.get(user))
                .attachIfAbsent((port, thread) -> system.attach(user, protection, port, thread));
        List<Identity> talkers = identities(users, false);
        return CompletableFuture.runAsync(
                () -> {
                    identities(users, true).forEach(callSingly);
                    if (!talkers.isEmpty()) {
                        system.gather(
                                        new Gathering(request.name(), talkers, protection, callSingly),
                                        patch.port(Set.of(), 0),
                                        patch.thread)
                                .ifPresentOrElse(patch::keep, () -> talkers.forEach(callSingly));
                    }
                },
                patch.thread);
    }

    private RegroupMember<N> enrol(RegroupPlan.Member user, Locator locator) {
        Talker self = Talker.of(new Identity(KIND, request.name()));
        RegroupMember<N> member = new RegroupMember<>(
                patch,
                traits(user.listensOnly()),
                () -> locator.nameOn(user.place().system(), self, patch.thread.nowMs()));
        members.put(user.place().talker(), member);
        return member;
    }

    private static List<Identity> identities(List<RegroupPlan.Member> users, boolean listensOnly) {
        return users.stream()
                .filter(user -> user.listensOnly() == listensOnly)
                .map(user -> user.place().identity())
                .toList();
    }

    private static Set<Trait> traits(boolean listensOnly) {
        return listensOnly ? Set.of(Trait.RECEIVE_ONLY) : Set.of();
    }
}
