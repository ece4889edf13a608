package io.crosspatch.core.call;

import io.crosspatch.core.identity.Talker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a patch tells the operator. */
public sealed interface Notice {
    record CallBegan(LegId leg, Talker caller) implements Notice {}

    record CallEnded(String reason) implements Notice {}

    /** The call was refused, or was pre-empted by a higher one. */
    record NoCapacity() implements Notice {}

    /** A regroup was made or torn down. */
    record RegroupChanged(String text) implements Notice {}

    /** A leg joined, left, was refused, or has something else to say. */
    record LegNews(LegId leg, String text, boolean trouble) implements Notice {}

    record FloorWon(OverId over, Talker talker) implements Notice {}

    record FloorQueued(OverId over, Talker talker, int position) implements Notice {}

    /**
     * Someone's call for help has begun, has changed, or is over.
     *
     * @param leg where it was raised
     * @param ending why it is over; null while it stands
     */
    record Distress(
            Kind kind,
            Talker initiator,
            LegId leg,
            @Nullable Location location,
            @Nullable String ending,
            Basis basis) implements Notice {
        public enum Kind {
            EMERGENCY,
            IMMINENT_PERIL,
            ALERT
        }

        public enum Basis {
            /** The user asked for it. */
            DECLARED,
            /** It stands only because the same user's distress of the other kind does. */
            IMPLIED,
            /** It was raised on another patch, which tells of it too. */
            COPIED
        }
    }

    /** The talker goes on, and only those who may hear losing audio hear it. */
    record Losing(OverId over, Talker talker) implements Notice {}

    /**
     * The last word on an over, once every leg is done with it.
     *
     * @param receptions empty if the over never had the floor
     */
    record OverRecord(
            OverId over, Talker talker, boolean hadFloor, long talkedMs, String ending, List<Reception> receptions)
            implements Notice {}

    /** The reason says why any of the over was missed, and is empty if none was. */
    record Reception(LegId leg, Heard heard, String reason) {}

    enum Heard {
        ALL,
        PART,
        NONE
    }
}
