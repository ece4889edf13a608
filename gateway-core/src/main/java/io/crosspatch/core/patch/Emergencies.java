package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Talker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A patch's emergencies, imminent perils and alerts, which outlive its calls. Some systems have only alerts to show
 * who is in trouble and others only emergency calls, so each raises the other.
 */
final class Emergencies {
    /** How long an alert waits for its radio to be named, which happens only when the radio talks. */
    private static final long NAME_WAIT_MS = 2_000;

    /** For this long after a state has ended, overs that are still marked with it do not bring it back. */
    private static final long SETTLE_MS = 2_000;

    /** Of each kind, from each system, so that one system's flood leaves room for the others. */
    private static final int MOST_STANDING = 1_000;

    private static final String OVERTAKEN = "it became an emergency";

    private final Legs legs;
    private final long timeoutMs;
    private final List<Distress> standing = new ArrayList<>();
    private Claim lastInitiator = Claim.heard(null, Urgency.NORMAL);
    private Urgency lastEnded = Urgency.NORMAL;
    private long settledMs = Long.MIN_VALUE;

    Emergencies(Legs legs, long timeoutMs) {
        this.legs = legs;
        this.timeoutMs = timeoutMs;
    }

    /** The claim of the first initiator, whose urgency is the patch's state. */
    Optional<Claim> leading() {
        return standing.isEmpty() ? Optional.empty() : states().findFirst().map(state -> state.claim);
    }

    Urgency urgency() {
        return leading().map(Claim::urgency).orElse(Urgency.NORMAL);
    }

    boolean isInitiator(Talker talker, LegId leg) {
        return states().anyMatch(state -> state.isOf(talker) && (state.isNamed() || state.cameFrom(leg)));
    }

    /** Whether the leg must be called, however often that fails, to learn of a call for help. */
    boolean awaitsCall(Leg leg) {
        for (Distress distress : standing) {
            if (distress.isAwaitedBy(leg)) {
                return true;
            }
        }
        return false;
    }

    /** In an emergency every call is marked, so only the first names an initiator. */
    void hearCall(LegSpec leg, Claim claim, Step step) {
        standing.stream()
                .filter(distress -> distress.isNamed() && distress.isOf(claim.talker()))
                .forEach(distress -> distress.renewedMs = step.nowMs);
        if (claim.urgency().isDistress()
                && !leg.has(Trait.TIE)
                && !name(leg, claim, step)
                && claim.urgency().exceeds(urgency())) {
            raise(leg, claim, step);
        }
    }

    void hearOver(LegSpec leg, Claim claim, Step step) {
        boolean stale = step.nowMs < settledMs && claim.urgency() == lastEnded && urgency() != lastEnded;
        hearCall(leg, stale ? claim.withUrgency(Urgency.NORMAL) : claim, step);
    }

    /** Gives whether that was news. */
    boolean declare(LegSpec leg, Claim claim, Step step) {
        if (!claim.urgency().isDistress() || urgency().exceeds(claim.urgency()) || name(leg, claim, step)) {
            return false;
        }
        boolean confirms = claim.talker().identity() == null && !leg.has(Trait.TIE);
        Optional<Distress> known = states().filter(
                        other -> other.claim.urgency() == claim.urgency() && (confirms || other.isOf(claim.talker())))
                .findFirst();
        if (known.isEmpty() && claim.urgency() == urgency() && isFull(leg, claim, false, step)) {
            return false;
        }
        if (known.isEmpty()) {
            raise(leg, claim, step);
            return true;
        }
        boolean news = known.get().implied && known.get().cameFrom(leg.id());
        if (news) {
            step.report(known.get().impliedIf(false).notice(null));
        }
        known.get().renewedMs = step.nowMs;
        return news;
    }

    void cancel(LegSpec leg, Claim claim, Step step) {
        endFor(leg, claim, distress -> !distress.isAlert() && distress.claim.urgency() == claim.urgency(), step);
        if (urgency() == claim.urgency()) {
            refuse(leg, claim, step);
        }
    }

    /** A repeated alert is told again: its sender is still in trouble, and may have moved. */
    void alert(LegSpec leg, Claim claim, @Nullable Location location, Step step) {
        Optional<Distress> known = standing.stream()
                .filter(other -> other.isAlert() && other.isOf(claim.talker()))
                .findFirst();
        Location last = known.map(earlier -> earlier.location).orElse(null);
        Location place = location == null ? last : location;
        if (known.isPresent() && !known.get().cameFrom(leg.id()) && Objects.equals(place, last)) {
            // Our own alert, which a peer has handed back.
            return;
        }
        if (known.isEmpty() && isFull(leg, claim, true, step)) {
            return;
        }
        known.ifPresent(standing::remove);
        Distress alert = add(Distress.alert(leg, claim, place, step.nowMs), step);
        if (!leg.has(Trait.TIE)
                && states().noneMatch(
                                state -> state.kind == Notice.Distress.Kind.EMERGENCY && state.isOf(claim.talker()))) {
            raise(Distress.state(leg, alert.claim, step.nowMs).impliedIf(true), step);
        }
    }

    void cancelAlert(LegSpec leg, Claim claim, Talker originator, Step step) {
        Predicate<Distress> meant = distress -> distress.isAlert() && distress.isOf(originator);
        endFor(leg, claim, meant, step);
        if (standing.stream().anyMatch(meant)) {
            step.order(new Command.AlertStands(leg.id()));
            refuse(leg, claim, step);
        }
    }

    /** One that its user has raised again since the start is left as it is. */
    void restore(Event.DistressRestored stored, Step step) {
        Leg leg = legs.find(stored.leg());
        LegSpec origin =
                leg == null || leg.spec.has(Trait.TIE) ? absent(stored.leg(), LegSpec.Arbiter.HOSTED) : leg.spec;
        Claim claim = stored.claim()
                .withUrgency(
                        stored.kind() == Notice.Distress.Kind.IMMINENT_PERIL
                                ? Urgency.IMMINENT_PERIL
                                : Urgency.EMERGENCY);
        if (standing.stream().anyMatch(other -> other.kind == stored.kind() && other.isOf(claim.talker()))) {
            return;
        }
        if (stored.kind() == Notice.Distress.Kind.ALERT) {
            add(Distress.alert(origin, claim, stored.location(), step.nowMs).impliedIf(stored.implied()), step);
        } else if (urgency().exceeds(claim.urgency())) {
            step.report(Distress.state(origin, claim, step.nowMs).notice(OVERTAKEN));
        } else {
            Distress state = Distress.state(origin, claim, step.nowMs).impliedIf(stored.implied());
            state.restored = true;
            raise(state, step);
        }
    }

    void endOf(Talker initiator, String reason, Step step) {
        end(distress -> distress.isOf(initiator), reason, step);
    }

    void endAll(String reason, Step step) {
        end(distress -> true, reason, step);
    }

    /** The patch is going away. Nobody is told that anything is over, for nobody has said so. */
    void abandon(String reason, Step step) {
        standing.forEach(distress -> step.report(distress.notice(reason)));
        standing.clear();
    }

    /** Gives up what is its own, unended, as the events that make a patch in its place stand as this one did. */
    List<Event> handOver() {
        List<Event> own = standing.stream()
                .filter(distress -> !distress.origin.has(Trait.TIE))
                .<Event>map(distress -> new Event.DistressRestored(
                        distress.origin.id(), distress.claim, distress.kind, distress.location, distress.implied))
                .toList();
        standing.removeIf(distress -> !distress.origin.has(Trait.TIE));
        return own;
    }

    /** A regroup is to be torn down. Each part keeps its own, and is rid of the other parts'. */
    void returnToParts(String reason, Step step) {
        Predicate<Distress> borrowed = distress -> distress.origin.has(Trait.TIE);
        standing.stream().filter(borrowed).forEach(distress -> distress.forget(distress.origin.id()));
        end(borrowed, reason, step);
    }

    /** An emergency stands though its leg has gone. One that a regroup leaves behind becomes this patch's own. */
    void legRemoved(LegSpec leg, Step step) {
        for (Distress distress : standing) {
            distress.forget(leg.id());
            if (leg.has(Trait.TIE) && distress.cameFrom(leg.id())) {
                LegId gone = new LegId(leg.id().system(), "former " + leg.id().address());
                distress.origin = absent(gone, leg.arbiter());
                step.report(distress.notice(null));
            }
        }
    }

    /** Tells each leg the patch's state. It comes before any call or over that is to bear that state. */
    void declareState(Step step) {
        if (timeoutMs > 0 && !standing.isEmpty()) {
            // A copy from another patch lasts as long as its original.
            end(
                    distress -> !distress.implied
                            && !distress.origin.has(Trait.TIE)
                            && step.isDue(distress.renewedMs + timeoutMs),
                    "it timed out",
                    step);
        }
        lastInitiator = leading().orElse(lastInitiator.withUrgency(Urgency.NORMAL));
        for (Leg leg : legs.all()) {
            boolean apart =
                    leg.spec.has(Trait.ONLY_LOSING_AUDIO) && states().noneMatch(state -> state.cameFrom(leg.spec.id()));
            Urgency state = apart ? Urgency.NORMAL : lastInitiator.urgency();
            if (leg.declared != state && !leg.spec.has(Trait.TIE)) {
                leg.declared = state;
                step.order(new Command.Declare(leg.spec.id(), lastInitiator.withUrgency(state), null));
            }
        }
        states().forEach(state -> state.spread(legs, step));
    }

    /** Raises an alert for each emergency from a system that has none, and tells each leg of every alert. */
    void spreadAlerts(Step step) {
        for (Distress state : states().toList()) {
            boolean owed = state.kind == Notice.Distress.Kind.EMERGENCY
                    && !state.alerted
                    && !state.origin.has(Trait.CARRIES_ALERTS);
            if (owed && (state.isNamed() || step.isDue(state.raisedMs + NAME_WAIT_MS))) {
                state.alerted = true;
                if (standing.stream().noneMatch(other -> other.isAlert() && other.isOf(state.claim.talker()))) {
                    add(
                            Distress.alert(state.origin, state.claim, null, step.nowMs)
                                    .impliedIf(true),
                            step);
                }
            }
        }
        standing.stream().filter(Distress::isAlert).forEach(alert -> alert.spread(legs, step));
    }

    /** The patch is in an emergency by then, and the log still says who else is in trouble. */
    private boolean isFull(LegSpec leg, Claim claim, boolean alerts, Step step) {
        boolean full = !leg.has(Trait.TIE)
                && standing.size() >= MOST_STANDING
                && standing.stream()
                                .filter(other -> other.isAlert() == alerts
                                        && other.origin
                                                .id()
                                                .system()
                                                .equals(leg.id().system()))
                                .count()
                        >= MOST_STANDING;
        if (full) {
            step.report(new Notice.LegNews(
                    leg.id(),
                    "has a call for help from " + claim.talker() + " that is not passed on: " + MOST_STANDING
                            + " from its system stand already",
                    true));
        }
        return full;
    }

    private void raise(LegSpec leg, Claim claim, Step step) {
        raise(Distress.state(leg, claim, step.nowMs), step);
    }

    private void raise(Distress state, Step step) {
        add(state, step).spread(legs, step);
        Predicate<Distress> lesser =
                other -> !other.isAlert() && state.claim.urgency().exceeds(other.claim.urgency());
        // The patch that lent one may never hear of this emergency, and must not take its own for cancelled.
        standing.stream().filter(lesser).forEach(other -> other.forget(other.origin.id()));
        end(lesser, OVERTAKEN, step);
    }

    /** Takes the talker for the leg's unnamed initiator, if it has one. A console is more likely answering. */
    private boolean name(LegSpec leg, Claim claim, Step step) {
        Predicate<Distress> unnamed = state -> !state.isAlert()
                && !state.isNamed()
                && !state.implied
                && state.cameFrom(leg.id())
                && state.claim.urgency() == claim.urgency();
        if (leg.has(Trait.TIE)
                || claim.talker().identity() == null
                || claim.isConsole()
                || standing.stream().noneMatch(unnamed)) {
            return false;
        }
        if (!isInitiator(claim.talker(), leg.id())) {
            raise(leg, claim, step);
        }
        end(unnamed, "its initiator is now known", step);
        return true;
    }

    /** Ends those of them that the claim's talker may end. The leg that asks needs no telling. */
    private void endFor(LegSpec leg, Claim claim, Predicate<Distress> meant, Step step) {
        Predicate<Distress> ended = meant.and(distress -> mayEnd(distress, leg, claim));
        standing.stream().filter(ended).forEach(distress -> distress.forget(leg.id()));
        end(ended, leg.has(Trait.TIE) ? "it ended on " + leg.id().address() : "cancelled by " + claim.talker(), step);
    }

    /** A group's own system has its own rules for what was raised there. A tie brings what was allowed elsewhere. */
    private static boolean mayEnd(Distress distress, LegSpec leg, Claim claim) {
        if (leg.has(Trait.TIE)) {
            return distress.isOf(claim.talker());
        }
        return claim.may(Permission.CANCEL_EMERGENCY)
                || distress.claim.talker().isSamePerson(claim.talker())
                || distress.cameFrom(leg.id());
    }

    private Distress add(Distress distress, Step step) {
        standing.add(distress);
        step.report(distress.notice(null));
        return distress;
    }

    private void end(Predicate<Distress> which, String reason, Step step) {
        for (Distress ended : standing.stream().filter(which).toList()) {
            if (!standing.remove(ended)) {
                continue;
            }
            if (!ended.isAlert() && urgency() == Urgency.NORMAL) {
                lastEnded = ended.claim.urgency();
                settledMs = step.nowMs + SETTLE_MS;
            }
            step.report(ended.notice(reason));
            ended.withdraw(legs, step);
            end(
                    other -> other.implied && other.isAlert() != ended.isAlert() && other.isOf(ended.claim.talker()),
                    reason,
                    step);
        }
    }

    /** Stands for the origin of a call for help, where that leg is not in the patch. */
    private static LegSpec absent(LegId leg, LegSpec.Arbiter arbiter) {
        return LegSpec.ofGroup(leg, arbiter).with(Trait.CARRIES_ALERTS);
    }

    private Stream<Distress> states() {
        return standing.stream().filter(distress -> !distress.isAlert());
    }

    private static void refuse(LegSpec leg, Claim claim, Step step) {
        if (!leg.has(Trait.TIE)) {
            step.report(new Notice.LegNews(
                    leg.id(), "was refused: " + claim.talker() + " may not cancel another's emergency", true));
        }
    }
}
