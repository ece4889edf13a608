package io.crosspatch.transport.rtp;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.sip.PeerSettings;
import io.netty.channel.nio.NioEventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One UDP port of a call, for RTP or floor control. Use it only on its event loop. */
public final class MediaSocket implements AutoCloseable {
    @FunctionalInterface
    public interface Receiver {
        /** Throws to have the datagram counted and dropped. */
        void receive(byte[] datagram) throws MalformedException;
    }

    private static final int MOST_HELD = 500;

    private final UdpPort port;
    private final InetSocketAddress local;
    private final String peer;
    private final MediaGate gate;
    private final PacketTap tap;
    private final Faults faults;
    private final Receiver receiver;
    /** Where we send from. On a multicast group that is not where we receive. */
    private UdpPort source;

    private @Nullable InetSocketAddress remote;
    private @Nullable List<byte[]> held;
    private @Nullable Protection protection;
    private boolean closed;

    private MediaSocket(
            UdpPort port,
            String peer,
            Predicate<InetAddress> owned,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver) {
        this.port = port;
        this.local = port.address;
        this.source = port;
        this.peer = peer;
        this.gate = new MediaGate(peer, owned, local, ownPorts, faults);
        this.tap = tap;
        this.faults = faults;
        this.receiver = receiver;
    }

    /** The port is bound when this returns, so a packet that overtakes the SIP answer is not lost. */
    public static MediaSocket open(
            NioEventLoop loop,
            PortPool ports,
            PeerSettings peer,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver,
            Consumer<Runnable> guard)
            throws IOException {
        UdpPort port;
        try {
            port = ports.bind(peer.listen().getAddress(), peer.marks().voice(), loop);
        } catch (IOException e) {
            faults.report(Fault.NO_PORT, "for " + peer.name() + ": " + e.getMessage());
            throw e;
        }
        return new MediaSocket(port, peer.name(), peer::owns, ownPorts, tap, faults, receiver).listening(guard);
    }

    /** Opens a stream that no signalling sets up. It sends to the peer from the start. */
    public static MediaSocket open(
            NioEventLoop loop,
            FixedAddresses ends,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver,
            Consumer<Runnable> guard)
            throws IOException {
        UdpPort port = new UdpPort(ends.bind(), loop, () -> {});
        MediaSocket socket = new MediaSocket(port, ends.name(), ends::accepts, ownPorts, tap, faults, receiver);
        socket.remote = ends.peer();
        if (ends.isMulticast()) {
            try {
                socket.source = new UdpPort(ends.bindMulticastSource(), loop, () -> {});
            } catch (IOException e) {
                socket.close();
                throw e;
            }
            socket.source.listen((sender, datagram) -> {});
        }
        return socket.listening(guard);
    }

    private MediaSocket listening(Consumer<Runnable> guard) {
        port.listen((sender, datagram) -> guard.accept(() -> read(sender, datagram)));
        return this;
    }

    public InetSocketAddress local() {
        return local;
    }

    /** Takes the destination from the peer's SDP, and refuses one that is not that peer's own. */
    public void sendTo(InetSocketAddress address) throws MalformedException {
        gate.checkDestination(address);
        remote = address;
    }

    /** For a simulated peer: sends from the other socket's port, which closes with this one. It still receives here. */
    public void sendFrom(MediaSocket other) {
        if (closed) {
            other.close();
            return;
        }
        if (!source.equals(port)) {
            source.close();
        }
        source = other.port;
    }

    /** From now on nothing is sent or delivered, held packets included, except through {@code with}. */
    public void protect(Protection with) {
        protection = with;
    }

    /** Keeps what arrives until {@link #release}, since media and floor control can overtake the SIP answer. */
    public void hold() {
        held = new ArrayList<>();
    }

    public void release() {
        List<byte[]> early = held;
        held = null;
        if (early != null) {
            early.forEach(this::deliver);
        }
    }

    /** Takes in now what waits in the socket. Signalling comes by another thread, and can get ahead of it. */
    public void catchUp() {
        port.read(MOST_HELD);
    }

    /** Does nothing until {@link #sendTo} has said where. */
    public void send(byte[] datagram) {
        if (remote == null || closed) {
            return;
        }
        byte[] wire = protection == null ? datagram : protection.protect(datagram);
        if (wire != null) {
            tap.packet(PacketTap.Protocol.UDP, source.address, remote, wire);
            source.send(wire, remote);
        }
    }

    @Override
    public void close() {
        if (!closed) {
            gate.close();
        }
        closed = true;
        port.close();
        source.close();
    }

    private void read(InetSocketAddress sender, byte[] datagram) {
        if (!source.equals(port) && sender.equals(source.address)) {
            return;
        }
        boolean admitted = gate.admits(sender);
        if (admitted || gate.showsStray()) {
            tap.received(PacketTap.Protocol.UDP, sender, local, datagram);
        }
        if (!admitted) {
            return;
        }
        if (held == null) {
            deliver(datagram);
        } else if (held.size() < MOST_HELD) {
            held.add(datagram);
        } else {
            faults.report(Fault.OVERFLOW, "media from " + peer + " ahead of its SIP answer");
        }
    }

    private void deliver(byte[] datagram) {
        if (closed) {
            return;
        }
        try {
            byte[] clear = protection == null ? datagram : protection.unprotect(datagram);
            if (clear != null) {
                receiver.receive(clear);
            }
        } catch (MalformedException e) {
            faults.report(Fault.MALFORMED_MEDIA, "from " + peer + ": " + e.getMessage());
        }
    }
}
