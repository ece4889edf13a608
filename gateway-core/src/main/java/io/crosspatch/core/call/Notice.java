package io.crosspatch.core.call;

import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.voice.Codec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a patch tells the operator. */
public sealed interface Notice {
    record CallBegan(LegId leg, Talker caller) implements Notice {}

    record CallEnded(String reason) implements Notice {}

    /** The call was refused, or was pre-empted by a higher one. Nothing is said of one that was only resting. */
    record NoCapacity(Limit limit, boolean preempted) implements Notice {}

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
     * @param access null if it had to wait its turn, or reached no system
     */
    record OverRecord(
            OverId over,
            Claim claim,
            boolean hadFloor,
            long talkedMs,
            String ending,
            List<Reception> receptions,
            @Nullable Access access)
            implements Notice {
        public Talker talker() {
            return claim.talker();
        }
    }

    /** From an over's arrival until the slowest leg that took it had its own floor. */
    record Access(long ms, boolean withSetUp) {}

    /** What the records need and the log does not. All of an over's come before its {@link OverRecord}. */
    sealed interface Detail extends Notice {}

    /** The protection is that of the talker's leg. */
    record OverBegan(OverId over, Claim claim, Protection protection) implements Detail {}

    /** The over that is about to begin is a copy of one on the patch to which its leg leads. */
    record OverCopied(OverId over, OverId original) implements Detail {}

    /** A system has said where one of its users is, outside any alert. */
    record Located(Identity user, Location location) implements Detail {}

    /**
     * The next few seconds of a talker's frames.
     *
     * @param ageMs how long ago the over's first frame came
     * @param tape laid out by the voice path
     */
    @SuppressWarnings("ArrayRecordComponent") // It has one reader.
    record OverAudio(OverId over, Codec codec, long ageMs, byte[] tape) implements Detail {}

    /**
     * What the voice path measured of an over that had any frame.
     *
     * @param damagedMs the frames that came damaged, or never came
     */
    record OverMeasured(OverId over, long damagedMs, Map<LegId, Passage> legs) implements Detail {}

    /** How long the frames that one leg was given spent in the voice path, and how much it was never given. */
    record Passage(long meanDelayMs, long mostDelayMs, long lostMs) {}

    /** The reason says why any of the over was missed, and is empty if none was. */
    record Reception(LegId leg, Heard heard, String reason) {}

    enum Heard {
        ALL,
        PART,
        NONE
    }
}
