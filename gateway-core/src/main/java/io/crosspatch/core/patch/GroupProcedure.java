package io.crosspatch.core.patch;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import java.util.List;
import java.util.Optional;

/** A group call: any leg starts it, every leg is invited and retried, and it ends after the hang time. */
final class GroupProcedure implements Procedure {
    /** After this much silence a call gives up its capacity to any other that needs it. */
    private static final long RESTING_MS = 2_000;

    private final PatchRules rules;
    private final Call call;
    private final Legs legs;
    private final Emergencies emergencies;
    private final Floor floor;
    private final Broadcast broadcast = new Broadcast();
    private boolean confirmed;
    private boolean confirming;

    GroupProcedure(PatchRules rules, Call call, Legs legs, Emergencies emergencies) {
        this.rules = rules;
        this.call = call;
        this.legs = legs;
        this.emergencies = emergencies;
        this.floor = new Floor(rules, legs, Precedence.ofGroup(rules.policy()));
    }

    @Override
    public Floor floorOf(LegSpec source) {
        return floor;
    }

    @Override
    public List<Floor> floors() {
        return List.of(floor);
    }

    @Override
    public Claim rank(LegSpec leg, Claim heard) {
        // If a regroup and its part ranked one talker differently, they would fight for the floor without end.
        boolean rankedElsewhere = leg.has(Trait.TIE) && !leg.has(Trait.ANNOUNCES);
        if (heard.urgency() != Urgency.NORMAL || rankedElsewhere) {
            return heard;
        }
        return heard.withUrgency(
                broadcast.isFrom(leg.id())
                        ? broadcast.urgency()
                        : rules.policy().broadcast() ? Urgency.BROADCAST : Urgency.NORMAL);
    }

    @Override
    public void on(Leg leg, Event.FromLeg event, Step step) {
        if (event instanceof Event.CallRequested requested) {
            onCall(leg, requested, step);
        } else if (event instanceof Event.EmergencyDeclared declared
                && declared.claim().urgency().isDistress()) {
            begin(leg.spec, declared.claim(), false, step);
        } else if (event instanceof Event.AlertRaised alert
                && emergencies.urgency().isDistress()) {
            call.keepUp(leg.spec.id(), alert.claim(), step);
            legs.all().stream()
                    .filter(emergencies::awaitsCall)
                    .forEach(other -> other.link.want(Urgency.EMERGENCY, step));
        } else if (event instanceof Event.LegAdded || event instanceof Event.LegReady) {
            welcome(leg, event instanceof Event.LegAdded, step);
        }
    }

    @Override
    public void on(Over over, Step step) {
        Urgency urgency = over.claim.urgency();
        if (urgency.isOneWay() && !Broadcast.isPermitted(over.source, over.claim)) {
            floor.refuse(over, Cause.MAY_NOT_BROADCAST, step);
        }
        if (over.state == Over.State.ENDED) { // It was refused, and must not take another call's capacity.
            return;
        }
        if (urgency.isOneWay() || !call.isActive()) {
            begin(over.source, over.claim, false, step);
        } else {
            call.keepUp(over.id.leg(), over.claim, step);
        }
    }

    @Override
    public void applyRules(Step step) {

        broadcast.advance(legs, floor.overs, step);
        call.setInUse(floor.isInUse(), step);
        if (call.isActive()
                && !call.isAdmitted(urgency(), call.hasBeenIdleFor(RESTING_MS, step), legs.encoders(), step)) {
            giveUpCapacity(step);
        }
        silenceListenersToBroadcast(step);
        for (Leg leg : legs.all()) {
            advanceLink(leg, step);
        }
        confirming = confirming && isAwaitingLegs(step);
        floor.advance(!confirming, step);
        for (Leg leg : legs.all()) {
            if (leg.link.isCalling() && !confirming) {
                answer(leg, step);
            }
            leg.advance(floor, step);
        }
        emergencies.spreadAlerts(step);
        call.setInUse(floor.isInUse(), step);
        if (call.isIdle()) {
            endCallIfDone(step);
        }
    }

    @Override
    public void hangUp(Step step) {
        abort(Cause.CUT_OFF, Failure.NOT_PERMITTED, step);
        endCall(Cause.CUT_OFF.words(), step);
    }

    @Override
    public boolean isFinished() {
        return false;
    }

    private void onCall(Leg leg, Event.CallRequested request, Step step) {
        Claim claim = rank(leg.spec, request.claim());
        // A group's call names no caller, so its talkers are checked instead.
        boolean forbidden = claim.urgency().isOneWay()
                && leg.spec.party() == LegSpec.Party.USER
                && !Broadcast.isPermitted(leg.spec, claim);
        if (forbidden || !leg.isProtectedEnough()) {
            leg.link.refuse(forbidden ? Failure.NOT_PERMITTED : Failure.ENCRYPTION_REQUIRED, step);
            step.report(new Notice.LegNews(
                    leg.spec.id(),
                    "was refused: " + (forbidden ? Cause.MAY_NOT_BROADCAST : Cause.UNPROTECTED).words(),
                    true));
        } else if (leg.spec.has(Trait.RECEIVE_ONLY)
                && leg.spec.party() == LegSpec.Party.GROUP
                && !claim.urgency().isDistress()) {
            call.keepUp(leg.spec.id(), step);
        } else {
            begin(leg.spec, claim, request.confirmed(), step);
        }
    }

    private void begin(LegSpec source, Claim claim, boolean askedToConfirm, Step step) {
        if (!call.isActive()) {
            confirmed = askedToConfirm || rules.policy().confirmed();
            confirming = confirmed;
        }
        call.keepUp(source.id(), claim, step);
        if (claim.urgency().isOneWay()) {
            broadcast.begin(source.id(), claim.urgency(), step);
        }
        Urgency urgency = claim.urgency().atLeast(emergencies.urgency());
        legs.hearing(source).forEach(other -> other.link.want(urgency, step));
    }

    /** Late entry: a leg that is new, or able again, is brought into the call and the over that are under way. */
    private void welcome(Leg leg, boolean isNew, Step step) {
        Over holder = floor.holder();
        boolean listener =
                !leg.spec.has(Trait.DEAF) && !leg.spec.has(Trait.ONLY_LOSING_AUDIO) && leg.isProtectedEnough();
        if (emergencies.awaitsCall(leg)
                || (call.isActive() && listener && (holder == null || leg.hears(holder.source)))) {
            leg.link.want(emergencies.urgency(), step);
        }
        if (isNew && holder != null && leg.hears(holder.source)) {
            leg.deliver(holder);
        }
    }

    private Urgency urgency() {
        return emergencies.urgency().atLeast(broadcast.urgency());
    }

    /** A request that could not outrank the broadcast is refused, not queued, for the call ends with it. */
    private void silenceListenersToBroadcast(Step step) {
        for (Over over : floor.overs.all()) {
            if (over.state == Over.State.REQUESTED
                    && broadcast.urgency().exceeds(over.claim.urgency())
                    && !broadcast.isFrom(over.id.leg())) {
                floor.refuse(over, Cause.BROADCAST, step);
            }
        }
    }

    /** An emergency call is made in its initiator's name, and any other in that of the talker who is waiting. */
    private void advanceLink(Leg leg, Step step) {
        Optional<Claim> waiting = leg.main.head().map(over -> over.claim);
        Urgency kind = waiting.map(Claim::urgency).orElse(broadcast.urgency());
        Claim caller = waiting.orElse(call.caller()).withUrgency(kind.isOneWay() ? kind : Urgency.NORMAL);
        if (leg.link.isInBroadcast()) {
            endBroadcastOn(leg, kind.isOneWay(), step);
        }
        if (leg.spec.has(Trait.ONLY_LOSING_AUDIO)) {
            caller = caller.withUrgency(Urgency.NORMAL);
        } else if (!leg.spec.has(Trait.TIE)) {
            caller = emergencies.leading().orElse(caller);
        }
        leg.link.advance(
                caller,
                confirmed ? Terms.CONFIRMED : Terms.USUAL,
                waiting.isPresent() || emergencies.awaitsCall(leg),
                step);
    }

    /** An emergency upgrades the call instead, for hanging up could cut off its initiator. */
    private void endBroadcastOn(Leg leg, boolean moreToHear, Step step) {
        if (emergencies.urgency().isDistress()) {
            leg.link.upgraded();
        } else if (!moreToHear
                && !broadcast.isFrom(leg.spec.id())
                && floor.overs.talkerOn(leg.spec.id()).isEmpty()) {
            leg.link.leave(step);
        }
    }

    /** An emergency waits for nobody. */
    private boolean isAwaitingLegs(Step step) {
        return !emergencies.urgency().isDistress()
                && legs.all().stream()
                        .filter(leg -> leg.spec.party() == LegSpec.Party.GROUP || leg.spec.has(Trait.REQUIRED))
                        .anyMatch(leg -> leg.link.isSettingUp() && !leg.link.isCalling())
                && !step.isDue(call.beganMs() + rules.policy().confirmWaitMs());
    }

    private void answer(Leg caller, Step step) {
        if (caller.spec.has(Trait.JOINS_ITSELF) || legs.answering(caller.spec).anyMatch(leg -> leg.link.isPresent())) {
            caller.link.accept(false, step);
        } else if (legs.answering(caller.spec).allMatch(leg -> leg.link.isUnreachable(rules.holdMs(), step))) {
            caller.link.refuse(Failure.UNREACHABLE, step);
            step.report(new Notice.LegNews(caller.spec.id(), "was refused: " + Cause.NOBODY_LISTENING.words(), true));
        }
    }

    private void abort(Cause cause, Failure toCallers, Step step) {
        floor.refuseAll(cause, step);
        for (Leg leg : legs.all()) {
            leg.dropAll(cause.words(), step);
            leg.link.refuse(toCallers, step);
        }
        floor.advance(false, step);
    }

    private void giveUpCapacity(Step step) {
        abort(Cause.NO_CAPACITY, Failure.NO_RESOURCES, step);
        endCall(Cause.NO_CAPACITY.words(), step);
        legs.all().forEach(leg -> leg.link.lackedCapacity(step));
    }

    private void endCallIfDone(Step step) {
        List<Leg> remaining = legs.all().stream()
                .filter(leg -> !leg.link.isOut() && !leg.spec.has(Trait.BYSTANDER))
                .toList();
        boolean deserted = remaining.isEmpty()
                || (remaining.size() == 1 && remaining.get(0).spec.party() == LegSpec.Party.USER);
        if (deserted) {
            endCall("nobody is left to talk to", step);
        } else if (call.hasBeenIdleFor(rules.hangMs(), step)) {
            endCall("the hang time ran out", step);
        }
    }

    private void endCall(String reason, Step step) {
        legs.all().forEach(leg -> leg.link.callEnded(step));
        broadcast.end();
        confirmed = false;
        confirming = false;
        call.end(reason, step);
    }
}
