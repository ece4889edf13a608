package io.crosspatch.mcptt.floor;

import io.crosspatch.core.call.Cause;
import io.crosspatch.mcptt.wire.DenyCause;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.RevokeCause;
import io.crosspatch.mcptt.wire.TrackInfo;
import org.jspecify.annotations.Nullable;

/** The patch's causes as Floor Deny and Floor Revoke give them. Where the code would not explain, a phrase does. */
final class Causes {
    private Causes() {}

    static FloorMessage deny(Cause cause, @Nullable TrackInfo track) {
        DenyCause code = switch (cause) {
            case FLOOR_TAKEN, WAITED_TOO_LONG, OVERRIDDEN, ECHO -> DenyCause.FLOOR_TAKEN;
            case QUEUE_FULL -> DenyCause.QUEUE_FULL;
            case RECEIVE_ONLY, BROADCAST, MAY_NOT_BROADCAST -> DenyCause.RECEIVE_ONLY;
            case NO_CAPACITY -> DenyCause.NO_RESOURCES;
            case NOBODY_LISTENING -> DenyCause.ONLY_PARTICIPANT;
            case TALKED_TOO_LONG, OVERRIDE_UNSUPPORTED, UNPROTECTED, CROSSED, CUT_OFF, CALL_ENDED, SHUTDOWN ->
                DenyCause.OTHER;
        };
        return new FloorMessage.Deny(false, code, phrase(cause, code.equals(DenyCause.OTHER)), null, track, null);
    }

    static FloorMessage revoke(Cause cause, @Nullable TrackInfo track) {
        RevokeCause code = switch (cause) {
            case TALKED_TOO_LONG -> RevokeCause.TALKED_TOO_LONG;
            case OVERRIDDEN, FLOOR_TAKEN -> RevokeCause.PREEMPTED;
            case NOBODY_LISTENING -> RevokeCause.ONLY_PARTICIPANT;
            case RECEIVE_ONLY, BROADCAST, MAY_NOT_BROADCAST -> RevokeCause.NO_PERMISSION;
            case NO_CAPACITY -> RevokeCause.NO_RESOURCES;
            case QUEUE_FULL,
                    WAITED_TOO_LONG,
                    ECHO,
                    OVERRIDE_UNSUPPORTED,
                    UNPROTECTED,
                    CROSSED,
                    CUT_OFF,
                    CALL_ENDED,
                    SHUTDOWN -> RevokeCause.OTHER;
        };
        return new FloorMessage.Revoke(code, phrase(cause, code.equals(RevokeCause.OTHER)), track, null);
    }

    private static @Nullable String phrase(Cause cause, boolean hasNoCode) {
        boolean sharesCode =
                cause == Cause.WAITED_TOO_LONG || cause == Cause.BROADCAST || cause == Cause.MAY_NOT_BROADCAST;
        return hasNoCode || sharesCode ? cause.words() : null;
    }
}
