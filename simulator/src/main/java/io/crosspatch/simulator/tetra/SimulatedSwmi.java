package io.crosspatch.simulator.tetra;

import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.Anf;
import io.crosspatch.tetra.wire.Dgna;
import io.crosspatch.tetra.wire.GroupPdu;
import io.crosspatch.tetra.wire.IndividualPdu;
import io.crosspatch.tetra.wire.IsiOperation;
import io.crosspatch.tetra.wire.IsiOverSip;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.IsiSession;
import io.crosspatch.tetra.wire.LipReport;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.MediaSecurity;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** A TETRA SwMI that controls some groups' calls and takes part in others. Nothing happens until it is started. */
public final class SimulatedSwmi extends Simulator {
    private final Link link;
    private final PduLog log = new PduLog();
    private final Map<Tsi, SwmiGroup> groups = new ConcurrentHashMap<>();
    private final Map<Tsi, TetraRadio> radios = new ConcurrentHashMap<>();
    private volatile boolean hasDgna = true;

    public SimulatedSwmi(
            InetSocketAddress listen,
            Mni own,
            InetSocketAddress gatewayAddress,
            Mni gateway,
            PeerSettings.Transport transport,
            PacketTap tap,
            KeyRing keys) {
        super(PeerSettings.of("the gateway", listen, gatewayAddress, transport), tap, keys);
        this.link = new Link(site, own, gateway);
        // Loads the encoder, which would hold up the first call.
        IsiOperation.Invoke.of(0, Anf.GROUP_CALL, new GroupPdu.Delay()).toOctets();
    }

    public Mni network() {
        return link.own;
    }

    /** A group whose calls this SwMI controls. Like the next two, it is made when it is first asked for. */
    public HomeGroup homeGroup(Tsi id) {
        return (HomeGroup) groups.computeIfAbsent(id, key -> enlist(new HomeGroup(link, id)));
    }

    /** A group whose calls the gateway controls, be it configured or assigned over the air. */
    public ServedGroup servedGroup(Tsi id) {
        return (ServedGroup) groups.computeIfAbsent(id, key -> enlist(new ServedGroup(link, id)));
    }

    /** A radio's own line, for individual calls and DGNA. A radio needs none to talk in a group. */
    public TetraRadio radio(Tsi id) {
        return radios.computeIfAbsent(id, key -> enlist(new TetraRadio(link, id)));
    }

    /** Whether later overs go at the air interface's 170/3 ms, or as at first at a regular 60 ms. */
    public SimulatedSwmi airRate(boolean air) {
        link.regularRate = !air;
        return this;
    }

    /** That of its air interface, from 1, as at first, to 3. */
    public SimulatedSwmi securityClass(int level) {
        link.securityClass = level;
        return this;
    }

    /** For later calls. */
    public SimulatedSwmi srtp(MediaSecurity security) {
        site.prepare(security);
        link.srtp = security;
        return this;
    }

    /** Rejects DGNA as a service that it does not have. */
    public SimulatedSwmi withoutDgna() {
        hasDgna = false;
        return this;
    }

    /** Status 0 is the emergency. See {@link #send(IsiPdu)}. */
    public Optional<String> sendStatus(Tsi from, Tsi to, int status) {
        return send(new ShortData(link.securityClass, to, from, new ShortData.Status(status), 1));
    }

    public Optional<String> sendLocation(Tsi from, Tsi to, LipReport report) {
        return send(new ShortData(link.securityClass, to, from, report.toMessage(), 1));
    }

    /** Sends any PDU outside a call, and waits for the outcome: empty, or why the gateway did not take it. */
    public Optional<String> send(IsiPdu pdu) {
        return link.ask("the answer to " + pdu, outcome -> link.isi().send(pdu, site.loop(), outcome));
    }

    /** Sends any octets as an operation outside a call. {@link IsiOverSip#operationIn} reads the answer. */
    public SipResponse sendOperation(byte[] octets) {
        return send(request("MESSAGE").with(new Body(IsiOverSip.CONTENT_TYPE, octets)));
    }

    /** As {@link #sendOperation}, as the operation that opens a session. One that is accepted is closed at once. */
    public SipResponse openWith(byte[] octets) {
        return openWith(octets, TrafficPdu.MS);
    }

    /** As {@link #openWith(byte[])}, offering packets of any length. */
    public SipResponse openWith(byte[] octets, int ptimeMs) {
        SipRequest invite = request("INVITE");
        Body operation = new Body(IsiOverSip.CONTENT_TYPE, octets);
        return link.ask(
                "the answer to an INVITE", answer -> new RawInvitation(link, invite, operation, ptimeMs, answer));
    }

    /** All the short data that the gateway has sent. */
    public List<ShortData> shortData() {
        return log.all(ShortData.class);
    }

    /** Waits for the gateway's n-th short data, counted from 1. */
    public ShortData awaitShortData(int number) {
        return log.await(ShortData.class, number, "SwMI " + link.own);
    }

    /** Waits for a status of this value, and gives the first. */
    public ShortData awaitStatus(int status) {
        return awaitFirst(
                "status " + status,
                data -> Optional.of(data).filter(any -> data.content().equals(new ShortData.Status(status))));
    }

    /** Waits for a LIP report from this user, and gives the first. */
    public LipReport awaitLocation(Tsi from) {
        return awaitFirst(
                "the position of " + from, data -> data.caller().equals(from) ? locationIn(data) : Optional.empty());
    }

    @Override
    public void discardLogs() {
        super.discardLogs();
        log.clear();
    }

    @Override
    public SipResponse probe() {
        return send(request("OPTIONS"));
    }

    @Override
    protected void handle(IncomingRequest incoming) {
        String method = incoming.request().method();
        site.expect(
                method.equals("INVITE") || method.equals("MESSAGE"),
                "the gateway sent " + method + " outside a session");
        link.isi().dispatch(incoming, new IsiOverSip.Inbox() {
            @Override
            public void offered(IsiSession.Offer offer) {
                onOffer(offer);
            }

            @Override
            public boolean received(IsiPdu pdu) {
                return onMessage(pdu);
            }
        });
    }

    private void onOffer(IsiSession.Offer offer) {
        IsiPdu first = offer.first();
        if (first instanceof IndividualPdu.Setup setup) {
            Optional.ofNullable(radios.get(setup.called()))
                    .ifPresentOrElse(
                            radio -> radio.offered(offer, setup),
                            () -> offer.refuse(new IndividualPdu.Disconnect(Reason.UNKNOWN_IDENTITY)));
        } else if (first instanceof GroupPdu.OriginatingSetup setup) {
            onGroupCall(offer, setup.group());
        } else if (first instanceof GroupPdu.SetupInitiate setup) {
            onGroupCall(offer, setup.group());
        } else {
            site.violation(first.getClass().getSimpleName() + " opened a session");
            offer.refuse(
                    first instanceof GroupPdu
                            ? new GroupPdu.Reject(Reason.NOT_ALLOWED)
                            : new IndividualPdu.Disconnect(Reason.NOT_ALLOWED));
        }
    }

    private void onGroupCall(IsiSession.Offer offer, Tsi id) {
        Optional.ofNullable(groups.get(id))
                .ifPresentOrElse(
                        group -> group.offered(offer), () -> offer.refuse(new GroupPdu.Reject(Reason.UNKNOWN_GROUP)));
    }

    private boolean onMessage(IsiPdu pdu) {
        if (pdu instanceof ShortData data) {
            site.expect(data.hops() > 0, "short data has crossed no ISI link, by its hop count");
            log.add(data);
            return true;
        }
        if (!(pdu instanceof Dgna.Assign || pdu instanceof Dgna.Deassign)) {
            site.violation(pdu.getClass().getSimpleName() + " came outside any call");
            return false;
        }
        // A radio that is not known is as one that is switched off.
        TetraRadio radio = hasDgna ? radios.get(((Dgna) pdu).radio()) : null;
        if (radio != null && pdu instanceof Dgna.Assign assign) {
            radio.assign(assign, () -> servedGroup(assign.group()));
        } else if (radio != null) {
            radio.deassign((Dgna.Deassign) pdu);
        }
        return hasDgna;
    }

    private SipRequest request(String method) {
        SipRequest model = site.get(() -> link.isi().probe());
        return SipRequest.of(method, model.uriIn("To"), model.uriIn("From"), model.uriIn("To"));
    }

    private <R> R awaitFirst(String what, Function<ShortData, Optional<R>> wanted) {
        Supplier<Optional<R>> first = () -> shortData().stream()
                .flatMap(data -> wanted.apply(data).stream())
                .findFirst();
        Waits.until(what, () -> first.get().isPresent());
        return first.get().orElseThrow();
    }

    private Optional<LipReport> locationIn(ShortData data) {
        try {
            return data.content() instanceof ShortData.Message message ? LipReport.in(message) : Optional.empty();
        } catch (MalformedException e) {
            site.violation("a bad LIP report: " + e.getMessage());
            return Optional.empty();
        }
    }
}
