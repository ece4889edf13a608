package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.time.Backoff;

/** Whether a leg is in the call, and when to invite it. */
final class Link {
    /** Longer than any adapter takes to give up on a set-up; it covers an adapter that never reports. */
    private static final long JOIN_LIMIT_MS = 40_000;

    /** By now an unanswered set-up is repeated so seldom that a fresh one finds a returned peer sooner. */
    private static final long STALE_INVITE_MS = 6_000;

    private static final long FIRST_RETRY_MS = 500;
    private static final long LONGEST_RETRY_MS = 8_000;

    private enum State {
        OUT,
        /** The gateway is calling the leg. */
        INVITED,
        /** The leg's user is calling, and has not been answered. */
        CALLING,
        /** The leg has called and been answered, and has yet to join. */
        ANSWERED,
        IN
    }

    private final LegSpec spec;
    private final long declineMs;
    private final Backoff backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    private State state = State.OUT;
    private long sinceMs;
    private long retryAtMs = Long.MIN_VALUE;
    private boolean wanted;
    private boolean failed;
    private boolean declined;
    private boolean oneWay;
    private String obstacle = "";

    /** A user who leaves or declines is left alone for {@code declineMs}, or until the call ends. */
    Link(LegSpec spec, long declineMs) {
        this.spec = spec;
        this.declineMs = declineMs;
    }

    /** There is something new to hear, so the leg gets a fresh attempt whatever happened to the last. */
    void want(Urgency urgency, Step step) {
        if (spec.has(Trait.JOINS_ITSELF) && !urgency.isDistress()) {
            return;
        }
        long ageMs = step.nowMs - sinceMs;
        // A BYE may have been a lost signal and no choice, and a busy patch's call never ends.
        declined &= urgency == Urgency.NORMAL && ageMs < declineMs;
        if (state == State.INVITED && spec.party() == LegSpec.Party.GROUP && ageMs >= STALE_INVITE_MS) {
            leave(step);
        }
        wanted = state == State.OUT;
        failed = false;
        retryAtMs = Long.MIN_VALUE;
        backoff.reset();
    }

    /** Invites the leg if it is wanted, and goes on trying while it has something to hear. */
    void advance(Claim caller, Terms terms, boolean somethingWaiting, Step step) {
        if (isSettingUp() && step.isDue(sinceMs + JOIN_LIMIT_MS)) {
            leave(step);
            failed("the call set-up never finished", false, step);
        }
        boolean retrying =
                somethingWaiting && !(failed && spec.party() == LegSpec.Party.USER) && !spec.has(Trait.JOINS_ITSELF);
        if (state == State.OUT && !declined && (wanted || retrying) && step.isDue(retryAtMs)) {
            invite(caller, terms, step);
        }
    }

    void invite(Claim caller, Terms terms, Step step) {
        enter(State.INVITED, step);
        oneWay = caller.urgency().isOneWay();
        step.order(new Command.Join(spec.id(), caller, terms, null));
    }

    void calling(Urgency urgency, Step step) {
        declined = false;
        oneWay = urgency.isOneWay();
        enter(spec.party() == LegSpec.Party.USER ? State.CALLING : State.ANSWERED, step);
    }

    void accept(boolean duplex, Step step) {
        enter(State.ANSWERED, step);
        step.order(new Command.Answer(spec.id(), null, duplex));
    }

    /**
     * Refuses the leg's own call, if it is making one. A remote group's call is kept, since its home would not call
     * again if that turned into an emergency.
     */
    void refuse(Failure failure, Step step) {
        if (state == State.CALLING
                || (state == State.ANSWERED
                        && spec.party() == LegSpec.Party.GROUP
                        && spec.arbiter() == LegSpec.Arbiter.HOSTED)) {
            enter(State.OUT, step);
            step.order(new Command.Answer(spec.id(), failure, false));
        }
    }

    void joined(Step step) {
        oneWay &= state != State.OUT;
        enter(State.IN, step);
        failed = false;
        declined = false;
        obstacle = "";
    }

    void failed(String reason, boolean byChoice, Step step) {
        out(reason, byChoice, step);
        failed = true;
        retryAtMs = step.nowMs + backoff.nextDelayMs();
    }

    /** A peer's hang-up often crosses a new over, so the first return is immediate. Later ones back off. */
    void left(String reason, boolean byChoice, Step step) {
        // Everyone hangs up at the end of a broadcast, and that is no wish to be left alone.
        out(reason, byChoice && !oneWay, step);
        retryAtMs = step.nowMs + backoff.nextDelayMs() - FIRST_RETRY_MS;
    }

    /** A leg that has yet to learn of a call for help is called again, and without a pause that would be a storm. */
    void lackedCapacity(Step step) {
        retryAtMs = step.nowMs + backoff.nextDelayMs();
    }

    void leave(Step step) {
        if (state != State.OUT) {
            enter(State.OUT, step);
            step.order(new Command.Leave(spec.id()));
        }
    }

    void callEnded(Step step) {
        wanted = false;
        declined = false;
        if (spec.has(Trait.LEAVES_AT_HANG_TIME)) {
            leave(step);
        }
    }

    /** Whether the leg is in a call in which its users can never talk. */
    boolean isInBroadcast() {
        return oneWay && state != State.OUT && spec.has(Trait.SIGNALS_BROADCAST);
    }

    void upgraded() {
        oneWay = false;
    }

    boolean isIn() {
        return state == State.IN;
    }

    boolean wasInSince(long timeMs) {
        return isIn() && sinceMs <= timeMs;
    }

    boolean isOut() {
        return state == State.OUT;
    }

    /** Whether the latest attempt to bring the leg in has failed. */
    boolean hasFailed() {
        return failed;
    }

    boolean isCalling() {
        return state == State.CALLING;
    }

    boolean isSettingUp() {
        return state != State.OUT && state != State.IN;
    }

    /** Whether somebody is there to hear, or will be as soon as they are answered. */
    boolean isPresent() {
        return state != State.OUT && state != State.INVITED;
    }

    boolean isUnreachable(long patienceMs, Step step) {
        return state == State.OUT
                ? failed || declined || (spec.has(Trait.JOINS_ITSELF) && !wanted)
                : state == State.INVITED && step.isDue(sinceMs + patienceMs);
    }

    /** Whether a failure is worth telling, rather than the same one again in a row of retries. */
    boolean isNews(String failure) {
        return !failed || !obstacle.equals(failure);
    }

    /** Why the leg is not in the call. */
    String obstacle() {
        return obstacle.isEmpty() ? "the call set-up was not answered in time" : obstacle;
    }

    private void out(String reason, boolean byChoice, Step step) {
        enter(State.OUT, step);
        obstacle = reason;
        declined = byChoice && spec.party() == LegSpec.Party.USER;
    }

    private void enter(State next, Step step) {
        state = next;
        sinceMs = step.nowMs;
        wanted = false;
    }
}
