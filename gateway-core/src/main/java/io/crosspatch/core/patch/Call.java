package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Limit;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.priority.Admission;

/** A patch's current spell of activity: from a set-up or a first over until the hang time runs out. */
final class Call {
    private static final Claim NOBODY = Claim.heard(null, Urgency.NORMAL);

    private final String patch;
    private final Admission.Seat seat;
    private long number;
    private boolean active;
    private boolean inUse;
    private boolean wanted;
    private boolean admitted;
    private long beganMs;
    private long idleSinceMs;
    private Claim caller = NOBODY;
    private int highestLevel;

    Call(String patch, Admission.Seat seat) {
        this.patch = patch;
        this.seat = seat;
    }

    /** Begins a call if there is none, and restarts the hang time. */
    void keepUp(LegId leg, Claim claim, Step step) {
        idleSinceMs = step.nowMs;
        wanted = true;
        highestLevel = active ? Math.max(highestLevel, claim.level()) : claim.level();
        if (!active) {
            active = true;
            number++;
            beganMs = step.nowMs;
            caller = claim;
            step.report(new Notice.CallBegan(leg, claim.talker()));
        }
    }

    /** A leg's joining begins a call too, but says nothing of who wants it or how much. */
    void keepUp(LegId leg, Step step) {
        int level = active ? highestLevel : User.LOWEST_LEVEL;
        boolean wasWanted = wanted;
        keepUp(leg, NOBODY, step);
        wanted = wasWanted;
        highestLevel = level;
    }

    /**
     * Whether the call has, and keeps, its share of the gateway's capacity. It ranks as its highest talker, and is
     * resting too while nobody has asked for it. The operator is told of a loss unless it was resting.
     */
    boolean isAdmitted(Urgency urgency, boolean silent, int encoders, Step step) {
        boolean resting = silent || !wanted;
        Limit lacking = seat.hold(new Admission.Standing(urgency, highestLevel, resting, encoders));
        if (lacking != null && !resting) {
            step.report(new Notice.NoCapacity(lacking, admitted));
        }
        admitted = lacking == null && wanted;
        return lacking == null;
    }

    /** The hang time runs from the moment at which the last over has been played out everywhere. */
    void setInUse(boolean nowInUse, Step step) {
        if (inUse) {
            idleSinceMs = step.nowMs;
        }
        inUse = nowInUse;
    }

    void end(String reason, Step step) {
        if (active) {
            step.report(new Notice.CallEnded(reason));
            active = false;
            wanted = false;
            admitted = false;
            seat.release();
        }
    }

    boolean isActive() {
        return active;
    }

    boolean isIdle() {
        return active && !inUse;
    }

    boolean hasBeenIdleFor(long ms, Step step) {
        return isIdle() && step.isDue(idleSinceMs + ms);
    }

    long beganMs() {
        return beganMs;
    }

    Claim caller() {
        return caller;
    }

    Command.Report report(Notice notice) {
        return new Command.Report(patch, active ? number : 0, notice);
    }
}
