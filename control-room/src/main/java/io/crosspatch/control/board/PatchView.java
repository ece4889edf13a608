package io.crosspatch.control.board;

import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.PatchState.Activity;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A patch of any kind: who is talking, from where, and who is not hearing it and why.
 *
 * @param permanent whether it is in the configuration file
 */
public record PatchView(
        String name,
        PatchLabel.Kind kind,
        boolean permanent,
        Set<String> agencies,
        Protection protection,
        Urgency urgency,
        boolean inCall,
        List<TalkerView> talkers,
        List<LegView> legs)
        implements Bulletin.Subject {
    public record TalkerView(
            long over,
            Who who,
            String system,
            String address,
            PatchState.Place state,
            Urgency urgency,
            int priority,
            Instant since) {}

    public record LegView(
            String system,
            String kind,
            String address,
            Activity state,
            @Nullable String reason) {}

    static PatchView of(Board.Sighting patch, List<GroupStatus> groups) {
        PatchLabel label = patch.label();
        PatchState state = patch.state();
        return new PatchView(
                label.name(),
                label.kind(),
                patch.permanent(),
                label.owners().agencies(),
                label.protection(),
                state.urgency(),
                state.inCall(),
                state.talkers().stream().map(PatchView::talker).toList(),
                legs(state, groups));
    }

    private static TalkerView talker(PatchState.Talking talking) {
        LegId leg = talking.over().leg();
        Claim claim = talking.claim();
        return new TalkerView(
                talking.over().serial(),
                Who.of(claim.talker()),
                leg.system().name(),
                leg.address(),
                talking.place(),
                claim.urgency(),
                claim.level(),
                Instant.ofEpochMilli(talking.sinceEpochMs()));
    }

    /** A group that the gateway hosts has a leg for each member, and so may have none. It is listed all the same. */
    private static List<LegView> legs(PatchState state, List<GroupStatus> groups) {
        Map<LegId, PatchState.LegState> legs = new LinkedHashMap<>();
        groups.forEach(group -> legs.put(group.leg(), new PatchState.LegState(group.leg(), Activity.IDLE, null)));
        state.legs().forEach(leg -> legs.put(leg.leg(), leg));
        for (GroupStatus group : groups) {
            if (!group.status().up()) {
                legs.computeIfPresent(
                        group.leg(),
                        (id, leg) -> isCarryingVoice(leg)
                                ? leg
                                : new PatchState.LegState(
                                        id, Activity.DOWN, group.status().detail()));
            }
        }
        return legs.values().stream()
                .map(leg -> new LegView(
                        leg.leg().system().name(),
                        leg.leg().system().kind(),
                        leg.leg().address(),
                        leg.activity(),
                        leg.reason()))
                .toList();
    }

    /** A peer that is sending voice is evidently there. One that is only being sent it may not be. */
    private static boolean isCarryingVoice(PatchState.LegState leg) {
        return leg.activity() == Activity.TALKING;
    }
}
