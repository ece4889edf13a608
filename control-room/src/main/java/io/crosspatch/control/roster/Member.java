package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.BadId;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A user in the roster.
 *
 * @param id negative for a user of the configuration
 */
record Member(long id, List<Id> ids, User user, String folded) implements Listed {
    /**
     * An ID is kept as it was written, so that it follows its system through a change of WACN or network.
     *
     * @param on null, as the identity is, while the configuration has no such system or that system refuses the ID
     */
    record Id(
            String system,
            String id,
            @Nullable SystemId on,
            @Nullable Identity identity) {
        static Id of(RosterSystem system, String id, String canonical) {
            SystemId on = system.id();
            return new Id(on.name(), id, on, new Identity(on.kind(), canonical));
        }

        static Id resolve(String name, String id, RosterSetup setup) {
            RosterSystem system = setup.systems().get(name);
            try {
                return system == null
                        ? new Id(name, id, null, null)
                        : of(system, id, system.radio(id).canonical());
            } catch (BadId refused) {
                return new Id(name, id, null, null);
            }
        }
    }

    /** All of a user but the alias and the IDs. */
    record Rights(
            @Nullable Integer level,
            @Nullable String type,
            Permissions permissions,
            User.Answering answering,
            Owners owners) {
        static Rights usual(Owners owners) {
            return new Rights(null, null, Permissions.DEFAULT, User.Answering.AS_ASKED, owners);
        }
    }

    static Member of(long id, String alias, List<Id> ids, Rights rights) {
        User user = new User(
                alias,
                identities(ids),
                rights.level(),
                rights.type(),
                rights.permissions(),
                rights.answering(),
                rights.owners());
        return new Member(id, List.copyOf(ids), user, Cells.fold(alias));
    }

    Rights rights() {
        return new Rights(user.level(), user.type(), user.permissions(), user.answering(), user.owners());
    }

    Member withIds(List<Id> changed) {
        return of(id, user.alias(), changed, rights());
    }

    boolean isPermanent() {
        return id < 0;
    }

    @Override
    public Owners owners() {
        return user.owners();
    }

    @Override
    public boolean isOn(String system) {
        return ids.stream().anyMatch(one -> one.system().equals(system));
    }

    @Override
    public boolean hasDetail(String word) {
        for (Id one : ids) {
            if (Shelf.idMatches(
                    one.id(), one.identity() == null ? null : one.identity().address(), word)) {
                return true;
            }
        }
        return false;
    }

    /** Nearly every user has one, and there may be a great many users. */
    private static Map<SystemId, Identity> identities(List<Id> ids) {
        Map<SystemId, Identity> identities = new LinkedHashMap<>();
        for (Id one : ids) {
            if (one.on() != null && one.identity() != null) {
                if (ids.size() == 1) {
                    return Map.of(one.on(), one.identity());
                }
                identities.put(one.on(), one.identity());
            }
        }
        return Collections.unmodifiableMap(identities);
    }
}
