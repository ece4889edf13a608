package io.crosspatch.core.identity;

import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Whoever pressed the button.
 *
 * @param identity on the talker's own system; null if that system did not say
 * @param user null unless the roster lists the talker
 */
public record Talker(@Nullable Identity identity, @Nullable User user) {
    public static final Talker UNKNOWN = new Talker(null, null);

    public static Talker of(@Nullable Identity identity) {
        return new Talker(identity, null);
    }

    /** Two unknown talkers are never taken for the same person. An edit of the roster leaves a person who they were. */
    public boolean isSamePerson(Talker other) {
        if (user != null && other.user != null) {
            return user.equals(other.user)
                    || !Collections.disjoint(
                            user.identities().values(), other.user.identities().values());
        }
        return identity != null && identity.equals(other.identity);
    }

    @Override
    public String toString() {
        String address = identity == null ? "an unknown talker" : identity.toString();
        return user == null ? address : user.alias() + " (" + address + ")";
    }
}
