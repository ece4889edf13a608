package io.crosspatch.control.agency;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.identity.Owners;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whoever is making a request: an account, or a program's token.
 *
 * @param agency null for one who has the role over the whole gateway
 * @param reach the role over each agency's things: its own, and those that others share with it
 */
public record Caller(
        String name, Role role, @Nullable String agency, Map<String, Role> reach, boolean hearsLosingAudio) {
    /** The command line, run by someone who can read the gateway's data folder. */
    public static final Caller LOCAL = new Caller("command line", Role.ADMINISTRATOR, null, Map.of(), true);

    public boolean sees(Owners owners) {
        return may(Role.VIEWER, owners);
    }

    /** What is common may be used by every agency, but no one agency administers it. */
    public boolean may(Role needed, Owners owners) {
        if (agency == null) {
            return role.includes(needed);
        }
        if (owners.isCommon()) {
            return role.atMost(Role.DISPATCHER).includes(needed);
        }
        return owners.agencies().stream()
                .map(reach::get)
                .anyMatch(granted -> granted != null && granted.includes(needed));
    }

    /** Throws unless the caller's own role includes this one. */
    public void require(Role needed) {
        if (!role.includes(needed)) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "this needs the role " + needed + ", and yours is " + role);
        }
    }

    /** What the caller cannot see is said not to exist. {@code what} is such as "patch 'fire'". */
    public void require(Role needed, Owners owners, String what) {
        if (!sees(owners)) {
            throw Refusal.notFound(what);
        }
        require(needed);
        if (!may(needed, owners)) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, what + " is not your agency's to change");
        }
    }
}
