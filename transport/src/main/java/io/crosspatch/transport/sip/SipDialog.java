package io.crosspatch.transport.sip;

import io.crosspatch.core.time.Backoff;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.TokenBucket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;

/** A dialog (RFC 3261 clause 12), for a call or a subscription. Use it only on its thread. */
public final class SipDialog {
    private static final long T1_MS = 500;
    private static final long T2_MS = 4_000;
    private static final long ACK_LIMIT_MS = 64 * T1_MS;
    private static final long NO_ACK_AWAITED = -1;

    /** For the thread. An ACK is never refused, so a flood of them must be stopped here. */
    private static final int MOST_ACKS_WAITING = 4;

    /** An ACK, and the branch of the INVITE whose 200 it answers. */
    private record SentAck(String branch, Runnable send) {}

    final TokenBucket share;
    private final SipPeer peer;
    private final Scheduler thread;
    private final Consumer<IncomingRequest> onRequest;
    private final String callId;
    private final String local;
    private final String localTag;
    private final Timer repeatSuccess;
    private final Semaphore acksWaiting = new Semaphore(MOST_ACKS_WAITING);
    private String remote;
    private String target;
    private boolean targetFixed;
    private List<String> routes = List.of();
    private long sequence;
    private long remoteSequence = -1;
    private boolean closed;
    private volatile long awaitedAck = NO_ACK_AWAITED;
    private volatile @Nullable SentAck lastAck;
    private Function<SipResponse, Body> ackBody = success -> Body.NONE;
    private Consumer<SipRequest> onAck = ack -> {};

    private SipDialog(
            SipPeer peer,
            Scheduler thread,
            Consumer<IncomingRequest> onRequest,
            String callId,
            String local,
            String remote,
            String target) {
        this.peer = peer;
        this.share = peer.throttle.shareForDialog();
        this.thread = thread;
        this.onRequest = onRequest;
        this.callId = callId;
        this.local = local;
        this.localTag = HeaderValue.parameter(local, "tag").orElseThrow();
        this.remote = remote;
        this.target = target;
        this.repeatSuccess = new Timer(thread);
    }

    /**
     * The dialog that a request of ours will create; send that with {@link #open}. It takes the peer's requests
     * from now on, since a NOTIFY can overtake the 200.
     */
    public static SipDialog initiate(
            SipPeer peer, Scheduler thread, SipRequest first, Consumer<IncomingRequest> onRequest) {
        SipRequest named = peer.identify(first);
        String from = named.header("From").orElseThrow();
        String to = named.header("To").orElseThrow();
        return new SipDialog(peer, thread, onRequest, named.callId(), from, to, first.uri()).registered();
    }

    /** The dialog that our success response to the peer's request will create. */
    public static SipDialog accept(IncomingRequest first, Scheduler thread, Consumer<IncomingRequest> onRequest) {
        SipRequest request = first.request();
        String local = request.header("To").orElseThrow() + ";tag=" + first.localTag();
        String remote = request.header("From").orElseThrow();
        SipDialog dialog = new SipDialog(
                first.peer(), thread, onRequest, request.callId(), local, remote, request.uriIn("Contact"));
        dialog.routes = request.headers().all("Record-Route");
        dialog.remoteSequence = request.sequence();
        return dialog.registered();
    }

    public String callId() {
        return callId;
    }

    /** Sends the request that creates the dialog. A success to an INVITE is acknowledged. */
    public void open(SipRequest first, Consumer<SipResponse> onResponse) {
        start(first, onResponse);
    }

    /** The next request within the dialog. */
    public SipRequest request(String method) {
        return inDialog(method, ++sequence);
    }

    /** Sends a request made by {@link #request}. A success to an INVITE is acknowledged. */
    public void send(SipRequest request, Consumer<SipResponse> onResponse) {
        peer.start(request, thread, response -> onResponse.accept(follow(request, response)));
    }

    /** Sends a last request and closes. */
    public void closeWith(SipRequest farewell) {
        peer.sendFarewell(farewell, thread);
        close();
    }

    public void close() {
        closed = true;
        repeatSuccess.stop();
        peer.forget(callId, localTag);
    }

    /** Some peers choke on OPTIONS, and are configured to get none. */
    boolean mayProbe() {
        return peer.settings().probeIntervalMs() > 0;
    }

    /** Addresses later requests to this URI, whatever Contact the peer gives. */
    void fixTarget(String uri) {
        target = uri;
        targetFixed = true;
    }

    /** Chooses the bodies of our ACKs, and hears of the peer's, once each. */
    void onAcks(Function<SipResponse, Body> ours, Consumer<SipRequest> theirs) {
        ackBody = ours;
        onAck = theirs;
    }

    boolean awaitsAck() {
        return repeatSuccess.isRunning();
    }

    Outgoing start(SipRequest first, Consumer<SipResponse> onResponse) {
        SipRequest named = first.replacing("From", local)
                .replacing("Call-ID", callId)
                .replacing("CSeq", ++sequence + " " + first.method());
        return peer.start(named, thread, response -> {
            if (response.isSuccess()) {
                remote = response.header("To").orElse(remote);
                routes = routesBack(first, response);
            }
            onResponse.accept(follow(named, response));
        });
    }

    /** Sends a success to an INVITE until it is acknowledged (RFC 3261 clause 13.3.1.4). */
    void respondUntilAck(IncomingRequest invite, SipResponse success, Runnable onNoAck) {
        awaitedAck = invite.request().sequence();
        invite.respond(success);
        repeatLater(() -> invite.repeat(success), new Backoff(T1_MS, T2_MS), thread.nowMs() + ACK_LIMIT_MS, onNoAck);
    }

    /** On the stack's thread. */
    boolean acknowledge(SipRequest ack) {
        if (ack.sequence() != awaitedAck) {
            return false;
        }
        if (!acksWaiting.tryAcquire()) {
            return true;
        }
        thread.execute(() -> {
            acksWaiting.release();
            if (ack.sequence() == awaitedAck && awaitsAck()) {
                repeatSuccess.stop();
                onAck.accept(ack);
            }
        });
        return true;
    }

    /** On the stack's thread. */
    void repeatAck(SipResponse success) {
        SentAck ack = lastAck;
        if (ack != null && ack.branch().equals(success.branch())) {
            ack.send().run();
        }
    }

    /** On the stack's thread. */
    void receive(IncomingRequest incoming) {
        incoming.belongsTo(thread);
        thread.execute(() -> {
            SipRequest request = incoming.request();
            if (closed) {
                incoming.respond(SipResponse.of(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST));
            } else if (request.sequence() < remoteSequence && !request.method().equals(Request.BYE)) {
                // Overtaken by a later request, whose news it must not undo.
                incoming.respond(SipResponse.of(Response.SERVER_INTERNAL_ERROR));
            } else {
                remoteSequence = request.sequence();
                confirmBy(request);
                retarget(request);
                onRequest.accept(incoming);
            }
        });
    }

    private SipDialog registered() {
        peer.register(callId, localTag, this);
        NetworkLoop.attribute(thread, callId, peer.settings());
        return this;
    }

    private SipResponse follow(SipRequest request, SipResponse response) {
        if (response.isSuccess()) {
            retarget(response);
            if (request.method().equals(Request.INVITE)) {
                // The request's number, since one make of RFSS puts another in its 200.
                Runnable ack = peer.prepareAck(
                        inDialog(Request.ACK, request.sequence()).with(ackBody.apply(response)));
                lastAck = new SentAck(response.branch(), ack);
                ack.run();
            }
        }
        return response;
    }

    /** Without the hops that we recorded ourselves, as an RFSS does that is both home and serving for a caller. */
    private static List<String> routesBack(SipRequest first, SipResponse success) {
        List<String> own = first.headers().items("Record-Route").stream()
                .map(HeaderValue::uri)
                .toList();
        List<String> hops = new ArrayList<>(success.headers().all("Record-Route"));
        hops.removeIf(hop -> own.stream().anyMatch(HeaderValue.uri(hop)::equalsIgnoreCase));
        Collections.reverse(hops);
        return hops;
    }

    /** A NOTIFY that overtakes the 200 sets the dialog up in its place (RFC 6665 clause 4.4.1). */
    private void confirmBy(SipRequest request) {
        if (request.method().equals(Request.NOTIFY)
                && HeaderValue.parameter(remote, "tag").isEmpty()) {
            remote = request.header("From").orElse(remote);
            routes = request.headers().all("Record-Route");
        }
    }

    private void retarget(SipMessage message) {
        if (!targetFixed && message.header("Contact").isPresent()) {
            target = message.uriIn("Contact");
        }
    }

    private void repeatLater(Runnable send, Backoff intervals, long limitMs, Runnable onNoAck) {
        repeatSuccess.start(intervals.nextDelayMs(), () -> {
            if (thread.nowMs() >= limitMs) {
                onNoAck.run();
            } else {
                send.run();
                repeatLater(send, intervals, limitMs, onNoAck);
            }
        });
    }

    private SipRequest inDialog(String method, long number) {
        Headers headers = Headers.NONE
                .plus("From", local)
                .plus("To", remote)
                .plus("Call-ID", callId)
                .plus("CSeq", number + " " + method);
        for (String route : routes) {
            headers = headers.plus("Route", route);
        }
        return new SipRequest(method, target, headers, Body.NONE);
    }
}
