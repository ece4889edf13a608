package io.crosspatch.control.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.User;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the roster takes from the configuration.
 *
 * @param permanent the users that the configuration lists
 * @param types the priority table's participant types
 */
public record RosterSetup(
        Map<String, RosterSystem> systems, List<User> permanent, Set<String> types, Agencies agencies) {
    /** A system on which the caller may list IDs. Each agency lists its own on a system that is common. */
    public RosterSystem system(Caller caller, @Nullable String name) {
        RosterSystem system = name == null ? null : systems.get(name);
        if (system == null || !caller.sees(system.owners())) {
            List<String> seen = systems.values().stream()
                    .filter(one -> caller.sees(one.owners()))
                    .map(one -> one.id().name())
                    .sorted()
                    .toList();
            throw Refusal.invalid(
                    name == null || name.isEmpty()
                            ? "name the system: one of " + String.join(", ", seen)
                            : "there is no system called " + Cells.quote(name) + "; " + Spelling.advice(name, seen));
        }
        if (!system.owners().isCommon()) {
            caller.require(Role.ADMINISTRATOR, system.owners(), "system '" + name + "'");
        }
        return system;
    }

    /** The agencies named, or else the caller's own, or else those of the system. */
    Owners owners(Caller caller, @Nullable List<String> named, Owners ofSystem) {
        Owners owners = agencies.ownersFor(caller, named, Role.ADMINISTRATOR);
        return owners.isCommon() ? ofSystem : owners;
    }

    /** The owners after an edit. Those that are left as they were need no longer be in the configuration. */
    Owners changedOwners(Caller caller, @Nullable List<String> named, Owners before) {
        boolean same = named == null || before.agencies().equals(new HashSet<>(named));
        return same ? before : agencies.ownersFor(caller, named, Role.ADMINISTRATOR);
    }
}
