package io.crosspatch.core.identity;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Lends a pool's IDs so that no two talkers share one. A talker keeps an ID until the pool has run out and that ID
 * is the longest unused. Patches on every thread share this; the lock covers a few map operations.
 */
final class Leases {
    /** An ID rests this long before it changes hands: longer than any over, and than a display shows its last one. */
    static final long REST_MS = 15 * 60_000;

    private record Lease(Identity standIn, long usedMs) {}

    private final Naming.Pool pool;
    private final Predicate<Identity> reserved;
    private final LinkedHashMap<Identity, Lease> leastRecentFirst = new LinkedHashMap<>();
    private final Map<Identity, Identity> holders = new HashMap<>();
    private int nextUnused;

    Leases(Naming.Pool pool, Predicate<Identity> reserved) {
        this.pool = pool;
        this.reserved = reserved;
        this.nextUnused = pool.first();
    }

    synchronized Optional<Identity> lend(Identity talker, long nowMs) {
        Lease held = leastRecentFirst.remove(talker);
        // The roster may since have given the ID to somebody.
        Optional<Identity> standIn = held != null && !reserved.test(held.standIn())
                ? Optional.of(held.standIn())
                : unused().or(() -> reclaim(nowMs));
        standIn.ifPresent(id -> {
            leastRecentFirst.put(talker, new Lease(id, nowMs));
            holders.put(id, talker);
        });
        return standIn;
    }

    synchronized Optional<Identity> holder(Identity standIn) {
        return Optional.ofNullable(holders.get(standIn));
    }

    private Optional<Identity> unused() {
        while (nextUnused <= pool.last()) {
            Identity candidate = pool.identity(nextUnused++);
            if (!reserved.test(candidate)) {
                return Optional.of(candidate);
            }
        }
        return Optional.empty();
    }

    private Optional<Identity> reclaim(long nowMs) {
        var leases = leastRecentFirst.values().iterator();
        Lease oldest = leases.hasNext() ? leases.next() : null;
        while (oldest != null && reserved.test(oldest.standIn())) {
            leases.remove();
            oldest = leases.hasNext() ? leases.next() : null;
        }
        if (oldest == null || nowMs - oldest.usedMs() < REST_MS) {
            return Optional.empty();
        }
        leases.remove();
        return Optional.of(oldest.standIn());
    }
}
