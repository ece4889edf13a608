package io.crosspatch.core.identity;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** The agencies to which something belongs. With none named, it is common to them all. */
public record Owners(Set<String> agencies) {
    public static final Owners EVERYONE = new Owners(Set.of());

    public Owners {
        agencies = Collections.unmodifiableSet(new TreeSet<>(agencies));
    }

    public static Owners of(String... agencies) {
        return new Owners(Set.of(agencies));
    }

    public boolean isCommon() {
        return agencies.isEmpty();
    }

    /** Those that either names, so that what is common adds nobody. */
    public Owners with(Owners other) {
        Set<String> both = new HashSet<>(agencies);
        both.addAll(other.agencies);
        return new Owners(both);
    }
}
