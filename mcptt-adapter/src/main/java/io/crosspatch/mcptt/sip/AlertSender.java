package io.crosspatch.mcptt.sip;

import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.time.Backoff;
import io.crosspatch.core.time.Timer;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.transport.sip.SipResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Brings the patch's emergency alerts, and their ends, to one leg's peer by MESSAGE (TS 24.379 clause 12.1). Each is
 * tried until the peer has taken or refused it.
 */
final class AlertSender {
    /** The patch bounds those that stand. Past this many in all, the end of one gets a single try. */
    private static final int MOST_RETRIED = 5_000;

    /** The body by which a sender raises or cancels an originator's alert. */
    @FunctionalInterface
    interface Wording {
        McpttInfo of(String sender, String originator, boolean standing);
    }

    private final LegContext context;
    private final Wording wording;
    private final String gatewayUser;
    private final Map<String, Alert> alerts = new HashMap<>();
    private boolean closed;

    AlertSender(LegContext context, Wording wording) {
        this.context = context;
        this.wording = wording;
        this.gatewayUser = context.settings().gatewayUser();
    }

    /** One that ends here without having been sent is the peer's own, which the gateway cancels in its own name. */
    void execute(Command.Alert news) {
        String user = news.name() == null
                ? context.settings().unknownUser()
                : news.name().address();
        Alert alert = alerts.computeIfAbsent(user, name -> new Alert(name, news.standing() ? name : gatewayUser));
        alert.location = news.location();
        alert.set(news.standing());
    }

    /** Whose alerts the peer knows under this name. */
    List<String> originatorsBehind(String known) {
        List<String> users = alerts.values().stream()
                .filter(alert -> alert.standing && alert.knownAs.equals(known))
                .map(alert -> alert.user)
                .toList();
        return users.isEmpty() ? List.of(known) : users;
    }

    /** The peer takes this user's alert for ended, and it is not. */
    void repeat(String user) {
        Optional.ofNullable(alerts.get(user)).ifPresent(alert -> alert.set(alert.standing));
    }

    /** The peer has ended this user's alert itself. */
    void forget(String user) {
        Optional.ofNullable(alerts.remove(user)).ifPresent(alert -> alert.next.stop());
    }

    /** The peer has been away, and may have forgotten what it was told. */
    void repeatAll() {
        List.copyOf(alerts.keySet()).forEach(this::repeat);
    }

    /** Cancels every alert that the patch does not raise again in this turn. */
    void withdrawAll() {
        alerts.values().forEach(alert -> alert.set(false));
    }

    /** The end of an alert that is still owed gets its one try, for nobody else will ever send it. */
    void close() {
        closed = true;
        List.copyOf(alerts.values()).stream().filter(alert -> alert.standing).forEach(alert -> forget(alert.user));
    }

    private final class Alert {
        final String user;
        final Timer next = new Timer(context.thread());
        final Backoff backoff = new Backoff(500, 15_000);
        String sender;
        String knownAs;
        boolean standing;

        @Nullable
        Location location;

        private boolean sending;
        private boolean changed;
        private boolean warned;

        Alert(String user, String sender) {
            this.user = user;
            this.sender = sender;
            this.knownAs = user;
        }

        void set(boolean nowStanding) {
            standing = nowStanding;
            changed = true;
            backoff.reset();
            next.start(0, this::send);
        }

        /** One at a time, so that a cancellation cannot overtake its alert. */
        private void send() {
            if (sending) {
                return;
            }
            if (!standing && isSharedWithAnother()) {
                forget(user);
                return;
            }
            sending = true;
            changed = false;
            McpttInfo info = wording.of(standing ? knownAs : sender, knownAs, standing);
            context.sendMessage(info, standing ? location : null, this::answered);
        }

        private boolean isSharedWithAnother() {
            return alerts.values().stream().anyMatch(other -> other.standing && other.knownAs.equals(knownAs));
        }

        private void answered(SipResponse response) {
            sending = false;
            if (!equals(alerts.get(user))) {
                return;
            }
            if (changed) {
                send();
            } else if (response.isSuccess()) {
                settle();
            } else if (Refusals.isPassing(response) && !closed && (standing || alerts.size() <= MOST_RETRIED)) {
                next.start(backoff.nextDelayMs(), this::send);
                if (!warned) {
                    warned = true;
                    warn("has yet to be told of ", response);
                }
            } else if (!context.route().controlling() && !(standing ? knownAs : sender).equals(gatewayUser)) {
                // A server that knows nothing of single radios still knows the gateway.
                sender = gatewayUser;
                knownAs = standing ? gatewayUser : knownAs;
                send();
            } else {
                settle();
                warn("REFUSED ", response);
            }
        }

        private void settle() {
            warned = false;
            if (!standing) {
                forget(user);
            }
        }

        private void warn(String what, SipResponse response) {
            context.warnOperator(what + (standing ? "the" : "the end of the") + " EMERGENCY ALERT of " + user + ": "
                    + McpttMessages.explain(response));
        }
    }
}
