package io.crosspatch.routes;

import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A regroup request with every name in it looked up: which patches to tie, and which groups and users to attach. */
final class RegroupPlan<N extends Scheduler> {
    /** One that is in no patch. */
    record LoneGroup<N>(SystemId system, LiveSystem.Group<N> group, boolean listensOnly) {}

    record Member(Locator.Place place, boolean listensOnly) {}

    private record Located(
            RegroupRequest.Group asked, SystemId system, String address, RegroupRequest.Standing standing) {}

    /** Whether each patch only listens. */
    final Map<String, Boolean> patches = new LinkedHashMap<>();

    final Map<RegroupBook.GroupKey, LoneGroup<N>> groups = new LinkedHashMap<>();
    final Map<Identity, Member> users = new LinkedHashMap<>();
    final Protection protection;

    private final Map<SystemId, LiveSystem<N, ?>> systems;
    private final Locator locator;
    private final Set<SystemId> temporaryOn = new HashSet<>();

    RegroupPlan(
            RegroupRequest request,
            Map<SystemId, LiveSystem<N, ?>> systems,
            Locator locator,
            RegroupBook book,
            Protection usual) {
        this.systems = systems;
        this.locator = locator;
        for (String name : request.patches()) {
            if (!book.has(name)) {
                throw new RegroupException(RegroupException.Reason.UNKNOWN, "there is no patch called " + name);
            }
            patches.put(name, false);
        }
        List<Located> lone = new ArrayList<>();
        for (RegroupRequest.Group asked : request.groups()) {
            Located group = locate(asked);
            Optional<RegroupBook.StandingPatch> patch =
                    keys(group).flatMap(key -> book.patchOf(key).stream()).findFirst();
            if (patch.isPresent() && isTemporary(group)) {
                throw new RegroupException(
                        RegroupException.Reason.NAME_IN_USE,
                        "group " + group.address() + " is in patch "
                                + patch.get().name());
            } else if (patch.isPresent()) {
                patches.merge(patch.get().name(), asked.listensOnly(), Boolean::logicalAnd);
            } else if (group.standing() != RegroupRequest.Standing.LEFT_TO_PEER) {
                lone.add(group);
            }
        }
        this.protection = book.protectionOf(patches.keySet(), usual);
        lone.forEach(group -> addLone(group, request.users(), protection));
        request.users().forEach(this::addUser);
    }

    RegroupBook.Parts parts() {
        return new RegroupBook.Parts(patches.keySet(), groups.keySet(), users.keySet());
    }

    /** Those on which it has legs of its own. */
    Stream<SystemId> systemsUsed() {
        return Stream.concat(
                groups.values().stream().map(LoneGroup::system),
                users.values().stream().map(user -> user.place().system()));
    }

    /** Of each patch, each system that it has a leg on, and each user. */
    Stream<Owners> ownersOfParts(Operations<N> gateway) {
        Stream<Owners> ofPatches = patches.keySet().stream()
                .map(name -> gateway.standing(name).label().owners());
        Stream<Owners> ofSystems =
                systemsUsed().map(system -> gateway.system(system).owners());
        Stream<Owners> ofUsers = users.values().stream()
                .map(user -> gateway.system(user.place().system())
                        .ownersOf(user.place().talker()));
        return Stream.concat(ofPatches, Stream.concat(ofSystems, ofUsers));
    }

    private Located locate(RegroupRequest.Group asked) {
        Located here = new Located(asked, asked.system(), asked.address(), asked.standing());
        if (isTemporary(here) || !(system(asked.system()).plan().naming() instanceof Naming.Rule rule)) {
            return here;
        }
        return rule.original(new Identity(asked.system().kind(), asked.address()))
                .flatMap(original -> locator.homeOf(original)
                        .map(home ->
                                new Located(asked, home, original.address(), RegroupRequest.Standing.HOMED_ON_PEER)))
                .orElse(here);
    }

    /** A short address may be the peer's group or the gateway's. */
    private Stream<RegroupBook.GroupKey> keys(Located group) {
        LiveSystem<N, ?> system = system(group.system());
        return Stream.of(false, true).flatMap(hosted -> {
            try {
                return Stream.of(new RegroupBook.GroupKey(
                        group.system().kind(),
                        system.read(group.address(), new Home(hosted, true), Optional.empty())
                                .address()));
            } catch (RegroupException notSuchAGroup) {
                return Stream.empty();
            }
        });
    }

    private void addLone(Located group, List<RegroupRequest.Member> members, Protection wanted) {
        boolean hosted = group.standing() == RegroupRequest.Standing.TEMPORARY_HERE;
        List<Identity> named = members.stream()
                .filter(member -> member.system().equals(group.system()))
                .map(RegroupRequest.Member::identity)
                .filter(user -> !hosted || isOn(group.system(), user))
                .toList();
        LiveSystem.Group<N> read = system(group.system())
                .read(
                        group.address(),
                        new Home(hosted, hosted, wanted, null),
                        Optional.of(named).filter(all -> isTemporary(group)));
        groups.put(
                new RegroupBook.GroupKey(group.system().kind(), read.address()),
                new LoneGroup<>(group.system(), read, group.asked().listensOnly()));
        if (isTemporary(group)) {
            temporaryOn.add(group.system());
        }
    }

    /** A user of any other system gets a private leg there, and must not be invited to our temporary group too. */
    private boolean isOn(SystemId system, Identity user) {
        return locator.wherever(system, user)
                .filter(place -> place.system().equals(system))
                .isPresent();
    }

    /** A user whose own system has the regroup's temporary group is reached through that. */
    private void addUser(RegroupRequest.Member member) {
        Locator.Place place = locator.wherever(system(member.system()).id(), member.identity())
                .orElseThrow(() -> new RegroupException(
                        RegroupException.Reason.UNKNOWN, "no system has user " + member.identity()));
        if (!temporaryOn.contains(system(place.system()).id())) {
            users.put(place.identity(), new Member(place, member.listensOnly()));
        }
    }

    private LiveSystem<N, ?> system(SystemId id) {
        LiveSystem<N, ?> system = systems.get(id);
        if (system == null) {
            throw new RegroupException(RegroupException.Reason.UNKNOWN, "there is no system called " + id);
        }
        return system;
    }

    private static boolean isTemporary(Located group) {
        return group.standing() == RegroupRequest.Standing.TEMPORARY_HERE
                || group.standing() == RegroupRequest.Standing.TEMPORARY_ON_PEER;
    }
}
