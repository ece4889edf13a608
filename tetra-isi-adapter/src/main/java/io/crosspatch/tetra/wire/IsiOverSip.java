package io.crosspatch.tetra.wire;

import io.crosspatch.core.config.Provisional;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.RequestHandler;
import io.crosspatch.transport.sip.SessionTimer;
import io.crosspatch.transport.sip.SipCall;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ISI with one peer, carried in SIP. The media type and the use of SDP are registered with IANA. The rest is our
 * guess: the URIs; that an INVITE opens a session, and its final response holds the first answer; that INFO carries
 * what follows and BYE the last PDU; and that MESSAGE carries what belongs to no call. The registration also speaks of
 * an ISI header, without naming it, and we send none.
 */
@Provisional("EN 300 392-3-11, the carriage of ISI operations in SIP")
public final class IsiOverSip {
    public static final String CONTENT_TYPE = "application/TETRA_ISI";

    private static final String BOUNDARY = "tetra-isi-boundary";
    private static final String ALLOW = "ACK,BYE,CANCEL,INFO,INVITE,MESSAGE,OPTIONS";
    private static final long SESSION_EXPIRES_S = 120;
    private static final int DECLINE = 603;

    /** Takes what the peer sends outside any session, on the SIP stack's threads. */
    public interface Inbox {
        void offered(IsiSession.Offer offer);

        /** Short data or a supplementary service. Gives whether it was of any use. */
        boolean received(IsiPdu pdu);
    }

    private final SipPeer peer;
    private final Mni own;
    private final Mni theirs;
    private final Faults faults;
    private final AtomicInteger invocations = new AtomicInteger();

    public IsiOverSip(SipPeer peer, Mni own, Mni theirs, Faults faults) {
        this.peer = peer;
        this.own = own;
        this.theirs = theirs;
        this.faults = faults;
    }

    /** The ISI operation in a message, if it has one. */
    public static Optional<IsiOperation> operationIn(SipMessage message) throws MalformedException {
        Optional<Body> part = message.body().find(CONTENT_TYPE);
        return part.isEmpty()
                ? Optional.empty()
                : Optional.of(IsiOperation.parse(part.get().bytes()));
    }

    /** A request that shows whether the peer is there. */
    public SipRequest probe() {
        return request("OPTIONS");
    }

    /** It blocks while the encoder's classes load, which would otherwise hold up the first call. */
    public void serve(Inbox inbox) {
        try {
            IsiOperation.parse(IsiOperation.Invoke.of(0, Anf.GROUP_CALL, new GroupPdu.Delay())
                    .toOctets());
        } catch (MalformedException e) {
            throw new IllegalStateException("our own ISI operation cannot be read", e);
        }
        peer.serve(new RequestHandler() {
            @Override
            public void handle(IncomingRequest incoming) {
                dispatch(incoming, inbox);
            }

            @Override
            public boolean callsForHelp(SipRequest request) {
                return holdsEmergency(request);
            }

            @Override
            public boolean recognises(SipRequest request) {
                return request.uriIn("From").startsWith("sip:" + theirs + "@");
            }
        });
    }

    /** Call on {@code thread}. */
    public IsiSession open(Scheduler thread, IsiPdu first, IsiSession.Listener listener) {
        return new Session(thread, first, listener);
    }

    /** Sends a PDU outside any session. Call on {@code thread}, where the outcome arrives: empty, or why it failed. */
    public void send(IsiPdu pdu, Scheduler thread, Consumer<Optional<String>> outcome) {
        peer.send(
                request("MESSAGE").with(invoke(Anf.of(pdu), pdu)),
                thread,
                response -> outcome.accept(response.isSuccess() ? Optional.empty() : Optional.of(explain(response))));
    }

    /** As {@link #send}, for a last word that a closing gateway should see delivered. */
    public void sendFarewell(IsiPdu pdu, Scheduler thread) {
        peer.sendFarewell(request("MESSAGE").with(invoke(Anf.of(pdu), pdu)), thread);
    }

    /** Sends any octets as an operation in one of this link's sessions, to learn what the peer makes of bad input. */
    public void inject(IsiSession session, byte[] octets, Consumer<SipResponse> onResponse) {
        ((Session) session).call.info(info -> info.with(new Body(CONTENT_TYPE, octets)), onResponse);
    }

    /** Takes one request, for whoever has the peer's requests already and so does not call {@link #serve}. */
    public void dispatch(IncomingRequest incoming, Inbox inbox) {
        switch (incoming.request().method()) {
            case "OPTIONS" -> incoming.respond(SipResponse.of(200).with("Allow", ALLOW));
            case "INVITE" ->
                read(incoming.request(), incoming::respond).ifPresent(pdu -> {
                    if (pdu instanceof GroupPdu || pdu instanceof IndividualPdu) {
                        inbox.offered(new Invitation(incoming, pdu));
                    } else {
                        incoming.refuse(reject(0), Fault.REFUSED_REQUEST, "its PDU opens no call");
                    }
                });
            case "MESSAGE" ->
                read(incoming.request(), incoming::respond)
                        .ifPresent(pdu -> incoming.respond(inbox.received(pdu) ? SipResponse.of(200) : reject(0)));
            default ->
                incoming.refuse(
                        SipResponse.of(405).with("Allow", ALLOW), Fault.REFUSED_REQUEST, "the ISI has no such method");
        }
    }

    /** A message that holds no usable PDU is counted, and {@code refusal} gets the answer to it. */
    private Optional<IsiPdu> read(SipMessage message, Consumer<SipResponse> refusal) {
        int invokeId = 0;
        try {
            if (!(operationIn(message).orElse(null) instanceof IsiOperation.Invoke invoke)) {
                throw new MalformedException("the message invokes no ISI operation");
            }
            invokeId = invoke.invokeId();
            Optional<Anf> anf = invoke.anf();
            if (anf.isPresent()) {
                return Optional.of(anf.get().read(invoke.tetraMessage()));
            }
            faults.report(Fault.REFUSED_REQUEST, name() + " asked for ISI service " + invoke.entity());
            refusal.accept(reject(invokeId));
        } catch (MalformedException e) {
            faults.report(Fault.MALFORMED_BODY, "from " + name() + ": " + e.getMessage());
            refusal.accept(SipResponse.of(400).with(body(new IsiOperation.ReturnError(invokeId))));
        }
        return Optional.empty();
    }

    static boolean holdsEmergency(SipRequest request) {
        try {
            return operationIn(request).orElse(null) instanceof IsiOperation.Invoke invoke
                    && invoke.anf().isPresent()
                    && isEmergency(invoke.anf().get().read(invoke.tetraMessage()));
        } catch (MalformedException e) {
            return false;
        }
    }

    private static boolean isEmergency(IsiPdu pdu) throws MalformedException {
        if (pdu instanceof ShortData data) {
            return data.content() instanceof ShortData.Message message
                    ? LipReport.in(message).filter(LipReport::emergency).isPresent()
                    : data.content().equals(ShortData.Status.EMERGENCY);
        }
        return (pdu instanceof GroupPdu.OriginatingSetup origin && origin.priority() == IsiPdu.EMERGENCY_PRIORITY)
                || (pdu instanceof GroupPdu.SetupInitiate group && group.priority() == IsiPdu.EMERGENCY_PRIORITY)
                || (pdu instanceof IndividualPdu.Setup call && call.priority() == IsiPdu.EMERGENCY_PRIORITY)
                || (pdu instanceof FloorPdu.TxDemand demand && demand.priority() == FloorPdu.Demand.EMERGENCY);
    }

    private SipRequest request(String method) {
        String to = "sip:" + theirs + "@" + peer.settings().peerHost();
        return SipRequest.of(method, to, ownUri(), to).with("Allow", ALLOW);
    }

    private String ownUri() {
        return "sip:" + own + "@" + peer.settings().localHost();
    }

    private String contact() {
        return "<" + ownUri() + ";transport="
                + peer.settings().transport().name().toLowerCase(Locale.ROOT) + ">";
    }

    private String name() {
        return peer.settings().name();
    }

    private Body invoke(Anf anf, IsiPdu pdu) {
        return body(IsiOperation.Invoke.of(invocations.incrementAndGet() & Short.MAX_VALUE, anf, pdu));
    }

    private static SipResponse reject(int invokeId) {
        return SipResponse.of(501).with(body(new IsiOperation.Reject(invokeId)));
    }

    private static Body body(IsiOperation operation) {
        return new Body(CONTENT_TYPE, operation.toOctets());
    }

    /** The peer's Return Error or Reject, if that is what a response holds. */
    private static Optional<IsiOperation> objectionIn(SipResponse response) {
        try {
            return operationIn(response).filter(operation -> !(operation instanceof IsiOperation.Invoke));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private static String explain(SipResponse failure) {
        return objectionIn(failure)
                .map(objection -> objection instanceof IsiOperation.Reject
                        ? "the SwMI does not support that service"
                        : "the SwMI could not read our PDU")
                .orElseGet(failure::describe);
    }

    private final class Invitation implements IsiSession.Offer {
        private final IncomingRequest invite;
        private final IsiPdu first;

        Invitation(IncomingRequest invite, IsiPdu first) {
            this.invite = invite;
            this.first = first;
        }

        @Override
        public IsiPdu first() {
            return first;
        }

        @Override
        public Body sdp() {
            return invite.request().body();
        }

        @Override
        public IsiSession take(Scheduler thread, IsiSession.Listener listener) {
            return new Session(thread, this, listener);
        }

        @Override
        public void refuse(IsiPdu last) {
            invite.respond(SipResponse.of(DECLINE).with(invoke(Anf.of(first), last)));
        }
    }

    /** SIP does not keep requests in order, so each INFO waits for the answer to the last, or for the ACK. */
    private final class Session implements IsiSession, SipCall.Listener {
        private final Anf anf;
        private final Scheduler thread;
        private final IsiSession.Listener listener;
        private final SipCall call;
        private final Outbox outbox = new Outbox(this::inform, this::overflow);
        private @Nullable SipRequest unanswered;
        private @Nullable IsiPdu last;
        private boolean opened;
        private boolean closed;

        Session(Scheduler thread, IsiPdu first, IsiSession.Listener listener) {
            this.anf = Anf.of(first);
            this.thread = thread;
            this.listener = listener;
            SipRequest invite = request("INVITE").with("Contact", contact()).with(withSdp(first));
            this.call = new SipCall(peer, thread, SessionTimer.offer(invite, SESSION_EXPIRES_S), this);
        }

        Session(Scheduler thread, Invitation offer, IsiSession.Listener listener) {
            this.anf = Anf.of(offer.first);
            this.thread = thread;
            this.listener = listener;
            this.unanswered = offer.invite.request();
            this.call = new SipCall(offer.invite, thread, this);
        }

        @Override
        public void send(IsiPdu pdu) {
            SipRequest invite = unanswered;
            unanswered = null;
            if (invite != null && !closed) {
                SipResponse ok = SipResponse.of(200).with("Contact", contact()).with(withSdp(pdu));
                call.answer(SessionTimer.agree(invite, ok, SESSION_EXPIRES_S));
            } else {
                outbox.add(pdu);
            }
        }

        @Override
        public void whenDelivered(Runnable action) {
            outbox.whenDelivered(action);
        }

        @Override
        public void close(@Nullable IsiPdu pdu) {
            if (!closed) {
                closed = true;
                outbox.close();
                Body content = pdu == null ? Body.NONE : invoke(anf, pdu);
                call.reject(SipResponse.of(DECLINE).with(content));
                call.hangUp(bye -> bye.with(content));
            }
        }

        @Override
        public void verify() {
            call.verify();
        }

        @Override
        public String reference() {
            return "Call-ID " + call.callId();
        }

        @Override
        public void answered(SipResponse success) {
            try {
                listener.negotiate(success.body(), true);
            } catch (MalformedException e) {
                faults.report(Fault.MALFORMED_BODY, "the answer from " + name() + ": " + e.getMessage());
                fail("the answer is unusable: " + e.getMessage());
                return;
            }
            opened = true;
            if (success.body().isMultipart()) {
                read(success, refusal -> {}).ifPresent(listener::received);
            }
            outbox.proceed();
        }

        @Override
        public void acknowledged(SipRequest ack) {
            // A later ACK belongs to a refresh, and an INFO may be under way then.
            if (!opened) {
                opened = true;
                outbox.proceed();
            }
        }

        @Override
        public void failed(SipResponse failure) {
            boolean holdsPdu = !failure.body().isEmpty() && objectionIn(failure).isEmpty();
            last = holdsPdu ? read(failure, refusal -> {}).orElse(null) : null;
            ended(explain(failure), true);
        }

        @Override
        public SipResponse informed(SipRequest request) {
            listener.catchUp();
            List<SipResponse> refusals = new ArrayList<>();
            read(request, refusals::add).ifPresent(listener::received);
            return refusals.isEmpty() ? SipResponse.of(200) : refusals.get(0);
        }

        @Override
        public SipResponse reoffered(SipRequest request) {
            try {
                listener.negotiate(request.body(), false);
                return SipResponse.of(200).with(listener.sdp());
            } catch (MalformedException e) {
                faults.report(Fault.MALFORMED_BODY, "a new offer from " + name() + ": " + e.getMessage());
                return SipResponse.of(488);
            }
        }

        @Override
        public Body currentSdp() {
            return listener.sdp();
        }

        @Override
        public void peerIsLeaving() {
            listener.catchUp();
        }

        @Override
        public void released(SipRequest bye) {
            last = bye.body().isEmpty() ? null : read(bye, refusal -> {}).orElse(null);
        }

        @Override
        public void ended(String reason, boolean byPeer) {
            if (!closed) {
                closed = true;
                outbox.close();
                listener.closed(last, reason);
            }
        }

        private void inform(IsiPdu pdu) {
            call.info(info -> info.with(invoke(anf, pdu)), this::onInfoResponse);
        }

        /** Later, since the listener is in the middle of sending. */
        private void overflow() {
            thread.execute(() -> fail("the SwMI has fallen too far behind with our PDUs"));
        }

        /** After a PDU that never arrived, the two ends could disagree on who is talking. */
        private void onInfoResponse(SipResponse response) {
            if (response.isSuccess() || objectionIn(response).isPresent()) {
                if (!response.isSuccess()) {
                    faults.report(Fault.REFUSED_REQUEST, "in a call with " + name() + ", " + explain(response));
                }
                outbox.proceed();
            } else {
                fail("a PDU was not delivered: " + response.describe());
            }
        }

        private void fail(String reason) {
            call.hangUp();
            ended(reason, false);
        }

        private Body withSdp(IsiPdu pdu) {
            return Body.multipart(BOUNDARY, List.of(listener.sdp(), invoke(anf, pdu)));
        }
    }
}
