package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An over, from the request until the last leg has played it. */
final class Over {
    enum State {
        /** Silent, and waiting for a grant. */
        REQUESTED,
        /** Talking without the floor: losing audio. */
        LOSING,
        HOLDING,
        ENDED
    }

    final OverId id;
    final LegSpec source;
    final boolean canQueue;
    final Map<LegId, Delivery> deliveries = new LinkedHashMap<>();

    /** Its deliveries as losing audio. */
    final Map<LegId, Delivery> asides = new LinkedHashMap<>();

    Claim claim;
    State state;

    /** When the talker began to speak; until then, when the request came. */
    long startMs;

    long endMs;
    boolean spoke;
    boolean hadFloor;
    String ending = "";

    /** The talker has a standing emergency of their own. */
    boolean inDistress;

    /** Its own leg's arbiter has it losing. */
    boolean markedLosing;

    /** It has lost the floor to another, and waits for the floor to be free: so no two can trade it for ever. */
    boolean displaced;

    /** The earliest that it may have a free floor. */
    long notBeforeMs = Long.MIN_VALUE;

    /** It got the floor because the first winner's request failed on its leg. It does not give way in turn. */
    boolean wonContest;

    /** The talker whom it overrode was left talking. */
    boolean dual;

    /** The place in the queue that the requester was last told. */
    int toldPosition;

    boolean toldLosing;

    /** It could not have the floor at once, for another's sake. That wait is no measure of the network. */
    boolean waitedItsTurn;

    final long arrivedMs;

    Over(OverId id, LegSpec source, Claim claim, State state, boolean canQueue, long nowMs) {
        this.id = id;
        this.source = source;
        this.claim = claim;
        this.state = state;
        this.canQueue = canQueue;
        this.startMs = nowMs;
        this.arrivedMs = nowMs;
        this.spoke = state == State.LOSING;
    }

    /** Whether the leg is the talker's own. */
    boolean isSpokenBy(LegSpec leg) {
        return leg.user() != null && leg.user().equals(claim.talker().identity());
    }

    boolean isTalking() {
        return state == State.LOSING || state == State.HOLDING;
    }

    boolean isFinished() {
        return state == State.ENDED
                && deliveries.values().stream().allMatch(Delivery::isClosed)
                && asides.values().stream().allMatch(Delivery::isClosed);
    }

    Notice.OverRecord record() {
        List<Notice.Reception> receptions = deliveries.values().stream()
                .filter(delivery -> delivery.recorded && (!delivery.optional || delivery.hasPlayed()))
                .map(Delivery::reception)
                .toList();
        return new Notice.OverRecord(id, claim, hadFloor, spoke ? endMs - startMs : 0, ending, receptions, access());
    }

    private Notice.@Nullable Access access() {
        List<Delivery> timed = deliveries.values().stream()
                .filter(delivery -> delivery.timed && delivery.recorded && delivery.hasPlayed())
                .toList();
        if (waitedItsTurn || timed.isEmpty()) {
            return null;
        }
        long lastMs = timed.stream()
                .mapToLong(delivery -> delivery.firstStartedMs)
                .max()
                .orElseThrow();
        return new Notice.Access(lastMs - arrivedMs, timed.stream().anyMatch(delivery -> delivery.neededSetUp));
    }
}
