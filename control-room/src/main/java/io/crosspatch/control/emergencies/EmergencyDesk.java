package io.crosspatch.control.emergencies;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.Who;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Notice.Distress.Kind;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Turns the patches' notices into one emergency for each person, and keeps it until a dispatcher has seen it. What is
 * open is held in memory, so all of this works while the store is away. Safe on any thread.
 */
public final class EmergencyDesk {
    /** IDs follow the clock, so that they can be given out without the store. They stay exact in JavaScript. */
    private static final long IDS_PER_MS = 1_000;

    /** Reaches the patches that are in service. */
    @FunctionalInterface
    public interface Orders {
        /** The patch takes them all in one turn. Never blocks. Gives false if there is no such patch. */
        boolean give(String patch, List<Event> events);
    }

    /** Of those that have ended and that nobody has acknowledged. The patches bound those that stand. */
    private static final int MOST_UNSEEN = 10_000;

    private final Store store;
    private final Bulletins bulletins;
    private final InstantSource clock;
    private final Orders orders;
    private final NavigableMap<Long, Case> open = new TreeMap<>();
    private final List<Case> standing = new ArrayList<>();
    private final List<Case> toRestore = new ArrayList<>();
    private long lastId;

    public EmergencyDesk(Store store, Bulletins bulletins, InstantSource clock, Orders orders) {
        this.store = store;
        this.bulletins = bulletins;
        this.clock = clock;
        this.orders = orders;
    }

    /** Takes up what was open when the gateway stopped. */
    public void load() {
        List<Case> stored = store.transact(EmergencyTable::open);
        synchronized (this) {
            for (Case old : stored) {
                lastId = Math.max(lastId, old.view.id());
                if (open.putIfAbsent(old.view.id(), old) != null) {
                    continue;
                }
                if (old.view.ended() == null
                        && standingOn(old.view.patch()).anyMatch(other -> other.isOf(old.person))) {
                    end(old, "it was raised again after a restart");
                } else if (old.view.ended() == null) {
                    standing.add(old);
                    toRestore.add(old);
                }
            }
        }
    }

    /** Gives each patch back the emergencies that {@link #load} found. The stored patches must be open by now. */
    public synchronized void restore() {
        for (Case old : toRestore) {
            if (old.view.ended() != null) {
                continue;
            }
            Location place = old.view.location();
            List<Event> events =
                    old.parts.stream().map(part -> part.restoration(place)).toList();
            if (orders.give(old.view.patch(), events)) {
                publish(Topic.EMERGENCY_UPDATED, old);
            } else {
                end(old, "the gateway restarted, and its patch is gone");
            }
        }
        toRestore.clear();
    }

    /** Never blocks. */
    public synchronized void take(PatchLabel patch, Notice.Distress notice) {
        Optional<Case> known = standingOn(patch.name())
                .filter(one -> one.isOf(notice.initiator()))
                .findFirst();
        String ending = notice.ending();
        if (ending != null) {
            // Also of a copy, which may have taken the place of the patch's own.
            known.filter(one -> one.remove(notice)).ifPresent(one -> {
                if (one.parts.isEmpty()) {
                    end(one, ending);
                } else {
                    save(one);
                }
            });
        } else if (notice.basis() == Notice.Distress.Basis.COPIED) {
            standing.stream().filter(one -> one.isCopiedBy(notice)).forEach(one -> spread(one, patch));
        } else {
            known.or(() -> standingOn(patch.name())
                            .filter(one -> one.isNamedBy(notice))
                            .findFirst())
                    .ifPresentOrElse(one -> update(one, patch, notice), () -> raise(patch, notice));
        }
    }

    /** Newest first. */
    public synchronized Page<Emergency> open(Caller caller, Page.Request page) {
        return page.cut(
                open.headMap(before(page), false).descendingMap().values().stream()
                        .map(one -> one.view)
                        .filter(view -> caller.sees(view.owners()))
                        .limit(page.limit() + 1L)
                        .toList(),
                EmergencyDesk::key);
    }

    /** Newest first. */
    public Page<Emergency> all(Caller caller, Page.Request page) {
        long before = before(page);
        store.awaitWritten();
        return page.cut(
                store.transact(sql -> EmergencyTable.before(sql, before, caller, page.limit() + 1)),
                EmergencyDesk::key);
    }

    public Emergency find(Caller caller, Role needed, String id) {
        String what = "emergency " + id;
        long number = id.matches("\\d{1,18}") ? Long.parseLong(id) : -1;
        Emergency found = held(number)
                .or(() -> {
                    store.awaitWritten();
                    return store.transact(sql -> EmergencyTable.find(sql, number));
                })
                .orElseThrow(() -> Refusal.notFound(what));
        caller.require(needed, found.owners(), what);
        return found;
    }

    /** Empty if somebody has done so already, whose name stays on it. */
    public synchronized Optional<Emergency> acknowledge(long id, String by) {
        Case one = open.get(id);
        if (one == null || one.view.acknowledged() != null) {
            return Optional.empty();
        }
        one.view = one.view.acknowledgedAt(now(), by);
        publish(Topic.EMERGENCY_ACKNOWLEDGED, one);
        save(one);
        return Optional.of(one.view);
    }

    /** Ends it on every system, and acknowledges it. Empty if that leaves nothing to do. */
    public synchronized Optional<Emergency> cancel(long id, String by) {
        Case one = open.get(id);
        Optional<Emergency> acknowledged = acknowledge(id, by);
        if (one == null || one.view.ended() != null) {
            return acknowledged;
        }
        one.initiators()
                .forEach(initiator -> orders.give(one.view.patch(), List.of(new Event.StandDown(initiator, by))));
        end(one, "cancelled by " + by);
        return Optional.of(one.view);
    }

    private synchronized Optional<Emergency> held(long id) {
        return Optional.ofNullable(open.get(id)).map(one -> one.view);
    }

    private void raise(PatchLabel patch, Notice.Distress notice) {
        lastId = Math.max(lastId + 1, clock.millis() * IDS_PER_MS);
        Case one = new Case(
                new Emergency(
                        lastId,
                        notice.kind(),
                        Who.of(notice.initiator()),
                        notice.leg().system().name(),
                        notice.leg().address(),
                        patch.name(),
                        owners(patch, notice.initiator()).agencies(),
                        notice.location(),
                        now(),
                        null,
                        null,
                        null,
                        null),
                List.of(Part.of(notice)));
        one.person = notice.initiator();
        open.put(lastId, one);
        standing.add(one);
        publish(Topic.EMERGENCY_RAISED, one);
        save(one);
    }

    private void update(Case one, PatchLabel patch, Notice.Distress notice) {
        Emergency before = one.view;
        one.remove(notice);
        one.parts.add(Part.of(notice));
        if (notice.initiator().identity() != null) {
            one.person = notice.initiator();
        }
        boolean worse = before.kind() == Kind.IMMINENT_PERIL && one.kind() != Kind.IMMINENT_PERIL;
        one.view = before.describedAs(
                before.kind() == Kind.EMERGENCY ? Kind.EMERGENCY : one.kind(),
                Who.of(one.person),
                either(before.owners(), owners(patch, one.person)),
                notice.location() == null ? before.location() : notice.location());
        if (worse) {
            // Whoever acknowledged the peril has not seen this.
            one.view = one.view.acknowledgedAt(null, null);
            publish(Topic.EMERGENCY_RAISED, one);
        } else if (!one.view.equals(before)) {
            publish(Topic.EMERGENCY_UPDATED, one);
        }
        save(one);
    }

    /** An agency whose radios are in the emergency, through a regroup or an announcement, must know whose it is. */
    private void spread(Case one, PatchLabel patch) {
        Emergency before = one.view;
        one.reached.add(patch.name());
        one.view = before.describedAs(
                before.kind(), before.who(), either(before.owners(), patch.owners()), before.location());
        if (!one.view.equals(before)) {
            publish(Topic.EMERGENCY_UPDATED, one);
            save(one);
        }
    }

    private void end(Case one, String reason) {
        standing.remove(one);
        one.parts.clear();
        one.view = one.view.endedAt(now(), reason);
        publish(Topic.EMERGENCY_ENDED, one);
        save(one);
        if (open.size() - standing.size() > MOST_UNSEEN) {
            open.values().stream()
                    .filter(oldest -> oldest.view.ended() != null)
                    .findFirst()
                    .ifPresent(oldest -> acknowledge(oldest.view.id(), "nobody: too many were waiting"));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
    private void save(Case one) {
        Emergency view = one.view;
        List<Part> parts = List.copyOf(one.parts);
        if (view.ended() != null && view.acknowledged() != null) {
            open.remove(view.id());
        }
        store.writeBehind("an emergency", sql -> EmergencyTable.write(sql, view, parts));
    }

    private void publish(Topic topic, Case one) {
        bulletins.publish(new Bulletin(topic, clock.instant(), one.view.owners(), one.view));
    }

    private Stream<Case> standingOn(String patch) {
        return standing.stream().filter(one -> one.view.patch().equals(patch));
    }

    /** To the millisecond, as the store keeps it. */
    private Instant now() {
        return Instant.ofEpochMilli(clock.millis());
    }

    /** An agency is told of its own people, on whoever's patch they are. */
    private static Owners owners(PatchLabel patch, Talker person) {
        User user = person.user();
        return user == null || patch.owners().isCommon()
                ? patch.owners()
                : patch.owners().with(user.owners());
    }

    private static Owners either(Owners some, Owners others) {
        return some.isCommon() || others.isCommon() ? Owners.EVERYONE : some.with(others);
    }

    private static String key(Emergency emergency) {
        return Long.toString(emergency.id());
    }

    private static long before(Page.Request page) {
        String after = page.after();
        if (after != null && !after.matches("\\d{1,18}")) {
            throw Refusal.invalid("'after' cannot be '" + after + "'; give the 'next' of the page before");
        }
        return after == null ? Long.MAX_VALUE : Long.parseLong(after);
    }
}
