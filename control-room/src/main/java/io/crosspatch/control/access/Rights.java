package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Owners;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an account, a token or an OIDC grant allows.
 *
 * @param agency null for the role over the whole gateway
 */
public record Rights(Role role, @Nullable String agency, boolean hearsLosingAudio) {
    static Rights read(ResultSet row) throws SQLException {
        return new Rights(
                Role.valueOf(row.getString("role_name")),
                row.getString("agency"),
                row.getBoolean("hears_losing_audio"));
    }

    /** Empty if the agency has left the configuration. */
    Optional<Caller> caller(String name, Agencies agencies) {
        return agency == null || agencies.names().contains(agency)
                ? Optional.of(agencies.caller(name, role, agency, hearsLosingAudio))
                : Optional.empty();
    }

    Owners owners() {
        return agency == null ? Owners.EVERYONE : Owners.of(agency);
    }

    /** An agency shares its systems and patches, and never its people. */
    boolean isManagedBy(Caller caller) {
        return caller.role() == Role.ADMINISTRATOR
                && (caller.agency() == null || caller.agency().equals(agency));
    }

    /** What an agency's administrator makes is that agency's, whether or not they say so. */
    Rights givenBy(Caller giver, Agencies agencies) {
        Rights given = new Rights(role, agency == null || agency.isEmpty() ? giver.agency() : agency, hearsLosingAudio);
        if (!given.isManagedBy(giver)) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "you may give a role only in your own agency");
        }
        if (given.agency != null && !agencies.names().contains(given.agency)) {
            throw Refusal.invalid("there is no agency called '" + given.agency + "'; "
                    + Spelling.advice(given.agency, agencies.names()));
        }
        return given;
    }

    /** Whoever sets a password or makes a token can use it, so it must allow no more than they have. */
    void requireWithin(Caller giver) {
        if (hearsLosingAudio && giver.agency() != null && !giver.hearsLosingAudio()) {
            throw new Refusal(
                    Refusal.Kind.FORBIDDEN,
                    "you may not hear losing audio, so you cannot give that right or the password of one who has it");
        }
    }

    /** Such as "dispatcher of fire". */
    public String describe() {
        return role + " of " + (agency == null ? "the whole gateway" : agency)
                + (hearsLosingAudio ? ", hears losing audio" : "");
    }
}
