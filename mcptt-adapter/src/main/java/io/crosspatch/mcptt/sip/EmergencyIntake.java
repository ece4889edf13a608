package io.crosspatch.mcptt.sip;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.transport.sip.SipResponse;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells the patch of the emergencies, imminent perils and alerts that one leg's peer raises or cancels. A member asks,
 * and may be refused. A controlling function only reports, so if the patch refuses its cancellation, what stands is
 * raised there again.
 */
final class EmergencyIntake {
    /** A controlling function sends each of our users its own copy of an alert, all within this time. */
    private static final long COPIES_MS = 2_000;

    /** One who is forgotten is only declared to the patch again. */
    private static final int MOST_NAMED = 1_000;

    private record Copy(Indication of, long timeMs) {}

    private final LegContext context;
    private final EmergencyState state;
    private final @Nullable AlertSender alerts;
    private final boolean fromController;
    /** Those in whose name the controlling function has stated the present state. */
    private final Set<Optional<String>> named = new HashSet<>();

    private @Nullable Copy lastAlert;
    private boolean alertStands;

    /** A private call has no alerts to send. */
    EmergencyIntake(LegContext context, EmergencyState state, @Nullable AlertSender alerts) {
        this.context = context;
        this.state = state;
        this.alerts = alerts;
        this.fromController = !context.route().controlling();
    }

    /** The claim of a new call. An emergency in one of our own names is ours, come back. */
    Claim claimOf(Indication invite) {
        return invite.claim(isEcho(invite) ? Urgency.NORMAL : invite.urgency());
    }

    /** Takes a new call's INVITE, whatever has become of the call. */
    void opened(Indication invite) {
        if (invite.urgency().isDistress()) {
            raise(invite, true);
        }
        takeAlert(invite);
    }

    /** Takes a call's INVITE or re-INVITE that is refused with warning 150. An alert in it still counts. */
    Optional<SipResponse> objection(Indication call) {
        if (fromController || !call.isContradictory()) {
            return Optional.empty();
        }
        takeAlert(call);
        context.thread()
                .faults()
                .report(Fault.REFUSED_REQUEST, "a call for " + context.id() + " has contradictory indications");
        return Optional.of(context.messages().refusal(McpttWarning.INVALID_COMBINATION));
    }

    /** Takes a re-INVITE or a MESSAGE, and gives the 403 with the true state if it is refused (clause 6.3.3.1.14). */
    Optional<SipResponse> take(Indication heard) {
        alertStands = false;
        if (heard.urgency().isDistress()) {
            if (raise(heard, false) || !heard.repeated()) {
                takeAlert(heard);
            }
            return Optional.empty();
        } else if (heard.repeated()) {
            return Optional.empty();
        }
        takeAlert(heard);
        if (heard.info().cancelsAlert() && !isEcho(heard)) {
            cancelAlert(heard);
        }
        Urgency ended = endedBy(heard);
        boolean stateStands = ended.isDistress() && !cancel(heard, ended);
        if (fromController || !(stateStands || (alertStands && !ended.isDistress()))) {
            return Optional.empty();
        }
        return Optional.of(
                context.messages().refusal(McpttWarning.NOT_ALLOWED).with(McpttMessages.infoBody(truth(heard))));
    }

    /** The patch has refused the cancellation that is being taken. */
    void alertStands() {
        alertStands = true;
    }

    /** A controller marks every call during an emergency, so a new call's caller need not be an initiator. */
    private boolean raise(Indication heard, boolean opening) {
        Urgency raised = heard.urgency();
        boolean changed =
                raised != (fromController ? state.held() : state.declared().urgency());
        if (changed || named.size() >= MOST_NAMED) {
            named.clear();
        }
        boolean another = fromController ? named.add(Optional.ofNullable(heard.user())) && !opening : !heard.repeated();
        // The controller may hold on to a state that has ended here, and then its user can only raise it again.
        boolean again = !heard.repeated() && raised.exceeds(state.declared().urgency());
        state.peerHolds(raised);
        boolean news = (changed || another || again) && !isEcho(heard);
        if (news) {
            context.patch().publish(new Event.EmergencyDeclared(context.id(), heard.claim(raised)));
        }
        return news;
    }

    /** One controller says that there is no emergency when imminent peril has ended, too. */
    private Urgency endedBy(Indication heard) {
        if (heard.info().cancelsEmergency() && !(fromController && state.held() == Urgency.IMMINENT_PERIL)) {
            return Urgency.EMERGENCY;
        }
        return heard.info().cancelsEmergency() || heard.info().cancelsImminentPeril()
                ? Urgency.IMMINENT_PERIL
                : Urgency.NORMAL;
    }

    /** Gives whether the patch is out of that state. */
    private boolean cancel(Indication heard, Urgency ended) {
        boolean wasHeld = state.held() == ended;
        if (state.declared().urgency() == ended && (wasHeld || !fromController) && !isEcho(heard)) {
            context.patch().publish(new Event.EmergencyCancelled(context.id(), heard.claim(ended)));
        }
        boolean over = state.declared().urgency() != ended;
        if (wasHeld && (over || fromController)) {
            state.peerHolds(Urgency.NORMAL);
        }
        return over;
    }

    private void takeAlert(Indication heard) {
        Identity user = McpttNames.identity(heard.user());
        Location place = heard.location();
        if (user != null && place != null && !heard.info().isAlert() && !isEcho(heard)) {
            context.patch().publish(new Event.Noted(context.id(), new Notice.Located(user, place)));
        }
        if (heard.info().isAlert() && !isEcho(heard) && !isCopy(heard)) {
            context.patch()
                    .publish(new Event.AlertRaised(context.id(), heard.claim(Urgency.EMERGENCY), heard.location()));
        }
    }

    private void cancelAlert(Indication heard) {
        String originatedBy = heard.info().originatedBy();
        String known = originatedBy == null ? heard.user() : McpttNames.canonical(originatedBy);
        if (known == null) {
            return;
        }
        lastAlert = null;
        boolean anyStands = false;
        for (String originator : alerts == null ? List.of(known) : alerts.originatorsBehind(known)) {
            alertStands = false;
            context.patch()
                    .publish(new Event.AlertCancelled(
                            context.id(), heard.claim(Urgency.EMERGENCY), Talker.of(McpttNames.identity(originator))));
            anyStands |= alertStands;
            if (alerts != null && !alertStands) {
                alerts.forget(originator);
            } else if (alerts != null && (fromController || heard.info().cancelsEmergency())) {
                alerts.repeat(originator);
            }
        }
        alertStands = anyStands;
    }

    private boolean isCopy(Indication alert) {
        long nowMs = context.thread().nowMs();
        Copy last = lastAlert;
        if (last != null
                && nowMs - last.timeMs() < COPIES_MS
                && Objects.equals(last.of().user(), alert.user())
                && !Objects.equals(last.of().info().requestUri(), alert.info().requestUri())) {
            return true;
        }
        lastAlert = new Copy(alert, nowMs);
        return false;
    }

    private boolean isEcho(Indication heard) {
        return heard.user() != null && context.settings().isOwn(heard.user());
    }

    /** It says nothing of an alert that the request did not concern. */
    private McpttInfo truth(Indication refused) {
        McpttInfo truth = switch (state.declared().urgency()) {
            case EMERGENCY -> McpttInfo.EMPTY.withEmergency(true);
            case IMMINENT_PERIL -> McpttInfo.EMPTY.withImminentPeril(true);
            default -> McpttInfo.EMPTY;
        };
        return refused.info().cancelsAlert() ? truth.withAlert(alertStands) : truth;
    }
}
