package io.crosspatch.simulator;

import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A simulated system with one peer, the gateway. It is strict: it notes each breach of protocol that it sees.
 * Every public method of a simulator and its groups is safe on any thread.
 */
public abstract class Simulator implements AutoCloseable {
    protected final Site site;
    private final List<SimulatedGroup<?>> groups = new CopyOnWriteArrayList<>();

    protected Simulator(PeerSettings gateway, PacketTap tap, KeyRing keys) {
        this.site = new Site(gateway, tap, keys);
    }

    /** Starts to listen, and to register or affiliate. Groups may be added before or after. */
    public final synchronized void start() throws IOException {
        if (!site.isRunning()) {
            if (speaksSip()) {
                site.listen(this::receive);
            } else {
                site.runWithoutSip();
            }
            site.run(() -> groups.forEach(SimulatedGroup::begin));
        }
    }

    /** Loses power: says no goodbye, and forgets every call and registration. What it observed is kept. */
    public final synchronized void stop() {
        if (site.isRunning()) {
            site.stopListening();
            site.run(() -> groups.forEach(SimulatedGroup::forget));
        }
    }

    public final synchronized void restart() throws IOException {
        stop();
        start();
    }

    @Override
    public final synchronized void close() {
        stop();
        site.close();
        closeOwnSockets();
    }

    /** From now on a TLS handshake may be cut short, as one that crosses the gateway's stopping is. */
    public final void expectGatewayToStop() {
        site.expectGatewayToStop();
    }

    public final InetSocketAddress address() {
        return site.address();
    }

    /** From now on these, and no others, are put down to the network and not noted as {@link #violations}. */
    public final void excuse(Set<String> breaches) {
        site.excuse(breaches);
    }

    /** From now on its SDP names this host, while its sockets stay where they are. */
    public final void askForMediaAt(InetAddress host) {
        site.askForMediaAt(host);
    }

    /** Each kind of breach of protocol seen so far, in plain words. */
    public final List<String> violations() {
        return site.violations();
    }

    /** How many calls and subscriptions it has with the gateway. */
    public final int dialogs() {
        return site.dialogs();
    }

    /** Its groups, and its users' lines for private calls. */
    public final List<SimulatedGroup<?>> groups() {
        return List.copyOf(groups);
    }

    /** Every SIP request from the gateway so far. */
    public final List<SipRequest> requests() {
        return site.requests();
    }

    public final List<SipRequest> requests(String method) {
        return requests().stream()
                .filter(request -> request.method().equals(method))
                .toList();
    }

    /** Waits for the gateway's n-th request of a method, counted from 1. */
    public final SipRequest awaitRequest(String method, int number) {
        Waits.until(
                method + " number " + number + " from the gateway",
                () -> requests(method).size() >= number);
        return requests(method).get(number - 1);
    }

    /**
     * Starts each later stream's timestamps half a second below this 32-bit value, and its sequence numbers a few packets
     * below the value's upper half. So 0 makes both wrap, and {@link Integer#MIN_VALUE} makes both pass the sign bit.
     */
    public final void startCountersBelow(int limit) {
        site.startCountersBelow(limit);
    }

    /** Sends the voice and floor control of its present streams from new ports, and does not say so. */
    public final void changeSourcePorts() {
        site.changeSourcePorts();
    }

    /**
     * For a heavy load: from now on it keeps no log of SIP requests, and no packet of an over but the first, and reads no
     * signalling in audio.
     */
    public final void runLight() {
        site.runLight();
    }

    /** Empties the logs of the gateway's messages, which would fill the memory in a run of days. */
    public void discardLogs() {
        site.discardRequests();
        site.run(() -> groups.forEach(SimulatedGroup::discardLogs));
    }

    /** Sends any request but INVITE outside a dialog, and waits for its final response. */
    public final SipResponse send(SipRequest request) {
        return site.get(() -> site.send(request)).awaitAnswer();
    }

    /** Asks with OPTIONS whether the gateway is there. */
    public abstract SipResponse probe();

    /** For a simulator that has any beside those of its site. */
    protected void closeOwnSockets() {}

    protected boolean speaksSip() {
        return true;
    }

    /** Takes a request that belongs to no dialog, on the simulator's thread. */
    protected abstract void handle(IncomingRequest incoming) throws MalformedException;

    protected final synchronized <G extends SimulatedGroup<?>> G add(G group) {
        groups.add(group);
        if (site.isRunning()) {
            SimulatedGroup<?> added = group;
            site.run(added::begin);
        }
        return group;
    }

    /** As {@link #add}, for a group that has nothing to begin. It never blocks, so the simulator's thread may call it. */
    protected final <G extends SimulatedGroup<?>> G enlist(G group) {
        groups.add(group);
        return group;
    }

    private void receive(IncomingRequest incoming) {
        String method = incoming.request().method();
        try {
            if (method.equals("OPTIONS")) {
                incoming.respond(SipResponse.of(200));
            } else if (site.isRunning()) {
                handle(incoming);
            }
        } catch (MalformedException e) {
            site.violation("a bad " + method + ": " + e.getMessage());
            incoming.respond(SipResponse.of(400));
        }
    }
}
