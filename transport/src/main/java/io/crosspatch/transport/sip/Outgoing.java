package io.crosspatch.transport.sip;

import gov.nist.javax.sip.message.SIPRequest;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import java.text.ParseException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import javax.sip.ClientTransaction;
import javax.sip.SipException;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;

/** A request that we sent. Its owner gets exactly one final response, on its own thread, whatever the network does. */
final class Outgoing {
    /** Timers B and F of RFC 3261. We run our own too, since the stack's stops at a provisional response. */
    private static final long LIMIT_MS = 32_000;

    /** Timer C: how long a callee who is being alerted may take. Each provisional response starts it again. */
    private static final long RING_LIMIT_MS = 181_000;

    /** For the thread. The stack passes on one final response, but any number of the others. */
    private static final int MOST_PROVISIONALS_WAITING = 16;

    private final SipPeer peer;
    private final Scheduler thread;
    private final Consumer<SipResponse> onResponse;
    private final Timer limit;
    private final Semaphore provisionalsWaiting = new Semaphore(MOST_PROVISIONALS_WAITING);
    private @Nullable Consumer<SipResponse> onProgress;
    private long ringLimitMs = RING_LIMIT_MS;
    private volatile @Nullable ClientTransaction transaction;
    private volatile boolean abandoned;
    private boolean proceeding;
    private boolean cancelWanted;
    private boolean finished;

    /** Call on {@code thread}. */
    Outgoing(SipPeer peer, SipRequest request, Scheduler thread, Consumer<SipResponse> onResponse) {
        this.peer = peer;
        this.thread = thread;
        this.onResponse = onResponse;
        this.limit = new Timer(thread);
        limit.start(LIMIT_MS, this::giveUp);
        peer.write(() -> send(request), cause -> receive(SipResponse.noAnswer(Response.SERVICE_UNAVAILABLE, cause)));
    }

    /** Passes on the provisional responses above 100, each of which shows that the callee is worth waiting for. */
    void onProgress(Consumer<SipResponse> action) {
        onProgress = action;
    }

    void waitFor(long limitMs) {
        ringLimitMs = limitMs;
        if (!finished && !abandoned) {
            limit.start(limitMs, this::giveUp);
        }
    }

    /** An INVITE may be cancelled only once the peer has shown that it has it (RFC 3261 clause 9.1). */
    void cancel() {
        if (!abandoned && !finished) {
            limit.start(LIMIT_MS, this::timedOut);
        }
        abandoned = true;
        cancelWanted = !proceeding;
        ClientTransaction invite = transaction;
        if (proceeding && !finished && invite != null) {
            peer.write(
                    () -> peer.newTransaction((SIPRequest) invite.createCancel())
                            .sendRequest(),
                    cause -> {});
        }
    }

    /** Safe on any thread. */
    void receive(SipResponse response) {
        if (response.isFinal()) {
            thread.execute(() -> handle(response));
        } else if (provisionalsWaiting.tryAcquire()) {
            thread.execute(() -> {
                provisionalsWaiting.release();
                handle(response);
            });
        }
    }

    void timedOut() {
        receive(SipResponse.noAnswer(Response.REQUEST_TIMEOUT, "no answer from " + peer));
    }

    private void giveUp() {
        if (!proceeding) {
            peer.connections.dropSilentFor(LIMIT_MS);
        }
        cancel();
        timedOut();
    }

    private void send(SipRequest request) throws SipException, ParseException {
        if (abandoned) {
            // It waited behind a stalled connection until nobody wanted it.
            timedOut();
            return;
        }
        SIPRequest built = SipParser.build(request);
        boolean viaHasPort = built.getTopmostVia().hasPort();
        ClientTransaction created = peer.newTransaction(built);
        if (!viaHasPort) {
            // The stack adds one, but an ISSI Via is the bare domain.
            built.getTopmostVia().removePort();
        }
        created.setApplicationData(this);
        transaction = created;
        created.sendRequest();
    }

    private void handle(SipResponse response) {
        if (finished) {
            return;
        }
        if (response.isFinal()) {
            finished = true;
            limit.stop();
            onResponse.accept(response);
        } else {
            proceeding = response.sequenceMethod().equals("INVITE");
            if (cancelWanted) {
                cancel();
            } else if (onProgress != null && !abandoned && response.status() > Response.TRYING) {
                limit.start(ringLimitMs, this::giveUp);
                onProgress.accept(response);
            }
        }
    }
}
