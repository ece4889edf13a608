package io.crosspatch.core.patch;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A private call: one attempt to reach one user, which ends when either of the two leaves. */
final class PrivateProcedure implements Procedure {
    private enum State {
        /** The legs are being added. */
        NEW,
        CALLING,
        CONNECTED,
        /** One has left, and the other is hearing their last words. */
        CLEARING,
        FINISHED
    }

    /** The call's own limit ends its overs, and an emergency waives that. */
    private static final long LONGEST_DUPLEX_MS = 86_400_000;

    private final PrivateRules rules;
    private final Call call;
    private final Legs legs;
    private final Emergencies emergencies;
    private final Floor shared;

    /** In a full-duplex call each direction has a floor that nobody contends for. */
    private final Floor outward;

    private final Floor inward;
    private Terms terms;
    private State state = State.NEW;
    private @Nullable Leg caller;
    private boolean duplex;
    private boolean rung;
    private long connectedMs;
    private String ending = "";

    PrivateProcedure(PrivateRules rules, Terms terms, Call call, Legs legs, Emergencies emergencies) {
        this.rules = rules;
        this.terms = terms;
        this.call = call;
        this.legs = legs;
        this.emergencies = emergencies;
        this.shared = new Floor(rules.patch(), legs, Precedence.PRIVATE);
        this.outward = new Floor(rules.patch().withTalkLimit(LONGEST_DUPLEX_MS), legs, Precedence.PRIVATE);
        this.inward = new Floor(rules.patch().withTalkLimit(LONGEST_DUPLEX_MS), legs, Precedence.PRIVATE);
    }

    @Override
    public Floor floorOf(LegSpec source) {
        return !duplex ? shared : isCaller(source.id()) ? outward : inward;
    }

    @Override
    public List<Floor> floors() {
        return List.of(shared, outward, inward);
    }

    @Override
    public Claim rank(LegSpec leg, Claim heard) {
        return heard.urgency().isOneWay() ? heard.withUrgency(Urgency.NORMAL) : heard;
    }

    @Override
    public void on(Leg leg, Event.FromLeg event, Step step) {
        if (event instanceof Event.CallRequested requested && state == State.NEW) {
            caller = leg;
            state = State.CALLING;
            call.keepUp(leg.spec.id(), rank(leg.spec, requested.claim()), step);
        } else if (event instanceof Event.Ringing && state == State.CALLING && caller != null && !rung) {
            rung = true;
            floors().forEach(floor -> floor.overs.all().forEach(over -> over.waitedItsTurn = true));
            step.order(new Command.Ring(caller.spec.id()));
        } else if (event instanceof Event.LegJoined joined && state == State.CALLING && !isCaller(event.leg())) {
            connect(joined.duplex(), step);
        } else if (event instanceof Event.JoinFailed failed) {
            onFailure(failed, step);
        } else if (event instanceof Event.LegLeft left) {
            onDeparture(leg, left.reason(), step);
        } else if (event instanceof Event.LegRemoved removed) {
            onDeparture(leg, removed.reason(), step);
        }
    }

    @Override
    public void on(Over over, Step step) {
        if (state == State.CONNECTED) {
            call.keepUp(over.id.leg(), over.claim, step);
        } else {
            floorOf(over.source).refuse(over, Cause.CALL_ENDED, step);
        }
    }

    @Override
    public void applyRules(Step step) {

        if (call.isActive() && !call.isAdmitted(emergencies.urgency(), false, legs.encoders(), step)) {
            finish(Failure.NO_RESOURCES, Cause.NO_CAPACITY, Cause.NO_CAPACITY.words(), step);
        }
        if (state == State.CALLING) {
            keepCalling(step);
        }
        Over holder = shared.holder();
        if (holder != null && !legs.all().stream().allMatch(leg -> leg.spec.has(Trait.INTERRUPTIBLE))) {
            shared.overs.contenders().stream()
                    .filter(over -> over.claim.outranks(holder.claim))
                    .forEach(over -> refuseOverride(over, holder, step));
        }
        floors().forEach(floor -> floor.advance(true, step));
        for (Leg leg : legs.all()) {
            leg.advance(!duplex ? shared : isCaller(leg.spec.id()) ? inward : outward, step);
        }
        call.setInUse(floors().stream().anyMatch(Floor::isInUse), step);
        if (state == State.CLEARING && call.isIdle()) {
            finish(ending, step);
        } else if (state == State.CONNECTED
                && step.isDue(connectedMs + rules.limitMs())
                && !emergencies.urgency().isDistress()) {
            finish("its time limit was reached", step);
        } else if (state == State.CONNECTED && call.hasBeenIdleFor(rules.patch().hangMs(), step)) {
            finish("the hang time ran out", step);
        }
    }

    @Override
    public void hangUp(Step step) {
        finish(Failure.NOT_PERMITTED, Cause.CUT_OFF, Cause.CUT_OFF.words(), step);
    }

    @Override
    public boolean isFinished() {
        return state == State.FINISHED;
    }

    private void keepCalling(Step step) {
        if (step.isDue(call.beganMs() + rules.ringMs())) {
            fail(Failure.NO_ANSWER, step);
        } else if (!legs.all().stream().allMatch(Leg::isProtectedEnough)) {
            fail(Failure.ENCRYPTION_REFUSED, step);
        } else {
            legs.all().stream()
                    .filter(leg -> !isCaller(leg.spec.id()) && leg.link.isOut())
                    .forEach(leg -> leg.link.invite(call.caller(), terms, step));
        }
    }

    private void connect(boolean agreedDuplex, Step step) {
        if (terms.duplex() == Terms.Duplex.REQUIRED && !agreedDuplex) {
            fail(Failure.NEEDS_FLOOR_CONTROL, step);
        } else if (terms.duplex() == Terms.Duplex.NO && agreedDuplex) {
            fail(Failure.NEEDS_DUPLEX, step);
        } else if (caller != null) {
            state = State.CONNECTED;
            duplex = agreedDuplex;
            connectedMs = step.nowMs;
            caller.link.accept(duplex, step);
        }
    }

    private void onFailure(Event.JoinFailed failed, Step step) {
        if (state != State.CALLING || isCaller(failed.leg())) {
            finish(failed.reason(), step);
        } else if (failed.failure() == Failure.NEEDS_FLOOR_CONTROL && terms.duplex() == Terms.Duplex.PREFERRED) {
            terms = terms.with(Terms.Duplex.NO);
        } else {
            fail(failed.failure(), step);
        }
    }

    private void onDeparture(Leg leg, String reason, Step step) {
        if (state != State.CONNECTED) {
            finish(reason, step);
            return;
        }
        state = State.CLEARING;
        ending = reason;
        floors().forEach(floor -> floor.refuseAll(Cause.CALL_ENDED, step));
        leg.dropAll(reason, step);
    }

    /** A remote arbiter has granted it already, so only taking that floor back can tell its talker. */
    private void refuseOverride(Over over, Over holder, Step step) {
        shared.refuse(over, Cause.OVERRIDE_UNSUPPORTED, step);
        Leg leg = legs.find(over.id.leg());
        Delivery delivery = holder.deliveries.get(over.id.leg());
        if (leg != null && delivery != null && !delivery.isClosed() && leg.spec.arbiter() == LegSpec.Arbiter.REMOTE) {
            delivery.startHeard |= delivery.hasPlayed();
            leg.main.press(delivery, step);
        }
    }

    private void fail(Failure failure, Step step) {
        finish(failure, Cause.CALL_ENDED, "it failed: " + failure.words(), step);
    }

    private void finish(String reason, Step step) {
        finish(Failure.UNREACHABLE, Cause.CALL_ENDED, reason, step);
    }

    private void finish(Failure ifUnanswered, Cause cause, String reason, Step step) {
        state = State.FINISHED;
        floors().forEach(floor -> floor.refuseAll(cause, step));
        for (Leg leg : legs.all()) {
            leg.dropAll(cause.words(), step);
            leg.link.refuse(ifUnanswered, step);
            leg.link.leave(step);
        }
        floors().forEach(floor -> floor.advance(false, step));
        emergencies.endAll("the private call ended", step);
        call.end(reason, step);
    }

    private boolean isCaller(LegId leg) {
        return caller != null && caller.spec.id().equals(leg);
    }
}
