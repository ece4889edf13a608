package io.crosspatch.transport.sip;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.NetworkLoop;
import java.text.ParseException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sip.ServerTransaction;

/** A request that awaits our response. Safe on any thread; only the first final response is sent. */
public final class IncomingRequest {
    private static final String RECORD_ROUTE = "Record-Route";

    private final SipPeer peer;
    private final SipRequest request;
    private final SIPRequest raw;
    private final ServerTransaction transaction;
    private final String localTag;
    private final AtomicBoolean answered = new AtomicBoolean();
    private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();

    IncomingRequest(SipPeer peer, SipRequest request, SIPRequest raw, ServerTransaction transaction) {
        this.peer = peer;
        this.request = request;
        this.raw = raw;
        this.transaction = transaction;
        this.localTag = request.tagOf("To").orElseGet(SipPeer::token);
    }

    public SipRequest request() {
        return request;
    }

    /** Puts it in the captures of the patch whose thread that is, even if it never becomes a dialog. */
    public void belongsTo(Scheduler thread) {
        NetworkLoop.attribute(thread, request.callId(), peer.settings());
    }

    public void respond(SipResponse response) {
        if (response.isFinal() ? !answered.getAndSet(true) : !answered.get()) {
            peer.write(() -> transaction.sendResponse(build(response)), cause -> {});
        }
    }

    /** Responds with a failure, counts it, and tells the operator why. */
    public void refuse(SipResponse response, Fault fault, String why) {
        String what = request.method() + " from " + peer.settings().name();
        peer.faults.report(fault, what + " got " + response.status() + ": " + why);
        respond(response);
    }

    SipPeer peer() {
        return peer;
    }

    String localTag() {
        return localTag;
    }

    /** Sends a 200 to an INVITE again, outside the transaction, which has ended. TCP needs no repeats. */
    void repeat(SipResponse success) {
        if (raw.getTopmostVia().getTransport().equalsIgnoreCase("udp")) {
            peer.write(() -> peer.provider.sendResponse(build(success)), cause -> {});
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The thread reports its tasks' failures itself.
    void onCancel(Executor thread, Runnable action) {
        cancelled.thenRunAsync(action, thread);
    }

    void cancel() {
        cancelled.complete(true);
    }

    private SIPResponse build(SipResponse response) throws ParseException {
        SIPResponse built = raw.createResponse(response.status(), response.reason());
        built.getTo().setTag(localTag);
        SipResponse complete = response;
        if (response.header(RECORD_ROUTE).isPresent()) {
            // Hops of our own come after the request's on the way here, and so before them in the list.
            built.removeHeader(RECORD_ROUTE);
            for (String hop : request.headers().all(RECORD_ROUTE)) {
                complete = complete.with(RECORD_ROUTE, hop);
            }
        }
        SipParser.fill(built, complete);
        return built;
    }
}
