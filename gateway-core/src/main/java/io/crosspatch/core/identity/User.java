package io.crosspatch.core.identity;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the roster.
 *
 * @param level the user's priority, 1 to 30; null leaves it to the priority table
 * @param type a participant type in that table, or null
 */
public record User(
        String alias,
        Map<SystemId, Identity> identities,
        @Nullable Integer level,
        @Nullable String type,
        Permissions permissions,
        Answering answering,
        Owners owners) {
    public static final int LOWEST_LEVEL = 1;
    public static final int DEFAULT_LEVEL = 8;
    public static final int HIGHEST_LEVEL = 30;

    /** How the user takes a private call. */
    public enum Answering {
        AS_ASKED,
        AUTOMATIC,
        MANUAL
    }

    public User(String alias, Map<SystemId, Identity> identities, int level, Permissions permissions) {
        this(alias, identities, level, null, permissions, Answering.AS_ASKED, Owners.EVERYONE);
    }
}
