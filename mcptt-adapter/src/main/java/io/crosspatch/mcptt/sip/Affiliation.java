package io.crosspatch.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Backoff;
import io.crosspatch.core.time.Pacer;
import io.crosspatch.core.time.Timer;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.wire.AffiliationDocument;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipDialog;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one of our users affiliated to a group that the peer controls (TS 24.379 clause 9.2.2.3). PUBLISH asks, and
 * only a NOTIFY tells the result. It is refreshed although it never runs out, because a server that restarts
 * forgets it and says nothing.
 */
final class Affiliation {
    private static final long NOTIFY_WAIT_MS = 5_000;

    private final GroupContext context;
    private final String user;
    private final Consumer<Affiliation> onChange;
    private final Timer next;
    private final Pacer.Chore renewal;
    private final Backoff backoff = new Backoff(1_000, 10_000);
    private final List<Runnable> waiting = new ArrayList<>();
    private Status status = Status.down("affiliating");
    private @Nullable SipDialog subscription;
    private @Nullable String entityTag;
    /** Rises with each attempt, so that the late answer to an old one changes nothing. */
    private int attempt;

    private boolean closed;

    Affiliation(GroupContext context, String user, Consumer<Affiliation> onChange) {
        this.context = context;
        this.user = user;
        this.onChange = onChange;
        this.next = new Timer(context.thread());
        this.renewal = context.peer().pacer().chore(context.thread(), this::renew);
    }

    String user() {
        return user;
    }

    Status status() {
        return status;
    }

    /** A radio is no MCPTT client, so each user gets a client ID that is made from its name and never changes. */
    static String clientId(String user) {
        return "urn:uuid:" + UUID.nameUUIDFromBytes(user.getBytes(UTF_8));
    }

    /** Asks at once, and runs {@code then} when this attempt has an outcome, good or bad. */
    void renew(Runnable then) {
        waiting.add(then);
        ask();
    }

    /** In its turn among the server's other groups. A regroup's members have nothing to ask. */
    void renew() {
        if (context.group().temporary()) {
            ask();
        } else if (!closed) {
            renewal.request();
        }
    }

    private void ask() {
        if (closed) {
            return;
        }
        renewal.cancel();
        if (context.group().temporary()) {
            // Its members count as affiliated without asking.
            tell(Status.up("affiliated"));
            return;
        }
        next.stop();
        attempt++;
        String publishId = Integer.toString(attempt);
        AffiliationDocument wish =
                AffiliationDocument.affiliated(context.group().address(), user, clientId(user), null, publishId);
        context.peer().send(publish(McpttMessages.FOR_EVER_S, wish), context.thread(), current(this::onPublished));
    }

    void close() {
        closed = true;
        renewal.cancel();
        attempt++;
        next.stop();
        if (status.up() && !context.group().temporary()) {
            AffiliationDocument wish =
                    AffiliationDocument.withdrawn(context.group().address(), user, Integer.toString(attempt));
            context.peer().sendFarewell(publish(0, wish), context.thread());
        }
        if (subscription != null && status.up()) {
            subscription.closeWith(subscribing(subscription.request("SUBSCRIBE"), 0));
        }
        dropSubscription();
    }

    private void onPublished(SipResponse response) {
        if (response.status() == 412 && entityTag != null) {
            entityTag = null;
            context.peer().pacer().hurry();
            ask();
        } else if (response.isSuccess()) {
            entityTag = response.header("SIP-ETag").orElse(null);
            subscribe();
        } else {
            fail("the affiliation of " + user + " failed: " + McpttMessages.explain(response));
        }
    }

    private void subscribe() {
        next.start(NOTIFY_WAIT_MS, () -> {
            dropSubscription();
            fail("the server never confirmed the affiliation of " + user);
        });
        if (subscription != null) {
            subscription.send(
                    subscribing(subscription.request("SUBSCRIBE"), McpttMessages.FOR_EVER_S), current(response -> {
                        if (!response.isSuccess()) {
                            dropSubscription();
                            subscribe();
                        }
                    }));
            return;
        }
        SipRequest first = subscribing(
                context.messages().request("SUBSCRIBE", context.group().route()), McpttMessages.FOR_EVER_S);
        subscription = SipDialog.initiate(context.peer(), context.thread(), first, this::onNotify);
        subscription.open(first, current(response -> {
            if (!response.isSuccess()) {
                dropSubscription();
                fail("the server will not report the affiliation of " + user + ": " + McpttMessages.explain(response));
            }
        }));
    }

    private void onNotify(IncomingRequest incoming) {
        SipRequest notify = incoming.request();
        Optional<Boolean> affiliated;
        try {
            affiliated = verdict(notify.body());
        } catch (MalformedException e) {
            incoming.refuse(context.messages().response(400), Fault.MALFORMED_BODY, e.getMessage());
            return;
        }
        incoming.respond(SipResponse.of(notify.method().equals("NOTIFY") ? 200 : 405));
        if (notify.header("Subscription-State")
                .map(HeaderValue::main)
                .filter("terminated"::equalsIgnoreCase)
                .isPresent()) {
            dropSubscription();
            fail("the server ended its reports on the affiliation of " + user);
        } else if (affiliated.isPresent() && affiliated.get()) {
            backoff.reset();
            settle(Status.up("affiliated"), context.settings().affiliationRefreshMs());
        } else if (affiliated.isPresent()) {
            fail("the server says that " + user + " is not affiliated");
        }
    }

    private Optional<Boolean> verdict(Body body) throws MalformedException {
        Optional<Body> pidf = body.find(AffiliationDocument.CONTENT_TYPE);
        if (pidf.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(AffiliationDocument.parse(pidf.get().text()).members().stream()
                .anyMatch(member -> McpttNames.canonical(member.user()).equals(user)
                        && !member.clients().isEmpty()));
    }

    private void fail(String reason) {
        settle(Status.down(reason), backoff.nextDelayMs());
    }

    private void settle(Status outcome, long renewInMs) {
        next.start(renewInMs, outcome.up() ? renewal::requestAsRoutine : this::renew);
        tell(outcome);
    }

    private void tell(Status outcome) {
        if (!outcome.equals(status)) {
            status = outcome;
            onChange.accept(this);
        }
        List<Runnable> told = List.copyOf(waiting);
        waiting.clear();
        told.forEach(Runnable::run);
    }

    private void dropSubscription() {
        if (subscription != null) {
            subscription.close();
            subscription = null;
        }
    }

    private Consumer<SipResponse> current(Consumer<SipResponse> handler) {
        int asOf = attempt;
        return response -> {
            if (asOf == attempt) {
                handler.accept(response);
            }
        };
    }

    private SipRequest publish(long expiresS, AffiliationDocument document) {
        SipRequest request = context.messages()
                .request("PUBLISH", context.group().route())
                .with("Event", "presence")
                .with("Expires", Long.toString(expiresS))
                .with(McpttMessages.multipart(info(), Body.text(AffiliationDocument.CONTENT_TYPE, document.text())));
        return entityTag == null ? request : request.with("SIP-If-Match", entityTag);
    }

    private SipRequest subscribing(SipRequest request, long expiresS) {
        return request.with("Event", "presence")
                .with("Expires", Long.toString(expiresS))
                .with("Accept", AffiliationDocument.CONTENT_TYPE)
                .with("Contact", context.messages().contact("participating"))
                .with(info());
    }

    private Body info() {
        return McpttMessages.infoBody(McpttInfo.affiliation(context.group().address(), user));
    }
}
