package io.crosspatch.server.config;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.patches.Orders;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.server.config.Configuration.PatchEntry;
import io.crosspatch.server.config.Configuration.SystemEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads what is ordered in service as if it stood in the file: by the same code, to the same rules, with the same words. */
public final class OrderReader {
    private final Configuration configuration;
    private final Caller caller;

    /** The caller must be a dispatcher of all that an order names, and is told of nothing that they cannot see. */
    public OrderReader(Configuration configuration, Caller caller) {
        this.configuration = configuration;
        this.caller = caller;
    }

    /** The configuration with one more patch, or a {@link Refusal}. */
    public Configuration withPatch(String name, PatchOrder order) {
        Additions additions = additions();
        additions.add(name, order);
        return additions.configuration();
    }

    public Additions additions() {
        return new Additions();
    }

    /** Any number of patches more, at the cost of going through the configuration once. */
    public final class Additions {
        private final List<SystemEntry<?>> systems = configuration.systems().stream()
                .<SystemEntry<?>>map(system -> system.withLegs(leg -> true))
                .toList();
        private final Map<String, PatchEntry> patches = new LinkedHashMap<>(configuration.patches());
        private final PatchReader reader;

        private Additions() {
            Map<String, Optional<SystemEntry<?>>> byName = new LinkedHashMap<>();
            systems.forEach(system -> byName.put(system.id().name(), Optional.of(system)));
            reader = new PatchReader(
                    byName, new EncryptionReader(systems), configuration.room().agencies());
        }

        /** A {@link Refusal} leaves it out, and the others as they were. */
        public void add(String name, PatchOrder order) {
            if (patches.containsKey(name)) {
                throw new Refusal(Refusal.Kind.CONFLICT, "there is already a patch called '" + name + "'");
            }
            Owners owners = ownersOf(order);
            List<Problem> problems = new ArrayList<>();
            PatchEntry read = reader.read(name, new Section("patch '" + name + "'", 0, asInFile(order), problems));
            if (!problems.isEmpty()) {
                reader.takeBack(name);
            }
            reader.clashes().stream()
                    .filter(clash -> !clash.patch().equals(name))
                    .findFirst()
                    .ifPresent(clash -> refuse(clash, Objects.requireNonNull(patches.get(clash.patch()))));
            requireNone(problems, line -> line == 0 ? "patch" : "leg " + line);
            patches.put(name, new PatchEntry(read.rules(), null, owners, false));
        }

        /** Call it last. */
        public Configuration configuration() {
            return configuration.with(systems, patches);
        }
    }

    private Owners ownersOf(PatchOrder order) {
        List<PatchOrder.Leg> legs = order.legsGiven();
        Owners owners = order.owners();
        for (int i = 0; i < legs.size(); i++) {
            Owners ofSystem = system(legs.get(i).system(), "leg " + (i + 1)).owners();
            // No agency's system is used out of its sight.
            if (Collections.disjoint(ofSystem.agencies(), order.owners().agencies())) {
                owners = owners.with(ofSystem);
            }
        }
        return owners;
    }

    /** Groups are read when the regroup is made, since each may turn out to be in a patch. */
    public RegroupRequest regroup(String name, RegroupOrder order) {
        for (String patch : order.patchesGiven()) {
            requirePatch(patch);
        }
        List<RegroupRequest.Group> groups = new ArrayList<>();
        for (RegroupOrder.Group group : order.groupsGiven()) {
            groups.add(new RegroupRequest.Group(
                    system(group.system(), "group " + (groups.size() + 1)).id(),
                    Objects.requireNonNullElse(group.group(), "").strip(),
                    Objects.requireNonNullElse(group.standing(), RegroupRequest.Standing.HOMED_ON_PEER),
                    group.listensOnly()));
        }
        List<RegroupRequest.Member> users = new ArrayList<>();
        for (RegroupOrder.User user : order.usersGiven()) {
            users.add(member(user, "user " + (users.size() + 1)));
        }
        return new RegroupRequest(name, order.patchesGiven(), groups, users, order.owners());
    }

    private RegroupRequest.Member member(RegroupOrder.User user, String where) {
        SystemEntry<?> system = system(user.system(), where);
        List<Node.Entry> entries = new ArrayList<>();
        put(entries, 0, "id", user.id());
        List<Problem> problems = new ArrayList<>();
        Identity identity = new Section("a user of the regroup", 0, new Node.Mapping(0, entries), problems)
                .required(system.plan().identitySetting("id"));
        requireNone(problems, line -> where);
        return new RegroupRequest.Member(system.id(), identity, user.listensOnly());
    }

    private void requirePatch(String name) {
        PatchEntry patch = configuration.patches().get(name);
        if (patch == null || !caller.sees(patch.owners())) {
            List<String> seen = configuration.patches().entrySet().stream()
                    .filter(other -> caller.sees(other.getValue().owners()))
                    .map(Map.Entry::getKey)
                    .toList();
            throw Orders.refusal("patches", "there is no patch called '" + name + "'", Spelling.advice(name, seen));
        }
        caller.require(Role.DISPATCHER, patch.owners(), "patch '" + name + "'");
    }

    private SystemEntry<?> system(@Nullable String typed, String where) {
        String name = typed == null ? "" : typed.strip();
        SystemEntry<?> system = configuration
                .system(name)
                .filter(found -> caller.sees(found.owners()))
                .orElse(null);
        if (system == null) {
            List<String> seen = configuration.systems().stream()
                    .filter(other -> caller.sees(other.owners()))
                    .map(other -> other.id().name())
                    .toList();
            throw Orders.refusal(
                    where,
                    name.isEmpty() ? where + " has no 'system'" : "there is no system called '" + name + "'",
                    Spelling.advice(name, seen));
        }
        caller.require(Role.DISPATCHER, system.owners(), "system '" + name + "'");
        return system;
    }

    private void refuse(PatchReader.Clash clash, PatchEntry holder) {
        boolean seen = caller.sees(holder.owners());
        throw new Refusal(
                Refusal.Kind.CONFLICT,
                "group " + clash.group() + " is already in "
                        + (seen
                                ? "patch '" + clash.patch() + "'; to join that patch to others, make a regroup"
                                : "another agency's patch; ask that agency to regroup it"));
    }

    /** A leg's number stands for its line. */
    private static Node asInFile(PatchOrder order) {
        List<Node> legs = new ArrayList<>();
        for (PatchOrder.Leg leg : order.legsGiven()) {
            int number = legs.size() + 1;
            List<Node.Entry> entries = new ArrayList<>();
            put(entries, number, "system", leg.system());
            put(entries, number, "group", leg.group());
            put(entries, number, "home", leg.home());
            put(entries, number, "receive-only", Boolean.toString(leg.listensOnly()));
            legs.add(new Node.Mapping(number, entries));
        }
        List<Node.Entry> patch = new ArrayList<>(List.of(new Node.Entry(0, "legs", new Node.Sequence(0, legs))));
        put(patch, 0, "encryption", order.encryption());
        return new Node.Mapping(0, patch);
    }

    /** A form's empty field is one that was left out. */
    private static void put(List<Node.Entry> entries, int line, String key, @Nullable String value) {
        if (value != null && !value.isBlank()) {
            entries.add(new Node.Entry(line, key, new Node.Scalar(line, value)));
        }
    }

    private static void requireNone(List<Problem> problems, IntFunction<String> place) {
        if (!problems.isEmpty()) {
            throw new Refusal(
                    Refusal.Kind.INVALID,
                    problems.get(0).cause() + "; " + problems.get(0).fix(),
                    problems.stream()
                            .map(problem ->
                                    new Refusal.Mistake(place.apply(problem.line()), problem.cause(), problem.fix()))
                            .toList());
        }
    }
}
