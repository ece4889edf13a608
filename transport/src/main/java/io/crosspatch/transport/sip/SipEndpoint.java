package io.crosspatch.transport.sip;

import gov.nist.javax.sip.stack.HopImpl;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.TooManyListenersException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import javax.sip.InvalidArgumentException;
import javax.sip.ListeningPoint;
import javax.sip.SipException;
import javax.sip.SipProvider;
import javax.sip.address.Hop;

/** One local address on which we speak SIP, over UDP, TCP and TLS, to any number of configured peers. */
public final class SipEndpoint implements AutoCloseable {
    private final List<SipPeer> peers = new CopyOnWriteArrayList<>();
    private final Gate gate;
    private final Faults faults;
    private final Stack stack;
    private final SipProvider provider;

    private SipEndpoint(InetSocketAddress listen, PacketTap tap, Faults faults, KeyRing keys)
            throws SipException, InvalidArgumentException, TooManyListenersException {
        this.faults = faults;
        this.gate = new Gate(listen, keys, faults);
        Inbound inbound = new Inbound(this::peerOf, faults);
        this.stack = new Stack(
                new StackSockets(listen.getAddress(), tap, gate),
                this::resolve,
                inbound,
                cause -> faults.report(Fault.MALFORMED_SIP, "at " + Addresses.format(listen) + ": " + cause));
        String host = listen.getAddress().getHostAddress();
        try {
            this.provider = stack.createSipProvider(stack.listenOnUdp(host, listen.getPort()));
            provider.addListeningPoint(stack.createListeningPoint(host, listen.getPort(), "tcp"));
            provider.addSipListener(inbound);
        } catch (SipException | InvalidArgumentException e) {
            gate.close();
            stack.closeSockets();
            stack.stop();
            throw e;
        }
    }

    public static SipEndpoint listen(InetSocketAddress listen, PacketTap tap, Faults faults, KeyRing keys)
            throws IOException {
        try {
            return new SipEndpoint(listen, tap, faults, keys);
        } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
            throw new IOException("cannot listen for SIP on " + Addresses.format(listen) + ": " + e.getMessage(), e);
        }
    }

    public SipPeer addPeer(PeerSettings settings) {
        SipPeer peer = new SipPeer(settings, provider, faults, gate.connectionsOf(settings), gate::open);
        gate.add(settings);
        peers.add(peer);
        return peer;
    }

    /** Forgets a peer, once its farewells are answered or the deadline has come. Gives whether any other is left. */
    public boolean removePeer(SipPeer peer, long deadlineNs) {
        while (System.nanoTime() - deadlineNs < 0 && peer.isBusy()) {
            LockSupport.parkNanos(1_000_000);
        }
        peers.remove(peer);
        gate.remove(peer.settings());
        peer.close();
        return !peers.isEmpty();
    }

    public int dialogs() {
        return peers.stream().mapToInt(SipPeer::dialogCount).sum();
    }

    public int connections() {
        return gate.connectionCount();
    }

    /** Sockets are about to be closed, so a handshake that breaks off from now on is no sign of a bad key. */
    public void expectEnd() {
        gate.expectEnd();
    }

    /** For connections that are made from now on. */
    public void useKeys(KeyRing keys) {
        gate.useKeys(keys);
    }

    /** Waits until everything has been sent and every farewell answered, or until the deadline. */
    public void awaitQuiet(long deadlineNs) {
        while (System.nanoTime() - deadlineNs < 0 && peers.stream().anyMatch(SipPeer::isBusy)) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    /** Frees the ports at once. The stack sleeps for a second as it stops, which nobody need wait for. */
    @Override
    public void close() {
        peers.forEach(SipPeer::close);
        gate.close();
        stack.closeSockets();
        Thread stopper = new Thread(stack::stop, "sip-stop");
        stopper.setDaemon(true);
        stopper.start();
    }

    /** Several systems can sit behind one address. The Via tells them apart, or else what the message asks for. */
    private Optional<SipPeer> peerOf(Inbound.Source source, SipMessage message) {
        boolean overTls = source.overStream() && gate.isTls(source.address());
        List<SipPeer> candidates = peers.stream()
                .filter(peer -> peer.settings().owns(source.address().getAddress())
                        && peer.settings().isTls() == overTls)
                .toList();
        List<SipPeer> named = candidates.stream()
                .filter(peer -> peer.settings().peerHost().equalsIgnoreCase(message.sentBy()))
                .toList();
        List<SipPeer> likely = named.isEmpty() ? candidates : named;
        return candidates.stream()
                .filter(peer -> peer.hasDialogFor(message))
                .findFirst()
                .or(() ->
                        likely.stream().filter(peer -> peer.recognises(message)).findFirst())
                .or(() -> likely.stream().findFirst());
    }

    /** A peer's name for itself, such as a p25dr domain, stands for its configured address and port. */
    private Hop resolve(Hop hop) {
        for (SipPeer peer : peers) {
            if (peer.settings().peerHost().equalsIgnoreCase(hop.getHost())) {
                InetSocketAddress address = peer.settings().address();
                return new HopImpl(address.getAddress().getHostAddress(), address.getPort(), hop.getTransport());
            }
        }
        // The stack would look any other name up, if it lost the connection on which it meant to answer.
        String host = Addresses.literal(hop.getHost()).isPresent() ? hop.getHost() : "0.0.0.0";
        return new HopImpl(host, hop.getPort() > 0 ? hop.getPort() : ListeningPoint.PORT_5060, hop.getTransport());
    }
}
