package io.crosspatch.server.config;

import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.routes.Operations;
import io.crosspatch.transport.NetworkLoop;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has passed every check.
 *
 * @param capture where to write every packet, or null
 * @param vocoders licensed libraries to use in place of the built-in vocoders
 */
public record Configuration(
        Path file,
        InetSocketAddress http,
        PortRange mediaPorts,
        @Nullable Path capture,
        Map<Codec, Path> vocoders,
        List<SystemEntry<?>> systems,
        Map<String, PatchEntry> patches,
        List<User> roster,
        PriorityTable priorities,
        Capacity capacity,
        Keys keys,
        Operations.Rules unlisted,
        RoomSettings room,
        Wording wording) {

    public record PortRange(int lowest, int highest) {}

    /** A system, with its legs in every patch. */
    public record SystemEntry<G extends GroupPlan>(
            SystemId id, SystemPlan<NetworkLoop, G> plan, Owners owners, List<LegEntry<G>> legs) {
        /** A copy, to which more can be added. */
        SystemEntry<G> withLegs(Predicate<LegEntry<G>> kept) {
            return new SystemEntry<>(
                    id, plan, owners, legs.stream().filter(kept).collect(Collectors.toCollection(ArrayList::new)));
        }
    }

    public record LegEntry<G extends GroupPlan>(
            LegId id, String patch, G group, boolean hosted, double gainDb, Set<Trait> traits) {}

    /**
     * A patch of groups.
     *
     * @param under the patch whose announcements this one hears, if there is one
     * @param permanent whether it is in the file, and was not made in service
     */
    public record PatchEntry(PatchRules rules, @Nullable String under, Owners owners, boolean permanent) {}

    /** Reads and checks a file, opening nothing that it names. */
    public static Configuration load(Path file) throws ConfigurationException {
        return new ConfigurationReader(file).read(false);
    }

    /** As {@link #load}, and the key store must open and hold what the systems need. In service those are only alarms. */
    public static Configuration check(Path file) throws ConfigurationException {
        return new ConfigurationReader(file).read(true);
    }

    public Optional<SystemEntry<?>> system(String name) {
        return systems.stream()
                .filter(system -> system.id().name().equals(name))
                .findFirst();
    }

    public Map<LegId, LegEntry<?>> legs() {
        Map<LegId, LegEntry<?>> legs = new LinkedHashMap<>();
        for (SystemEntry<?> system : systems) {
            system.legs().forEach(leg -> legs.put(leg.id(), leg));
        }
        return legs;
    }

    /** Whether both have the system, and it could differ only in its agencies and its legs. */
    public boolean hasSameSystem(Configuration other, String name) {
        SystemEntry<?> mine = system(name).orElse(null);
        SystemEntry<?> theirs = other.system(name).orElse(null);
        return mine != null
                && theirs != null
                && (wording.hasSameSystem(other.wording, name) || mine.plan().equals(theirs.plan()));
    }

    public Configuration withoutPatch(String name) {
        Map<String, PatchEntry> rest = new LinkedHashMap<>(patches);
        rest.remove(name);
        return with(
                systems.stream()
                        .<SystemEntry<?>>map(
                                system -> system.withLegs(leg -> !leg.patch().equals(name)))
                        .toList(),
                rest);
    }

    Configuration with(List<SystemEntry<?>> changedSystems, Map<String, PatchEntry> changedPatches) {
        return new Configuration(
                file,
                http,
                mediaPorts,
                capture,
                vocoders,
                changedSystems,
                changedPatches,
                roster,
                priorities,
                capacity,
                keys,
                unlisted,
                room,
                wording);
    }
}
