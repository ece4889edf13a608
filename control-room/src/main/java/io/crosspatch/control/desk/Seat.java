package io.crosspatch.control.desk;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import java.util.Map;

/** Who is at a console, and what they may do on one patch. */
public record Seat(String account, boolean mayTalk, boolean hearsLosingAudio) {
    private static final Permissions DISPATCHER = Permissions.DEFAULT.with(Permission.OVERRIDE, true);

    /**
     * Throws unless the caller may listen to the patch.
     *
     * @param confidential whether nobody can overhear the connection
     */
    public static Seat at(PatchLabel patch, Caller caller, boolean wantsLosingAudio, boolean confidential) {
        caller.require(Role.VIEWER, patch.owners(), "patch '" + patch.name() + "'");
        if (patch.kind() == PatchLabel.Kind.PRIVATE_CALL) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "a console cannot join a private call");
        } else if (patch.protection().isEndToEnd()) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT, "the patch is encrypted end to end, and the gateway has no key to it");
        } else if (patch.protection() != Protection.CLEAR && !confidential) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "the patch is encrypted, so its voice is sent only over TLS");
        } else if (wantsLosingAudio && !caller.hearsLosingAudio()) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "your account is not permitted to hear losing audio");
        }
        return new Seat(caller.name(), caller.may(Role.DISPATCHER, patch.owners()), wantsLosingAudio);
    }

    Identity identity() {
        return new Identity(Consoles.KIND, account);
    }

    /** The priority table gives the level of a dispatcher. */
    Claim claim() {
        User user = new User(
                account,
                Map.of(Consoles.SYSTEM, identity()),
                null,
                Marks.DISPATCHER,
                DISPATCHER,
                User.Answering.AS_ASKED,
                Owners.EVERYONE);
        return Claim.heard(null, Urgency.NORMAL)
                .withTalker(new Talker(identity(), user))
                .withMarks(Marks.NONE.withParticipantType(Marks.DISPATCHER));
    }
}
