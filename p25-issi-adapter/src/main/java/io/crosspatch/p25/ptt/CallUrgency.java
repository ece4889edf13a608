package io.crosspatch.p25.ptt;

import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.p25.wire.UnitId;
import java.util.HashSet;
import java.util.Set;

/**
 * Whether the peer takes one call for an emergency, and what its marks then mean. In an emergency call every spurt may
 * be marked, so a mark can be news, the echo of our own, or left over from an emergency that has ended.
 */
public final class CallUrgency {
    private static final int MOST_MARKED = 10_000;

    /** What the peer must be told. */
    public enum Change {
        NONE,
        UPGRADE,
        CANCEL
    }

    private enum Raised {
        NO,
        BY_US,
        BY_PEER
    }

    private static final long NEVER = Long.MIN_VALUE;
    private static final long FOR_THE_CALL = Long.MAX_VALUE;

    /** SIP names nobody, and some RFSSs mark no spurt, so one that begins this soon is taken for the initiator's. */
    private static final long INITIATOR_MS = 2_000;

    /** Time for a peer that knows of a cancel to stop marking. */
    private static final long SETTLE_MS = 2_000;

    /** Tgchhangtime: how long a home's emergency call may outlive our leaving it, with every spurt still marked. */
    private static final long HOME_HANG_MS = 30_000;

    final Declared declared;

    private final Scheduler clock;
    private final Set<UnitId> markedRadios = new HashSet<>();
    private Raised raised = Raised.NO;
    private boolean wanted;
    private boolean cancelledOurs;
    private LeftOverMarks leftOver = LeftOverMarks.NONE;
    private long initiatorUntilMs = NEVER;

    public CallUrgency(Declared declared, Scheduler clock) {
        this.declared = declared;
        this.clock = clock;
    }

    /** Takes the patch's present state, which the peer is held to know from here on. */
    public Change follow() {
        boolean wantedBefore = wanted;
        wanted = declared.isEmergency();
        if (wanted && raised == Raised.NO) {
            raise(Raised.BY_US);
            return Change.UPGRADE;
        } else if (wantedBefore && !wanted && raised != Raised.NO) {
            cancelledOurs = raised == Raised.BY_US;
            raised = Raised.NO;
            leftOver = new LeftOverMarks(markedRadios, FOR_THE_CALL);
            markedRadios.clear();
            return Change.CANCEL;
        }
        return Change.NONE;
    }

    /** Takes an emergency's Priority header, and gives whether that is news, as it is even just after a cancel. */
    public boolean hearInvite() {
        boolean news = raised == Raised.NO;
        if (news) {
            raise(Raised.BY_PEER);
            initiatorUntilMs = clock.nowMs() + INITIATOR_MS;
        }
        return news;
    }

    public boolean isRaised() {
        return raised != Raised.NO;
    }

    /** What to expect on going back to a home's call, after leaving it to end an emergency. */
    public LeftOverMarks leftAtHome() {
        return leftOver.until(clock.nowMs() + (cancelledOurs ? HOME_HANG_MS : SETTLE_MS));
    }

    /** The peer knows that the call is an ordinary one again. */
    public void clear() {
        raised = Raised.NO;
        leftOver = leftOver.until(clock.nowMs() + SETTLE_MS);
    }

    /** Takes such spurts for ordinary ones, until an unmarked one shows that the marking has stopped. */
    public void expect(LeftOverMarks marks) {
        leftOver = marks;
    }

    /** The talker's spurt is marked. */
    void noteMarked(UnitId talker) {
        if (isRaised() && markedRadios.size() < MOST_MARKED) {
            markedRadios.add(talker);
        }
    }

    /** Takes the emergency bit of a spurt's first packet, or its rise in a later one. */
    Urgency hearSpurt(boolean bit, UnitId talker) {
        boolean marked = bit || (raised == Raised.BY_PEER && clock.nowMs() < initiatorUntilMs);
        initiatorUntilMs = NEVER;
        if (!marked) {
            leftOver = LeftOverMarks.NONE;
        }
        if (!marked || leftOver.explain(talker, clock.nowMs())) {
            return Urgency.NORMAL;
        }
        if (raised == Raised.NO) {
            raise(Raised.BY_PEER);
        }
        return raised == Raised.BY_US && declared.urgency() == Urgency.IMMINENT_PERIL
                ? Urgency.IMMINENT_PERIL
                : Urgency.EMERGENCY;
    }

    private void raise(Raised by) {
        raised = by;
        leftOver = LeftOverMarks.NONE;
    }
}
