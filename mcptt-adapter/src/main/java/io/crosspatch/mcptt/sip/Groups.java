package io.crosspatch.mcptt.sip;

import io.crosspatch.mcptt.config.Group;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The groups that we share with one server at present. Safe on any thread. */
final class Groups {
    /** For this long after a group has gone, the server's requests for it have crossed our farewell. */
    private static final long CROSSING_MS = 5_000;

    private record Departure(Group group, long timeMs) {}

    private final Map<String, Departure> departures = new ConcurrentHashMap<>();
    private final Map<String, GroupHandler> handlers = new ConcurrentHashMap<>();
    /** For each constituent that the server has regrouped, its temporary group. */
    private final Map<String, String> carriers = new ConcurrentHashMap<>();

    /** The entity tags and session identities that hosted groups have given out, and that name no group themselves. */
    private final Map<String, ControllingFunction> issuers = new ConcurrentHashMap<>();

    private volatile long sweptMs = Long.MIN_VALUE / 2;

    void add(GroupHandler handler) {
        handlers.put(handler.context().group().address(), handler);
    }

    /** False if it had gone already. */
    boolean remove(GroupHandler handler, long nowMs) {
        if (nowMs - sweptMs > CROSSING_MS) {
            sweptMs = nowMs;
            departures.values().removeIf(departure -> nowMs - departure.timeMs() > CROSSING_MS);
        }
        departures.put(
                handler.context().group().address(),
                new Departure(handler.context().group(), nowMs));
        return handlers.remove(handler.context().group().address(), handler);
    }

    Optional<Group> justRemoved(String address, long nowMs) {
        return Optional.ofNullable(departures.get(address))
                .filter(departure -> nowMs - departure.timeMs() <= CROSSING_MS)
                .map(Departure::group);
    }

    boolean holds(GroupHandler handler) {
        return handler.equals(handlers.get(handler.context().group().address()));
    }

    boolean has(String address) {
        return handlers.containsKey(address);
    }

    Optional<GroupHandler> find(String address) {
        return Optional.ofNullable(handlers.get(address));
    }

    /** Who takes the group's requests: while it is regrouped, the temporary group, so that no alert is lost. */
    Optional<GroupHandler> serving(String address) {
        return find(carriers.getOrDefault(address, address)).or(() -> find(address));
    }

    /** False if it is another temporary group's already. */
    boolean redirect(String constituent, String temporary) {
        return carriers.putIfAbsent(constituent, temporary) == null;
    }

    void restore(String constituent) {
        carriers.remove(constituent);
    }

    Collection<GroupHandler> all() {
        return handlers.values();
    }

    void issued(String token, ControllingFunction group) {
        issuers.put(token, group);
    }

    void withdrawn(String token, ControllingFunction group) {
        issuers.remove(token, group);
    }

    Optional<ControllingFunction> issuerOf(String token) {
        return Optional.ofNullable(issuers.get(token));
    }
}
