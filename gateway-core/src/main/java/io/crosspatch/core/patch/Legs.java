package io.crosspatch.core.patch;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A patch's legs, in the order in which they were added. */
final class Legs {
    private final Map<LegId, Leg> byId = new LinkedHashMap<>();

    private long version;

    /** Changes whenever a leg is added or joins the call. */
    long version() {
        return version;
    }

    void joined(Leg leg, Step step) {
        leg.link.joined(step);
        version++;
    }

    void add(Leg leg) {
        version++;
        byId.put(leg.spec.id(), leg);
    }

    void remove(Leg leg) {
        byId.remove(leg.spec.id());
    }

    @Nullable
    Leg find(LegId id) {
        return byId.get(id);
    }

    Collection<Leg> all() {
        return byId.values();
    }

    Stream<Leg> hearing(LegSpec source) {
        return byId.values().stream().filter(leg -> leg.hears(source));
    }

    /** Those that hear it, and could do something about what they hear. */
    Stream<Leg> answering(LegSpec source) {
        return hearing(source).filter(leg -> !leg.spec.has(Trait.BYSTANDER));
    }

    Stream<Leg> overhearing(LegSpec source) {
        return byId.values().stream().filter(leg -> leg.overhears(source));
    }
}
