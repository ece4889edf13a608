package io.crosspatch.control.roster.lists;

import java.util.Locale;

/** What a file lists. */
public enum ListKind {
    RADIOS,
    TALKGROUPS,
    /** Only an sdrtrunk playlist can. */
    BOTH;

    @Override
    public String toString() {
        return this == BOTH ? "radios and talkgroups" : name().toLowerCase(Locale.ROOT);
    }
}
