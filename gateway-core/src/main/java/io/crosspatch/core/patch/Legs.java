package io.crosspatch.core.patch;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.voice.Codec;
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

    /**
     * The most encoders that one over can need: one for each vocoder among the legs but the talker's own. A tie takes
     * frames as they are, and analog audio needs no encoder.
     */
    int encoders() {
        int spoken = 0;
        int encoded = 0;
        for (Leg leg : byId.values()) {
            if (leg.codec != null
                    && leg.isProtectedEnough()
                    && !leg.spec.protection().isEndToEnd()) {
                int bit = 1 << (Codec.VOCODERS.indexOf(leg.codec) + 1);
                spoken |= bit;
                encoded |= leg.spec.has(Trait.TIE) || leg.codec == Codec.LINEAR ? 0 : bit;
            }
        }
        return Integer.bitCount(encoded) - (spoken == encoded && encoded != 0 ? 1 : 0);
    }
}
