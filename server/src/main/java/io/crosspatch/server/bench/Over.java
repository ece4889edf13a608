package io.crosspatch.server.bench;

import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import java.util.List;
import java.util.OptionalLong;

/**
 * One over on a lane, from its first end to its second.
 *
 * @param wasInCall whether both ends were in the call as the button was pressed
 * @param neededCall whether neither was
 */
record Over(Lane lane, Course course, int clip, Talk talk, boolean wasInCall, boolean neededCall) {
    static Over press(Lane lane, Course course, int clip, Manner manner) {
        boolean inCall = lane.isInCall();
        boolean needsCall = lane.needsCall();
        return new Over(
                lane, course, clip, lane.first().button().press(course.spoken(clip), manner), inCall, needsCall);
    }

    boolean isFinished() {
        return talk.result().isPresent() && !lane.second().line().isHearing();
    }

    /** Gives what the listener had of it, once. */
    List<HeardOver<?>> takeHeard() {
        return List.copyOf(lane.second().line().takeHeard());
    }

    /** From the press until the gateway had granted the talker, if that was its to do. */
    OptionalLong grantNs() {
        return lane.first().hosted() ? since(talk.grantedNs()) : OptionalLong.empty();
    }

    /** From the press until the gateway's request for the floor, or its news of the talker, had reached the listener. */
    OptionalLong onwardNs(List<HeardOver<?>> heard) {
        return heard.isEmpty() || !lane.second().hasFloorControl()
                ? OptionalLong.empty()
                : since(OptionalLong.of(heard.get(0).startNs()));
    }

    /** From the press until both ends were in the call. */
    OptionalLong setUpNs() {
        long joinedNs = lane.second().line().joinedNs();
        return neededCall && talk.callUpNs().isPresent() && joinedNs - talk.pressedNs() > 0
                ? since(OptionalLong.of(Math.max(joinedNs, talk.callUpNs().getAsLong())))
                : OptionalLong.empty();
    }

    private OptionalLong since(OptionalLong timeNs) {
        return timeNs.isPresent() ? OptionalLong.of(timeNs.getAsLong() - talk.pressedNs()) : timeNs;
    }
}
