package io.crosspatch.control.roster.lists;

import java.util.Locale;

/** How a file writes its numbers. */
public enum Base {
    DECIMAL,
    HEX;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
