package io.crosspatch.core.call;

import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.voice.Codec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a patch must know of a leg.
 *
 * @param user whose leg it is, if it is one user's
 * @param codec what its voice is expected to be in; null for a leg that should take no transcoding capacity
 */
public record LegSpec(
        LegId id,
        Arbiter arbiter,
        Party party,
        Protection protection,
        Set<Trait> traits,
        @Nullable Identity user,
        @Nullable Codec codec) {
    /** Who decides who talks on the leg. */
    public enum Arbiter {
        /** The gateway does. */
        HOSTED,
        /** The peer does. */
        REMOTE
    }

    public enum Party {
        /** A group, whose members hear one another without the gateway. */
        GROUP,
        /** One user, who is heard only through the gateway and who may choose to leave a call. */
        USER
    }

    public LegSpec {
        traits = Set.copyOf(traits);
    }

    /** A clear leg with no traits, to a group. */
    public static LegSpec ofGroup(LegId id, Arbiter arbiter) {
        return new LegSpec(id, arbiter, Party.GROUP, Protection.CLEAR, Set.of(), null, null);
    }

    /** A clear leg with no traits, to one user. */
    public static LegSpec ofUser(LegId id, Arbiter arbiter, @Nullable Identity user) {
        return new LegSpec(id, arbiter, Party.USER, Protection.CLEAR, Set.of(), user, null);
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public LegSpec with(Trait... more) {
        Set<Trait> all = new HashSet<>(traits);
        all.addAll(List.of(more));
        return new LegSpec(id, arbiter, party, protection, all, user, codec);
    }

    public LegSpec withIf(boolean applies, Trait trait) {
        return applies ? with(trait) : this;
    }

    /** An adapter states only the protection that it enforces, both ways. */
    public LegSpec protectedBy(Protection enforced) {
        return new LegSpec(id, arbiter, party, enforced, traits, user, codec);
    }

    public LegSpec speaking(Codec expected) {
        return new LegSpec(id, arbiter, party, protection, traits, user, expected);
    }
}
