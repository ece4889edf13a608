package io.crosspatch.core.patch;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.priority.Admission;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Legs joined into one conversation. An event only records what happened; the rules then run over the whole state
 * until they have nothing more to order. So no command depends on a particular event having arrived, and a lost
 * one costs at most a timer.
 */
public final class Patch {
    /**
     * What an event caused.
     *
     * @param deadlineMs when to send {@link Event.Tick}, or {@link Long#MAX_VALUE} for never
     * @param finished whether the patch has done with its legs for good
     */
    public record Outcome(List<Command> commands, long deadlineMs, boolean finished) {}

    private final PatchRules rules;
    private final Call call;
    private final Legs legs = new Legs();
    private final Emergencies emergencies;
    private final Procedure procedure;
    private @Nullable Cause stopped;
    private boolean dissolving;
    private long deadlineMs = Long.MAX_VALUE;

    /** A patch of groups that never lacks capacity. */
    public Patch(String name, PatchRules rules) {
        this(name, rules, new Admission(1).seat(() -> {}));
    }

    /** A patch of groups, or a regroup. */
    public Patch(String name, PatchRules rules, Admission.Seat seat) {
        this.rules = rules;
        this.call = new Call(name, seat);
        this.emergencies = new Emergencies(legs, rules.policy().emergencyTimeoutMs());
        this.procedure = new GroupProcedure(rules, call, legs, emergencies);
    }

    /** One private call. Add the called user's leg, and then the caller's. */
    public Patch(String name, PrivateRules rules, Terms terms, Admission.Seat seat) {
        this.rules = rules.patch();
        this.call = new Call(name, seat);
        this.emergencies = new Emergencies(legs, rules.patch().policy().emergencyTimeoutMs());
        this.procedure = new PrivateProcedure(rules, terms, call, legs, emergencies);
    }

    public Outcome handle(Event event, long nowMs) {
        if (event instanceof Event.CodecAgreed agreed) {
            note(agreed, nowMs);
            return new Outcome(List.of(), deadlineMs, isFinished());
        }
        Step step = new Step(call, nowMs);
        if (event instanceof Event.Shutdown shutdown) {
            stopped = shutdown.cause();
        } else if (event instanceof Event.AllClear clear) {
            emergencies.endAll("cancelled by " + clear.operator(), step);
        } else if (event instanceof Event.StandDown down) {
            emergencies.endOf(down.initiator(), "cancelled by " + down.operator(), step);
        } else if (event instanceof Event.DistressRestored stored) {
            emergencies.restore(stored, step);
        } else if (event instanceof Event.CutOff cut) {
            procedure.floors().forEach(floor -> floor.cutOff(cut.serial(), step));
        } else if (event instanceof Event.HangUp) {
            procedure.hangUp(step);
        } else if (event instanceof Event.Dissolving) {
            dissolving = true;
            emergencies.returnToParts("the regroup was torn down", step);
        } else if (event instanceof Event.LegAdded added) {
            add(added, step);
        } else if (event instanceof Event.Remark remark) {
            step.report(new Notice.LegNews(remark.leg(), remark.text(), remark.trouble()));
        } else if (event instanceof Event.Noted noted) {
            step.report(noted.detail());
        } else if (event instanceof Event.FromLeg fromLeg) {
            take(fromLeg, step);
        }
        // Every listener reports its start, and that gives no rule anything new to do.
        if (!(event instanceof Event.TransmitStarted || event instanceof Event.Remark) || deadlineMs <= nowMs) {
            deadlineMs = step.untilSettled(() -> applyRules(step));
        }
        return new Outcome(step.commands(), deadlineMs, isFinished());
    }

    /** The offset turns the patch's time into the wall clock's. */
    public PatchState state(long epochOffsetMs) {
        List<Floor> floors = procedure.floors();
        List<PatchState.Talking> talkers = Survey.talkers(floors, epochOffsetMs);
        Urgency urgency = talkers.stream()
                .filter(talker -> talker.place() == PatchState.Place.TALKING)
                .map(talker -> talker.claim().urgency())
                .reduce(emergencies.urgency(), Urgency::atLeast);
        return new PatchState(
                urgency,
                call.isActive(),
                talkers,
                legs.all().stream().map(leg -> Survey.of(leg, floors)).toList());
    }

    /** For a patch that another will replace: its calls for help, as events for that one. Shut it down next. */
    public List<Event> handOver() {
        return emergencies.handOver();
    }

    private boolean isFinished() {
        return stopped != null || procedure.isFinished();
    }

    /** Its adapter is in the middle of something, so the rules wait for the next event. */
    private void note(Event.CodecAgreed agreed, long nowMs) {
        Leg leg = legs.find(agreed.leg());
        if (leg != null && leg.codec != agreed.codec()) {
            leg.codec = agreed.codec();
            deadlineMs = Math.min(deadlineMs, nowMs + 1);
        }
    }

    private void add(Event.LegAdded added, Step step) {
        if (legs.find(added.leg()) == null) {
            Leg leg = new Leg(added.spec(), rules);
            legs.add(leg);
            if (!leg.isProtectedEnough()) {
                step.report(new Notice.LegNews(added.leg(), "is left out: " + Cause.UNPROTECTED.words(), true));
            }
            procedure.on(leg, added, step);
        }
    }

    private void take(Event.FromLeg event, Step step) {
        Leg leg = legs.find(event.leg());
        if (leg == null) {
            if (event instanceof Event.FromOver stray
                    && procedure.floors().stream()
                            .allMatch(floor -> floor.overs.find(stray.over()).isEmpty())) {
                step.order(new Command.DiscardVoice(stray.over()));
            }
        } else if (event instanceof Event.FromOver fromOver) {
            onOverEvent(leg, fromOver, step);
        } else if (onDistressEvent(leg.spec, event, step)) {
            leg.on(event, step);
            onLinkEvent(leg, event, step);
            procedure.on(leg, event, step);
        }
    }

    /** Gives false for a declaration that was no news, which must not start a call. */
    private boolean onDistressEvent(LegSpec leg, Event.FromLeg event, Step step) {
        if (dissolving
                && leg.has(Trait.TIE)
                && (event instanceof Event.EmergencyDeclared || event instanceof Event.AlertRaised)) {
            return false;
        } else if (event instanceof Event.EmergencyDeclared declared) {
            return emergencies.declare(leg, declared.claim(), step);
        } else if (event instanceof Event.CallRequested requested) {
            emergencies.hearCall(leg, requested.claim(), step);
        } else if (event instanceof Event.EmergencyCancelled cancelled) {
            emergencies.cancel(leg, cancelled.claim(), step);
        } else if (event instanceof Event.AlertRaised alert) {
            emergencies.alert(leg, alert.claim(), alert.location(), step);
        } else if (event instanceof Event.AlertCancelled cancelled) {
            emergencies.cancelAlert(leg, cancelled.claim(), cancelled.originator(), step);
        }
        return true;
    }

    private void onLinkEvent(Leg leg, Event.FromLeg event, Step step) {
        if (event instanceof Event.CallRequested requested) {
            leg.link.calling(requested.claim().urgency(), step);
        } else if (event instanceof Event.LegJoined joined) {
            legs.joined(leg, step);
            if (!procedure.isFinished()) {
                call.keepUp(event.leg(), step);
            }
            step.report(new Notice.LegNews(event.leg(), "joined (" + joined.reference() + ")", false));
        } else if (event instanceof Event.JoinFailed failed) {
            if (leg.link.isNews(failed.reason())) {
                step.report(new Notice.LegNews(event.leg(), "could not join: " + failed.reason(), true));
            }
            leg.link.failed(failed.reason(), failed.failure() == Failure.DECLINED, step);
            cutOff(leg, failed.reason(), step);
        } else if (event instanceof Event.LegLeft left) {
            step.report(new Notice.LegNews(event.leg(), "left: " + left.reason(), false));
            leg.link.left(left.reason(), left.declined(), step);
            cutOff(leg, left.reason(), step);
        } else if (event instanceof Event.LegRemoved removed) {
            procedure.floorOf(leg.spec).endAllFrom(event.leg(), removed.reason(), step);
            leg.dropAll(removed.reason(), step);
            leg.link.leave(step);
            legs.remove(leg);
            emergencies.legRemoved(leg.spec, step);
        }
    }

    private void onOverEvent(Leg leg, Event.FromOver event, Step step) {
        Floor floor = procedure.floorOf(leg.spec);
        Over known = floor.overs.find(event.over()).orElse(null);
        if (event instanceof Event.FloorRequested asked) {
            enter(
                    new Over(asked.over(), leg.spec, asked.claim(), Over.State.REQUESTED, asked.canQueue(), step.nowMs),
                    step);
        } else if (event instanceof Event.TalkerStarted talking) {
            Over over = new Over(talking.over(), leg.spec, talking.claim(), Over.State.LOSING, false, step.nowMs);
            over.markedLosing = talking.losing();
            enter(over, step);
        } else if (event instanceof Event.OverEnded ended) {
            if (known != null) {
                floor.end(known, ended.reason(), step);
            }
            leg.main.retryNow();
        } else if (known != null && event instanceof Event.OverMarked marked) {
            known.markedLosing = marked.losing();
        } else if (known != null && known.state != Over.State.ENDED && event instanceof Event.TalkerIdentified named) {
            // A mark that the over has borne all along is no new emergency, but may name the initiator of one.
            if (named.claim().urgency().exceeds(known.claim.urgency())
                    || emergencies.urgency().isDistress()) {
                emergencies.hearOver(leg.spec, named.claim(), step);
            }
            known.inDistress = emergencies.isInitiator(named.claim().talker(), event.leg());
            floor.identify(
                    known, named.claim().withUrgency(named.claim().urgency().atLeast(known.claim.urgency())), step);
            procedure.on(known, step);
        }
    }

    /** An over that begins during an emergency ranks as one, marked or not. One from a tie was ranked where it began. */
    private void enter(Over over, Step step) {
        Floor floor = procedure.floorOf(over.source);
        emergencies.hearOver(over.source, over.claim, step);
        Claim ranked = procedure.rank(over.source, over.claim);
        over.inDistress = emergencies.isInitiator(ranked.talker(), over.id.leg());
        boolean keepsRank = ranked.urgency().isOneWay() || over.source.has(Trait.TIE);
        over.claim = keepsRank && !over.inDistress ? ranked : ranked.withUrgency(emergencies.urgency());
        floor.enter(over, step);
        floor.overs.find(over.id).ifPresent(entered -> procedure.on(entered, step));
    }

    /** Someone who declares an emergency in mid-over has its rank from then on, and nobody keeps that after it. */
    private void followEmergencies(Floor floor, Step step) {
        Urgency state = emergencies.urgency();
        for (Over over : floor.overs.all()) {
            Urgency own = over.claim.urgency();
            over.inDistress = emergencies.isInitiator(over.claim.talker(), over.id.leg());
            if ((over.inDistress && state.exceeds(own)) || (own.isDistress() && own.exceeds(state))) {
                floor.identify(over, over.claim.withUrgency(state), step);
            }
        }
    }

    private void cutOff(Leg leg, String reason, Step step) {
        procedure.floorOf(leg.spec).endAllFrom(leg.spec.id(), reason, step);
        leg.callDropped(reason);
    }

    private void applyRules(Step step) {
        Cause cause = stopped;
        if (cause == null) {
            emergencies.declareState(step);
            procedure.floors().forEach(floor -> followEmergencies(floor, step));
            procedure.applyRules(step);
            return;
        }
        procedure.floors().forEach(floor -> floor.refuseAll(cause, step));
        for (Leg leg : legs.all()) {
            leg.dropAll(cause.words(), step);
            leg.link.refuse(cause == Cause.CROSSED ? Failure.COLLISION : Failure.UNREACHABLE, step);
            leg.link.leave(step);
        }
        procedure.floors().forEach(floor -> floor.advance(false, step));
        if (cause != Cause.SHUTDOWN) {
            emergencies.abandon("its patch is gone", step);
        }
        call.end(cause.words(), step);
    }
}
