package io.crosspatch.core.patch;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.PatchState.Activity;
import io.crosspatch.core.call.PatchState.LegState;
import io.crosspatch.core.call.PatchState.Place;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Works out who is talking, and who is not hearing it and why. It changes nothing. */
final class Survey {
    private Survey() {}

    /** The floor's holder comes first. */
    static List<PatchState.Talking> talkers(List<Floor> floors, long epochOffsetMs) {
        return floors.stream()
                .flatMap(floor -> floor.overs.all().stream())
                .filter(over -> over.state != Over.State.ENDED)
                .sorted(Comparator.comparing(Survey::placeOf).thenComparing(Precedence.HIGHEST_FIRST))
                .map(over -> new PatchState.Talking(over.id, over.claim, placeOf(over), over.startMs + epochOffsetMs))
                .toList();
    }

    static LegState of(Leg leg, List<Floor> floors) {
        LegId id = leg.spec.id();
        if (!leg.isProtectedEnough()) {
            return new LegState(id, Activity.NOT_HEARING, Cause.UNPROTECTED.words());
        }
        List<Over> holders =
                floors.stream().map(Floor::holder).filter(Objects::nonNull).toList();
        if (holders.stream().anyMatch(over -> over.id.leg().equals(id))) {
            return new LegState(id, Activity.TALKING, null);
        }
        for (Over holder : holders) {
            Delivery delivery = holder.deliveries.get(id);
            if (delivery != null && !(delivery.optional && leg.link.isOut())) {
                return towards(leg, delivery, floors);
            }
        }
        if (floors.stream().anyMatch(floor -> leg.main.isPlayingFrom(floor.overs))) {
            return new LegState(id, Activity.HEARING, null);
        }
        Activity activity = leg.link.isIn() ? Activity.IN_CALL : leg.link.isOut() ? Activity.IDLE : Activity.JOINING;
        return new LegState(id, activity, leg.link.hasFailed() ? leg.link.obstacle() : null);
    }

    private static LegState towards(Leg leg, Delivery delivery, List<Floor> floors) {
        LegId id = leg.spec.id();
        if (delivery.state == Delivery.State.PLAYING) {
            return new LegState(id, Activity.HEARING, null);
        }
        String obstacle = delivery.obstacle();
        if (leg.link.isOut() || leg.link.hasFailed()) {
            obstacle = leg.link.obstacle();
        } else if (floors.stream().anyMatch(floor -> floor.overs.talkerOn(id).isPresent())) {
            obstacle = "its own talker is on the air";
        }
        if (!obstacle.isEmpty()) {
            return new LegState(id, Activity.NOT_HEARING, obstacle);
        }
        boolean behind = leg.link.isIn() && delivery.state == Delivery.State.WAITING;
        return new LegState(id, Activity.JOINING, behind ? "it is still hearing an earlier over" : null);
    }

    private static Place placeOf(Over over) {
        return over.state == Over.State.HOLDING
                ? Place.TALKING
                : over.state == Over.State.LOSING ? Place.LOSING : Place.QUEUED;
    }
}
