package io.crosspatch.core.patch;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Permission;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides who is heard. At most one over holds the floor; the others wait, lose or are refused. */
final class Floor {
    /** How long a request that cannot be told to wait goes unanswered while its leg plays out the last over. */
    private static final long UNQUEUED_WAIT_MS = 700;

    /**
     * A talker who has given way to a regroup's choice stays back until the news in the ties has arrived. Otherwise two
     * parts could each give way to the other's talker, and each resume, for as long as both talked.
     */
    private static final long GIVEN_WAY_MS = 50;

    final Overs overs = new Overs();

    private final PatchRules rules;
    private final Legs legs;
    private final Precedence precedence;
    private final Collision collision;
    private final EchoGuard echoGuard = new EchoGuard();
    private @Nullable Over holder;

    Floor(PatchRules rules, Legs legs, Precedence precedence) {
        this.rules = rules;
        this.legs = legs;
        this.precedence = precedence;
        this.collision = new Collision(overs, legs, precedence);
    }

    @Nullable
    Over holder() {
        return holder;
    }

    boolean isInUse() {
        return !overs.all().isEmpty();
    }

    /** An over that is known already can only have gone from asking to talking. */
    void enter(Over entrant, Step step) {
        Optional<Over> known = overs.find(entrant.id);
        if (known.isEmpty()) {
            overs.add(entrant);
            step.report(new Notice.OverBegan(entrant.id, entrant.claim, entrant.source.protection()));
            vet(entrant, step);
        } else if (known.get().state == Over.State.REQUESTED && entrant.state == Over.State.LOSING) {
            startTalking(known.get(), Over.State.LOSING, step);
        }
    }

    /** An over whose urgency has risen may try for the floor afresh. */
    void identify(Over over, Claim claim, Step step) {
        if (over.state != Over.State.ENDED && !claim.equals(over.claim)) {
            over.displaced &= !claim.urgency().exceeds(over.claim.urgency());
            over.claim = claim;
            vet(over, step);
            if (over.isTalking()) {
                legs.all().forEach(leg -> leg.rename(over, step));
            }
        }
    }

    void endAllFrom(LegId leg, String reason, Step step) {
        overs.all().stream().filter(over -> over.id.leg().equals(leg)).forEach(over -> end(over, reason, step));
    }

    /** What a slow leg has yet to hear of it goes too. */
    void cutOff(long serial, Step step) {
        overs.all().stream()
                .filter(over -> over.id.serial() == serial && over.state != Over.State.ENDED)
                .findFirst()
                .ifPresent(over -> {
                    refuse(over, Cause.CUT_OFF, step);
                    legs.all().forEach(leg -> leg.drop(over, Cause.CUT_OFF.words(), step));
                });
    }

    void refuseAll(Cause cause, Step step) {
        overs.all().forEach(over -> refuse(over, cause, step));
    }

    /** While {@code granting} is false, requests wait even for a free floor. */
    void advance(boolean granting, Step step) {
        overs.all().forEach(over -> enforceLimits(over, step));
        if (holder != null && overs.isLosingAtSource(holder)) {
            displace(holder, Cause.OVERRIDDEN, step);
        }
        if (holder != null) {
            challenge(holder, step);
        }
        if (holder == null) {
            nextInLine(granting, step).ifPresent(over -> award(over, step));
        }
        if (holder != null) {
            collision.press(holder, step);
        }
        overs.all().forEach(over -> over.waitedItsTurn |= !over.hadFloor && (granting || holder != null));
        tellLosers(step);
        tellQueue(granting, step);
        for (Over over : overs.removeFinished()) {
            echoGuard.finished(over, step.nowMs);
            step.order(new Command.DiscardVoice(over.id));
            step.report(over.record());
        }
    }

    void refuse(Over over, Cause cause, Step step) {
        if (over.state != Over.State.ENDED) {
            step.order(over.spoke ? new Command.Revoke(over.id, cause) : new Command.Deny(over.id, cause));
            end(over, cause.words(), step);
        }
    }

    void end(Over over, String reason, Step step) {
        if (over.state == Over.State.ENDED) {
            return;
        }
        if (over.state == Over.State.HOLDING) {
            holder = null;
        }
        over.state = Over.State.ENDED;
        over.endMs = step.nowMs;
        over.ending = reason;
        step.order(new Command.EndVoice(over.id));
    }

    private void vet(Over over, Step step) {
        boolean silenced = !over.claim.may(Permission.TALK) || over.source.has(Trait.RECEIVE_ONLY);
        if (!rules.policy().protection().admits(over.source.protection())) {
            refuse(over, Cause.UNPROTECTED, step);
        } else if (silenced && !over.inDistress) {
            refuse(over, Cause.RECEIVE_ONLY, step);
        } else if (echoGuard.isEcho(over, overs.all(), step.nowMs)) {
            refuse(over, Cause.ECHO, step);
        }
    }

    private void enforceLimits(Over over, Step step) {
        if (over.state == Over.State.REQUESTED) {
            if (step.isDue(over.startMs + rules.queueWaitMs())) {
                refuse(over, Cause.WAITED_TOO_LONG, step);
            }
        } else if (over.state != Over.State.ENDED && step.isDue(over.startMs + rules.talkLimitMs())) {
            refuse(over, Cause.TALKED_TOO_LONG, step);
        } else if (over.state == Over.State.HOLDING && isUnheard(over, step)) {
            refuse(over, Cause.NOBODY_LISTENING, step);
        }
    }

    private void challenge(Over current, Step step) {
        Optional<Over> overrider = overs.contenders().stream()
                .filter(over -> !over.displaced && takesFloorFrom(over, current))
                .findFirst();
        Optional<Over> winner = overrider.or(() -> collision.settle(current, step));
        if (winner.isPresent()) {
            winner.get().wonContest = overrider.isEmpty();
            if (winner.get().source.has(Trait.SUPERIOR)) {
                current.notBeforeMs = step.nowMs + GIVEN_WAY_MS;
            }
            displace(current, overrider.isPresent() ? Cause.OVERRIDDEN : Cause.FLOOR_TAKEN, step);
            winner.get().dual = rules.policy().dualFloor() && current.state == Over.State.LOSING;
            award(winner.get(), step);
        }
    }

    /** A regroup applies the same precedence, so a talker who may interrupt its choice will be its choice shortly. */
    private boolean takesFloorFrom(Over challenger, Over current) {
        return precedence.mayInterrupt(challenger, current)
                || (challenger.source.has(Trait.SUPERIOR)
                        && !current.source.has(Trait.SUPERIOR)
                        && !current.claim.urgency().exceeds(challenger.claim.urgency())
                        && !precedence.mayInterrupt(current, challenger));
    }

    /** Earlier overs that a slow leg has yet to hear go too, unless they called for help. */
    private void displace(Over current, Cause cause, Step step) {
        legs.all()
                .forEach(
                        leg -> leg.main.dropAll(over -> over.equals(current) || !over.inDistress, cause.words(), step));
        if (current.source.has(Trait.REVOCABLE) && !rules.policy().dualFloor()) {
            refuse(current, cause, step);
        } else {
            current.state = Over.State.LOSING;
            current.displaced = true;
            holder = null;
            step.order(new Command.Demote(
                    current.id, legs.overhearing(current.source).findAny().isPresent()));
        }
    }

    /**
     * A requester whose leg is still playing the last over keeps its place until that ends, since it would talk
     * over words that its own listeners have yet to hear. Only someone who is talking already goes ahead of it.
     * Nobody goes ahead of a talker who is staying back for a regroup, since that one could not take the floor again.
     */
    private Optional<Over> nextInLine(boolean granting, Step step) {
        List<Over> contenders = overs.contenders();
        Leg first = contenders.isEmpty() ? null : legs.find(contenders.get(0).id.leg());
        boolean blocked = !granting || (first != null && first.main.isPlayingFrom(overs));
        return contenders.stream()
                .filter(over -> !blocked || over.state == Over.State.LOSING)
                .findFirst()
                .filter(over -> step.isDue(over.notBeforeMs));
    }

    private void award(Over over, Step step) {
        legs.hearing(over.source).forEach(leg -> leg.link.want(over.claim.urgency(), step));
        if (isUnheard(over, step)) {
            refuse(over, Cause.NOBODY_LISTENING, step);
            return;
        }
        if (over.state == Over.State.REQUESTED) {
            startTalking(over, Over.State.HOLDING, step);
            step.order(new Command.Grant(over.id, rules.talkLimitMs(), over.claim.level(), over.dual));
        } else if (over.hadFloor) {
            step.order(new Command.Restore(over.id));
        }
        if (!over.hadFloor) {
            legs.hearing(over.source).forEach(leg -> leg.time(over));
        }
        over.state = Over.State.HOLDING;
        over.hadFloor = true;
        holder = over;
        step.report(new Notice.FloorWon(over.id, over.claim.talker()));
        legs.all().forEach(leg -> leg.stopOverhearing(over, step));
        legs.hearing(over.source).forEach(leg -> leg.deliver(over));
        if (over.toldLosing) {
            over.toldLosing = false;
            over.deliveries.values().forEach(delivery -> delivery.hindered(Cause.FLOOR_TAKEN.words()));
        }
    }

    private void tellLosers(Step step) {
        for (Over over : overs.all()) {
            if (over.state == Over.State.LOSING && !over.toldLosing && (holder != null || over.markedLosing)) {
                over.toldLosing = true;
                step.report(new Notice.Losing(over.id, over.claim.talker()));
                legs.overhearing(over.source).forEach(leg -> leg.overhear(over, step));
            }
        }
    }

    private void tellQueue(boolean granting, Step step) {
        int position = 0;
        for (Over over : overs.contenders()) {
            boolean mayQueue = over.canQueue && (rules.queueSize() > 0 || !granting);
            if (over.state != Over.State.REQUESTED) {
                continue;
            }
            if (!mayQueue && (holder != null || (granting && step.isDue(over.startMs + UNQUEUED_WAIT_MS)))) {
                refuse(over, Cause.FLOOR_TAKEN, step);
            } else if (holder != null && position >= rules.queueSize()) {
                refuse(over, Cause.QUEUE_FULL, step);
            } else if (mayQueue && over.toldPosition != ++position) {
                over.toldPosition = position;
                step.order(new Command.Queue(over.id, position, over.claim.level()));
                step.report(new Notice.FloorQueued(over.id, over.claim.talker(), position));
            }
        }
    }

    /** A lone user must not be left talking to nobody. A group's talker is heard by the group in any case. */
    private boolean isUnheard(Over over, Step step) {
        return over.source.party() == LegSpec.Party.USER
                && legs.answering(over.source).allMatch(leg -> leg.link.isUnreachable(rules.holdMs(), step));
    }

    private static void startTalking(Over over, Over.State state, Step step) {
        over.state = state;
        over.spoke = true;
        over.startMs = step.nowMs;
    }
}
