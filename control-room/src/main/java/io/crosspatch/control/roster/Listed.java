package io.crosspatch.control.roster;

import io.crosspatch.core.identity.Owners;

/** An entry of the roster. */
interface Listed {
    long id();

    /** The alias without case or accents. */
    String folded();

    Owners owners();

    boolean isOn(String system);

    /** Whether a word of a search, which is folded, is in anything but the alias. */
    boolean hasDetail(String word);
}
