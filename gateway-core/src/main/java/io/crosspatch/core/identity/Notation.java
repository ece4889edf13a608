package io.crosspatch.core.identity;

/** How a system's users write their IDs, which says how a list from elsewhere must be converted. */
public enum Notation {
    DECIMAL,
    HEXADECIMAL,
    /** No number, even if it looks like one: a leading zero counts. */
    TEXT
}
