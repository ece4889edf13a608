package io.crosspatch.server.config;

import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.routes.Operations;
import io.crosspatch.transport.NetworkLoop;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has passed every check.
 *
 * @param capture where to write every packet, or null
 * @param vocoders licensed libraries to use in place of the built-in vocoders
 * @param capacity how many calls there may be at once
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
        int capacity,
        Keys keys,
        Operations.Rules unlisted,
        RoomSettings room) {

    public record PortRange(int lowest, int highest) {}

    /** A system, with its legs in every patch. */
    public record SystemEntry<G extends GroupPlan>(
            SystemId id, SystemPlan<NetworkLoop, G> plan, Owners owners, List<LegEntry<G>> legs) {}

    public record LegEntry<G extends GroupPlan>(String patch, G group, double gainDb, Set<Trait> traits) {}

    /** Under names the patch whose announcements this one hears, if there is one. */
    public record PatchEntry(PatchRules rules, @Nullable String under) {}

    /** Reads and checks a file, opening nothing that it names. */
    public static Configuration load(Path file) throws ConfigurationException {
        return new ConfigurationReader(file).read(false);
    }

    /** As {@link #load}, and the key store must open and hold what the systems need. In service those are only alarms. */
    public static Configuration check(Path file) throws ConfigurationException {
        return new ConfigurationReader(file).read(true);
    }
}
