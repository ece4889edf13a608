package io.crosspatch.core.identity;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Translates talkers between systems: by the roster if they are listed, else by each system's {@link Naming}. */
public final class Directory {
    private final Faults faults;

    // Each is replaced whole and never changed, so patches read them with no lock.
    private volatile Map<Identity, User> roster = Map.of();
    private volatile Map<SystemId, Naming> namings = Map.of();
    private volatile Map<Naming.Pool, Leases> leases = Map.of();

    public Directory(List<User> users, Map<SystemId, Naming> namings, Faults faults) {
        this.faults = faults;
        setRoster(users);
        setNamings(namings);
    }

    /** An over that is under way keeps the name and the rights with which it began. */
    public void setRoster(Collection<User> users) {
        Map<Identity, User> listed = new HashMap<>();
        users.forEach(user -> user.identities().values().forEach(identity -> listed.put(identity, user)));
        roster = listed;
    }

    /** Systems with equal pools share them, so a talker has one ID on all. A pool that stays keeps what it has lent. */
    public synchronized void setNamings(Map<SystemId, Naming> changed) {
        Map<Naming.Pool, Leases> pools = new HashMap<>();
        for (Naming naming : changed.values()) {
            if (naming instanceof Naming.Pool pool) {
                pools.computeIfAbsent(
                        pool, range -> leases.getOrDefault(range, new Leases(range, id -> roster.containsKey(id))));
            }
        }
        leases = pools;
        namings = Map.copyOf(changed);
    }

    /** Who is behind an identity heard on a system. One of the gateway's own stand-ins leads to its original. */
    public Talker resolve(SystemId system, Identity heard) {
        Identity identity =
                roster.containsKey(heard) ? heard : original(system, heard).orElse(heard);
        return new Talker(identity, roster.get(identity));
    }

    /** The name under which a system hears a talker; empty if the talker must go unnamed there. */
    public Optional<Identity> nameOn(SystemId system, Talker talker, long nowMs) {
        Identity own = talker.identity();
        User user = talker.user();
        Identity listed = user == null ? null : user.identities().get(system);
        if (listed != null || own == null) {
            return Optional.ofNullable(listed);
        }
        if (own.kind().equals(system.kind())) {
            return Optional.of(own);
        }
        return listedInKind(user, system.kind()).or(() -> standIn(system, own, nowMs));
    }

    /** A user listed on one system of a technology has that identity on its other systems too. */
    private static Optional<Identity> listedInKind(@Nullable User user, String kind) {
        return Optional.ofNullable(user).stream()
                .flatMap(listed -> listed.identities().values().stream())
                .filter(identity -> identity.kind().equals(kind))
                .findFirst();
    }

    private Optional<Identity> standIn(SystemId system, Identity own, long nowMs) {
        Naming naming = namings.get(system);
        if (naming instanceof Naming.Rule rule) {
            return Optional.of(rule.standIn(own));
        }
        Leases pool = leasesOf(naming);
        if (pool == null) {
            return Optional.empty();
        }
        Optional<Identity> lent = pool.lend(own, nowMs);
        if (lent.isEmpty()) {
            faults.report(Fault.NO_IDENTITY, own + " on " + system + "; widen that system's pool");
        }
        return lent;
    }

    private Optional<Identity> original(SystemId system, Identity heard) {
        Naming naming = namings.get(system);
        if (naming instanceof Naming.Rule rule) {
            return rule.original(heard);
        }
        Leases pool = leasesOf(naming);
        return pool == null ? Optional.empty() : pool.holder(heard);
    }

    private @Nullable Leases leasesOf(@Nullable Naming naming) {
        return naming instanceof Naming.Pool pool ? leases.get(pool) : null;
    }
}
