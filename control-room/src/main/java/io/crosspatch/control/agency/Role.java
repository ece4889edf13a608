package io.crosspatch.control.agency;

import java.util.Locale;

/** What an account may do. Each role includes those before it. */
public enum Role {
    VIEWER,
    DISPATCHER,
    ADMINISTRATOR;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }

    Role atMost(Role cap) {
        return includes(cap) ? cap : this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
