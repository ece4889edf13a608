package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import java.util.List;

/** What differs between a group call and a private one: who is called, when the call ends, and whose floor it is. */
sealed interface Procedure permits GroupProcedure, PrivateProcedure {
    /** The floor for which a leg's talkers contend. */
    Floor floorOf(LegSpec source);

    List<Floor> floors();

    /** The claim with the urgency that the kind of call gives it. */
    Claim rank(LegSpec leg, Claim heard);

    /** Takes an event once the patch has noted it. */
    void on(Leg leg, Event.FromLeg event, Step step);

    /** Takes a new over once its floor has it, and again if its claim changes. */
    void on(Over over, Step step);

    void applyRules(Step step);

    /** Ends the call at once, for an operator. */
    void hangUp(Step step);

    /** Whether the patch will never carry a call again. */
    boolean isFinished();
}
