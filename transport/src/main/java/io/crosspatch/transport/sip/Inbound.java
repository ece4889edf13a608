package io.crosspatch.transport.sip;

import gov.nist.core.NameValue;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPMessageValve;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import javax.sip.ClientTransaction;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;

/**
 * Hands what the stack receives to the right peer, on the stack's threads. The valve sees a message before the
 * transaction layer, the listener after it.
 */
final class Inbound implements SIPMessageValve, SipListener {
    record Source(InetSocketAddress address, boolean overStream) {}

    private record Arrival(SipPeer peer, SipRequest request) {}

    private final BiFunction<Source, SipMessage, Optional<SipPeer>> peers;
    private final Faults faults;

    Inbound(BiFunction<Source, SipMessage, Optional<SipPeer>> peers, Faults faults) {
        this.peers = peers;
        this.faults = faults;
    }

    @Override
    public boolean processRequest(SIPRequest raw, MessageChannel channel) {
        SipRequest request = SipParser.snapshot(raw);
        Source source = sender(raw, channel);
        SipPeer peer = peers.apply(source, request).orElse(null);
        if (peer == null) {
            return false;
        }
        pointBack(raw.getTopmostVia(), source);
        if (request.method().equals(Request.ACK)) {
            // Some RFSSs reuse the INVITE's branch for the ACK of a 200, so the dialog looks first.
            return !peer.acknowledge(request);
        }
        if (raw.getApplicationData() == SipParser.Verdict.MALFORMED) {
            refuse(raw, channel, Response.BAD_REQUEST);
            return false;
        }
        try {
            raw.checkHeaders();
        } catch (ParseException e) {
            faults.report(Fault.MALFORMED_SIP, "from " + peer.settings().name() + ": " + e.getMessage());
            refuse(raw, channel, Response.BAD_REQUEST);
            return false;
        }
        Optional<String> objection =
                isUnderWay(raw, channel) ? Optional.empty() : peer.objectionTo(request, octetsOf(raw));
        if (objection.isPresent()) {
            faults.report(Fault.OVER_LIMIT, "SIP from " + peer.settings().name() + " got 503: " + objection.get());
            // With a Retry-After the peer would hold back everything, emergencies too (RFC 3261 clause 21.5.4).
            refuse(raw, channel, Response.SERVICE_UNAVAILABLE);
            return false;
        }
        raw.setApplicationData(new Arrival(peer, request));
        return true;
    }

    /** A 200 that is repeated after its transaction has ended belongs to the dialog (RFC 3261 clause 13.2.2.4). */
    @Override
    public boolean processResponse(Response response, MessageChannel channel) {
        SIPResponse raw = (SIPResponse) response;
        if (raw.getStatusCode() / 100 == 2 && raw.getCSeq().getMethod().equals(Request.INVITE)) {
            SipResponse success = SipParser.snapshot(raw);
            peers.apply(sender(raw, channel), success).ifPresent(peer -> peer.repeatAck(success));
        }
        return true;
    }

    @Override
    public void processRequest(RequestEvent event) {
        SIPRequest raw = (SIPRequest) event.getRequest();
        if (!(raw.getApplicationData() instanceof Arrival arrival)) {
            return;
        }
        try {
            ServerTransaction transaction = event.getServerTransaction() != null
                    ? event.getServerTransaction()
                    : ((SipProvider) event.getSource()).getNewServerTransaction(raw);
            IncomingRequest incoming = new IncomingRequest(arrival.peer(), arrival.request(), raw, transaction);
            // The transaction outlives its answer by half a minute, and only a CANCEL needs to find ours through it.
            raw.setApplicationData(null);
            transaction.setApplicationData(raw.getMethod().equals(Request.INVITE) ? incoming : null);
            if (raw.getMethod().equals(Request.CANCEL)) {
                cancel(incoming, ((SIPServerTransaction) transaction).getCanceledInviteTransaction());
            } else {
                arrival.peer().dispatch(incoming);
            }
        } catch (SipException e) {
            // A retransmission that raced its original, or a stack that is stopping.
            new StackLog().logException(e);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        Outgoing outgoing = outgoing(event.getClientTransaction());
        if (outgoing != null) {
            outgoing.receive(SipParser.snapshot((SIPResponse) event.getResponse()));
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        Outgoing outgoing = event.isServerTransaction() ? null : outgoing(event.getClientTransaction());
        if (outgoing != null) {
            outgoing.timedOut();
        }
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    @Override
    public void init(SipStack stack) {}

    @Override
    public void destroy() {}

    private static void cancel(IncomingRequest cancel, @Nullable ServerTransaction invite) {
        if (invite != null && invite.getApplicationData() instanceof IncomingRequest original) {
            cancel.respond(SipResponse.of(Response.OK));
            original.cancel();
        } else {
            cancel.respond(SipResponse.of(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST));
        }
    }

    /** A response goes back to where the request came from, never to an address that the request names. */
    private static void pointBack(Via via, Source source) {
        via.removeParameter(Via.MADDR);
        if (via.hasParameter(Via.RECEIVED)) {
            via.setParameter(
                    new NameValue(Via.RECEIVED, source.address().getAddress().getHostAddress()));
        }
    }

    /** Whether it repeats a request that was taken, or cancels one. */
    private static boolean isUnderWay(SIPRequest request, MessageChannel channel) {
        SIPTransactionStack stack = channel.getSIPStack();
        SIPTransaction same = stack.findTransaction(request.getTransactionId(), true);
        if (same != null) {
            return same.isMessagePartOfTransaction(request);
        }
        String branch = request.getTopmostVia().getBranch();
        return request.getMethod().equals(Request.CANCEL)
                && branch != null
                && stack.findTransaction(branch.toLowerCase(Locale.ROOT), true) != null;
    }

    private static int octetsOf(SIPRequest request) {
        byte[] body = request.getRawContent();
        return request.getSize() + (body == null ? 0 : body.length);
    }

    /** It begins no transaction, so it leaves nothing behind. */
    private static void refuse(SIPRequest request, MessageChannel channel, int status) {
        try {
            SIPResponse response = request.createResponse(status);
            if (!response.hasToTag()) {
                response.getTo().setTag(SipPeer.token());
            }
            channel.sendMessage(response);
        } catch (IOException | ParseException e) {
            new StackLog().logException(e);
        }
    }

    private static Source sender(SIPMessage message, MessageChannel channel) {
        InetAddress source = channel.getPeerPacketSourceAddress();
        InetAddress host = source != null ? source : message.getRemoteAddress();
        return new Source(
                new InetSocketAddress(host, Math.max(0, channel.getPeerPacketSourcePort())), channel.isReliable());
    }

    private static @Nullable Outgoing outgoing(@Nullable ClientTransaction transaction) {
        return transaction != null && transaction.getApplicationData() instanceof Outgoing outgoing ? outgoing : null;
    }
}
