package io.crosspatch.control;

import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import org.jspecify.annotations.Nullable;

/**
 * A talker, as the API and the records show one.
 *
 * @param id on the talker's own system; null if that system did not say
 * @param kind that system's technology
 * @param alias null unless the roster has one
 */
public record Who(
        @Nullable String id,
        @Nullable String kind,
        @Nullable String alias) {
    public static Who of(Talker talker) {
        Identity identity = talker.identity();
        User user = talker.user();
        return new Who(
                identity == null ? null : identity.address(),
                identity == null ? null : identity.kind(),
                user == null ? null : user.alias());
    }
}
