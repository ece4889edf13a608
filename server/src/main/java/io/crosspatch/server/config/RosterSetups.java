package io.crosspatch.server.config;

import io.crosspatch.control.roster.RosterSetup;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Gives the roster its systems. */
public final class RosterSetups {
    private RosterSetups() {}

    public static RosterSetup of(Configuration configuration) {
        return new RosterSetup(
                configuration.systems().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                system -> system.id().name(),
                                system -> new RosterSystem(system.id(), system.owners(), system.plan()))),
                configuration.roster(),
                configuration.priorities().participantTypes(),
                configuration.room().agencies());
    }

    /**
     * A system that no configuration has, to check IDs against: every setting is at its example, and a station has
     * MDC-1200. Empty for an unknown kind.
     */
    public static Optional<RosterSystem> imagined(String name, String kind) {
        SystemId id = new SystemId(name, kind);
        Node settings = mapping("signalling", mapping("formats", new Node.Scalar(1, "mdc1200")));
        return Technologies.ALL.stream()
                .filter(technology -> technology.kind().equals(kind))
                .findFirst()
                .map(technology -> new RosterSystem(
                        id, Owners.EVERYONE, technology.read(id, new Section(name, 1, settings, new ArrayList<>()))));
    }

    private static Node mapping(String key, Node value) {
        return new Node.Mapping(1, List.of(new Node.Entry(1, key, value)));
    }
}
