package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.BadId;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Owners;
import org.jspecify.annotations.Nullable;

/**
 * A talkgroup in the roster.
 *
 * @param address null while the configuration has no such system, or that system refuses the group
 */
record Talkgroup(
        long id, String system, String group, @Nullable String address, Names names, Owners owners, String folded)
        implements Listed {
    record Names(String alias, String description, String category) {}

    record Key(String system, @Nullable String address) {}

    static Talkgroup of(long id, String system, String group, @Nullable String address, Names names, Owners owners) {
        return new Talkgroup(id, system, group, address, names, owners, Cells.fold(names.alias()));
    }

    Key key() {
        return new Key(system, address);
    }

    Talkgroup resolve(RosterSetup setup) {
        RosterSystem on = setup.systems().get(system);
        try {
            return of(id, system, group, on == null ? null : on.group(group).canonical(), names, owners);
        } catch (BadId refused) {
            return of(id, system, group, null, names, owners);
        }
    }

    @Override
    public boolean isOn(String name) {
        return system.equals(name);
    }

    @Override
    public boolean hasDetail(String word) {
        return Shelf.idMatches(group, address, word)
                || Cells.fold(names.description()).contains(word)
                || Cells.fold(names.category()).contains(word);
    }
}
