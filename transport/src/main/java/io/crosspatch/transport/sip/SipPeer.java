package io.crosspatch.transport.sip;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.HopImpl;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.time.Pacer;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.NetworkLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.sip.ClientTransaction;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipProvider;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;

/**
 * One configured SIP peer. Its messages are written by a thread of its own, so that a patch never waits for a
 * socket, and a peer that stalls on TCP holds up no other.
 */
public final class SipPeer {
    private static final int WRITE_QUEUE = 50_000;

    /** Something that the stack does and that may block. */
    @FunctionalInterface
    interface Write {
        void run() throws SipException, ParseException, InvalidArgumentException;
    }

    final SipProvider provider;
    final Faults faults;
    final PeerConnections connections;
    final Throttle throttle;
    private final PeerSettings settings;
    private final Runnable onUse;
    private final ThreadPoolExecutor writer;
    private final Map<String, SipDialog> dialogs = new ConcurrentHashMap<>();
    private final Pacer pacer = new Pacer();
    private final AtomicInteger unfinished = new AtomicInteger();
    private volatile @Nullable RequestHandler handler;

    SipPeer(PeerSettings settings, SipProvider provider, Faults faults, PeerConnections connections, Runnable onUse) {
        this.connections = connections;
        this.onUse = onUse;
        this.settings = settings;
        this.throttle = new Throttle(settings.limits(), System::nanoTime);
        this.provider = provider;
        this.faults = faults;
        this.writer = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(WRITE_QUEUE),
                new DefaultThreadFactory("sip-" + settings.name(), true));
    }

    public PeerSettings settings() {
        return settings;
    }

    /** For the requests that keep a group known to the peer. A call's own never wait there. */
    public Pacer pacer() {
        return pacer;
    }

    /** Until this is called, requests get 503. */
    public void serve(RequestHandler requests) {
        handler = requests;
        onUse.run();
    }

    /** Sends a request other than INVITE. Call on {@code thread}, where the one final response will arrive. */
    public void send(SipRequest request, Scheduler thread, Consumer<SipResponse> onResponse) {
        start(request, thread, onResponse);
    }

    /** Sends a request whose outcome changes nothing, but that a closing network should see answered. */
    public void sendFarewell(SipRequest request, Scheduler thread) {
        unfinished.incrementAndGet();
        start(request, thread, response -> unfinished.decrementAndGet());
    }

    @Override
    public String toString() {
        return settings.name() + " at " + Addresses.format(settings.address());
    }

    static String token() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    /** Gives a request outside any dialog its Call-ID, From tag and CSeq, where it has none. */
    SipRequest identify(SipRequest request) {
        SipRequest identified = request;
        if (request.tagOf("From").isEmpty()) {
            identified = identified.replacing("From", request.header("From").orElseThrow() + ";tag=" + token());
        }
        if (request.callId().isEmpty()) {
            identified = identified.with("Call-ID", token() + "@" + settings.localHost());
        }
        return request.header("CSeq").isPresent() ? identified : identified.with("CSeq", "1 " + request.method());
    }

    Outgoing start(SipRequest request, Scheduler thread, Consumer<SipResponse> onResponse) {
        SipRequest identified = identify(request);
        NetworkLoop.attribute(thread, identified.callId(), settings);
        return new Outgoing(this, withVia(identified), thread, onResponse);
    }

    /** An ACK for a 200 has no transaction, and is repeated as it stands. */
    Runnable prepareAck(SipRequest ack) {
        SipRequest complete = withVia(ack);
        return () -> write(() -> provider.sendRequest(addressed(SipParser.build(complete))), cause -> {});
    }

    ClientTransaction newTransaction(SIPRequest request) throws SipException {
        return provider.getNewClientTransaction(addressed(request));
    }

    void write(Write write, Consumer<String> onFailure) {
        onUse.run();
        unfinished.incrementAndGet();
        try {
            writer.execute(() -> {
                try {
                    write.run();
                } catch (SipException e) {
                    onFailure.accept("cannot reach " + this + " over " + settings.transport());
                } catch (ParseException | InvalidArgumentException | RuntimeException e) {
                    faults.report(Fault.INTERNAL, "writing SIP to " + this + ": " + e);
                    onFailure.accept("the request could not be built");
                } finally {
                    unfinished.decrementAndGet();
                }
            });
        } catch (RejectedExecutionException e) {
            unfinished.decrementAndGet();
            if (!writer.isShutdown()) {
                faults.report(Fault.OVERFLOW, "SIP messages waiting for " + this);
            }
            onFailure.accept(this + " is not taking messages");
        }
    }

    /** Counts a new request against the peer's limits, and says why it is past them, if it is. */
    Optional<String> objectionTo(SipRequest request, int octets) {
        RequestHandler current = handler;
        BooleanSupplier urgent = () -> current != null && current.callsForHelp(request);
        SipDialog dialog = dialogOf(request).orElse(null);
        int cost = Throttle.costOf(octets, request.headers().fields().size());
        return dialog == null
                ? throttle.objectionTo(request.method(), cost, dialogs.size(), urgent)
                : throttle.objectionWithin(dialog.share, request.method(), cost, urgent);
    }

    void dispatch(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        RequestHandler current = handler;
        List<String> unsupported = request.headers().items("Require").stream()
                .filter(option -> !option.equalsIgnoreCase("timer"))
                .toList();
        if (!unsupported.isEmpty()) {
            String options = String.join(", ", unsupported);
            incoming.refuse(
                    SipResponse.of(Response.BAD_EXTENSION).with("Unsupported", options),
                    Fault.REFUSED_REQUEST,
                    "it requires " + options);
        } else if (request.tagOf("To").isPresent() && !request.method().equals(Request.REGISTER)) {
            dialogOf(request)
                    .ifPresentOrElse(
                            dialog -> dialog.receive(incoming),
                            () -> incoming.respond(SipResponse.of(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST)));
        } else if (current == null) {
            incoming.respond(SipResponse.of(Response.SERVICE_UNAVAILABLE).with("Retry-After", "1"));
        } else {
            current.handle(incoming);
        }
    }

    /** Returns whether the ACK was for a dialog's 200. */
    boolean acknowledge(SipRequest ack) {
        return dialogOf(ack).map(dialog -> dialog.acknowledge(ack)).orElse(false);
    }

    void repeatAck(SipResponse success) {
        dialogOf(success).ifPresent(dialog -> dialog.repeatAck(success));
    }

    boolean hasDialogFor(SipMessage message) {
        return dialogOf(message).isPresent();
    }

    boolean recognises(SipMessage message) {
        RequestHandler current = handler;
        return current != null && message instanceof SipRequest request && current.recognises(request);
    }

    void register(String callId, String localTag, SipDialog dialog) {
        dialogs.put(key(callId, localTag), dialog);
    }

    void forget(String callId, String localTag) {
        dialogs.remove(key(callId, localTag));
    }

    int dialogCount() {
        return dialogs.size();
    }

    boolean isBusy() {
        return unfinished.get() > 0;
    }

    void close() {
        writer.shutdownNow();
    }

    /** By Call-ID and our tag alone: ISSI peers address a dialog's requests to the group, not to our Contact. */
    private Optional<SipDialog> dialogOf(SipMessage message) {
        return message.tagOf(message instanceof SipRequest ? "To" : "From")
                .map(tag -> dialogs.get(key(message.callId(), tag)));
    }

    private static String key(String callId, String localTag) {
        return localTag + " " + callId;
    }

    private SipRequest withVia(SipRequest request) {
        String via = "SIP/2.0/" + settings.transport() + " " + settings.localHost() + ";branch=z9hG4bK" + token();
        Headers headers = Headers.NONE.plus("Via", via).plus("Max-Forwards", "70");
        for (Headers.Field field : request.headers().fields()) {
            headers = headers.plus(field.name(), field.value());
        }
        return new SipRequest(request.method(), request.uri(), headers, request.body());
    }

    private SIPRequest addressed(SIPRequest request) {
        String host = settings.address().getAddress().getHostAddress();
        // To the stack, TLS is TCP: see Connection.
        String transport = settings.transport() == PeerSettings.Transport.UDP ? "UDP" : "TCP";
        request.setApplicationData(new HopImpl(host, settings.address().getPort(), transport));
        return request;
    }
}
