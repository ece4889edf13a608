package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Talker;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One user's standing call for help: an emergency, imminent peril, or an alert. */
final class Distress {
    final Notice.Distress.Kind kind;
    final Claim claim;
    final @Nullable Location location;
    final long raisedMs;

    LegSpec origin;
    long renewedMs;

    /** It stands only because the same user's distress of the other kind does, and ends with that. */
    boolean implied;

    /** For an emergency from a system that has no alerts: the gateway has raised one for it. */
    boolean alerted;

    /** It stood before a restart or a reload. Any group may still hold it, and ends it only for a leg that has raised it. */
    boolean restored;

    /** The legs that know of it, and so must be told when it ends. */
    private final Set<LegId> told = new HashSet<>();

    /** The legs that have been in a call since it was raised. */
    private final Set<LegId> reached = new HashSet<>();

    private long legsSeen = -1;

    private Distress(Notice.Distress.Kind kind, LegSpec origin, Claim claim, @Nullable Location location, long nowMs) {
        this.kind = kind;
        this.origin = origin;
        this.claim = claim;
        this.location = location;
        this.raisedMs = nowMs;
        this.renewedMs = nowMs;
        told.add(origin.id());
    }

    /** An emergency or imminent peril, as the claim says. */
    static Distress state(LegSpec origin, Claim claim, long nowMs) {
        boolean emergency = claim.urgency() == Urgency.EMERGENCY;
        return new Distress(
                emergency ? Notice.Distress.Kind.EMERGENCY : Notice.Distress.Kind.IMMINENT_PERIL,
                origin,
                claim,
                null,
                nowMs);
    }

    static Distress alert(LegSpec origin, Claim claim, @Nullable Location location, long nowMs) {
        return new Distress(Notice.Distress.Kind.ALERT, origin, claim.withUrgency(Urgency.EMERGENCY), location, nowMs);
    }

    Distress impliedIf(boolean byAnother) {
        implied = byAnother;
        return this;
    }

    boolean isAlert() {
        return kind == Notice.Distress.Kind.ALERT;
    }

    boolean isNamed() {
        return claim.talker().identity() != null;
    }

    /** Here two unknown initiators are one, since nothing could ever tell them apart. */
    boolean isOf(Talker talker) {
        return isNamed() ? claim.talker().isSamePerson(talker) : talker.identity() == null;
    }

    boolean cameFrom(LegId leg) {
        return origin.id().equals(leg);
    }

    /** Whether the leg has yet to be in a call, which is its only way to learn of this. */
    boolean isAwaitedBy(Leg leg) {
        boolean needsCall = isAlert() ? !leg.spec.has(Trait.CARRIES_ALERTS) : leg.spec.party() == LegSpec.Party.GROUP;
        boolean concerned = restored ? leg.hears(origin) || cameFrom(leg.spec.id()) : !implied && leg.hears(origin);
        return needsCall && concerned && !reached.contains(leg.spec.id());
    }

    /** Tells each leg that does not know. */
    void spread(Legs legs, Step step) {
        if (legsSeen != legs.version()) {
            legsSeen = legs.version();
            legs.hearing(origin).forEach(leg -> {
                if (told.add(leg.spec.id())) {
                    tell(leg.spec, true, step);
                }
                if (leg.link.isIn()) {
                    reached.add(leg.spec.id());
                }
            });
            Leg own = legs.find(origin.id());
            if (own != null && own.link.isIn()) {
                reached.add(origin.id());
            }
        }
    }

    /** Tells each leg that knew of it that it has ended. */
    void withdraw(Legs legs, Step step) {
        legs.all().stream().filter(leg -> told.contains(leg.spec.id())).forEach(leg -> tell(leg.spec, false, step));
    }

    /** The leg has gone, or need not be told of the end. */
    void forget(LegId leg) {
        told.remove(leg);
    }

    Notice notice(@Nullable String ending) {
        Notice.Distress.Basis basis = origin.has(Trait.TIE)
                ? Notice.Distress.Basis.COPIED
                : implied ? Notice.Distress.Basis.IMPLIED : Notice.Distress.Basis.DECLARED;
        return new Notice.Distress(kind, claim.talker(), origin.id(), location, ending, basis);
    }

    private void tell(LegSpec leg, boolean standing, Step step) {
        if (isAlert() && (leg.has(Trait.CARRIES_ALERTS) || !implied)) {
            step.order(new Command.Alert(leg.id(), claim, standing, location, null));
        } else if (!isAlert() && leg.has(Trait.TIE)) {
            step.order(new Command.Initiator(leg.id(), claim, standing));
        }
    }
}
