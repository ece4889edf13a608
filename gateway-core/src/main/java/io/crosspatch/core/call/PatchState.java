package io.crosspatch.core.call;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a patch stands at one moment. */
public record PatchState(Urgency urgency, boolean inCall, List<Talking> talkers, List<LegState> legs) {
    public static final PatchState EMPTY = new PatchState(Urgency.NORMAL, false, List.of(), List.of());

    /** The time is when the talker began to speak or, while queued, asked to. */
    public record Talking(OverId over, Claim claim, Place place, long sinceEpochMs) {}

    public enum Place {
        TALKING,
        LOSING,
        QUEUED
    }

    /** The reason is null unless something is amiss. */
    public record LegState(
            LegId leg, Activity activity, @Nullable String reason) {}

    public enum Activity {
        IDLE,
        /** It is setting up its call, or getting its floor, while the voice is held. */
        JOINING,
        IN_CALL,
        TALKING,
        HEARING,
        NOT_HEARING,
        /** It is not registered or affiliated, which only its adapter knows. */
        DOWN
    }
}
