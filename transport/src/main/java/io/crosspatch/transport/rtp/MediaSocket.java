package io.crosspatch.transport.rtp;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.sip.PeerSettings;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One UDP port of a call, for RTP or floor control. Use it only on its event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that cannot be sent is a lost one, which peers allow for.
public final class MediaSocket implements AutoCloseable {
    @FunctionalInterface
    public interface Receiver {
        /** Throws to have the datagram counted and dropped. */
        void receive(byte[] datagram) throws MalformedException;
    }

    private static final int MOST_HELD = 500;

    /** As much of a datagram as Netty reads. */
    private static final int MOST_OCTETS = 2_048;

    /** Where we send from. Only on a multicast group is that not where we receive. */
    private record Source(Channel channel, InetSocketAddress address) {}

    private final DatagramChannel bound;
    private final Channel channel;
    private final InetSocketAddress local;
    private final String peer;
    private final MediaGate gate;
    private final PacketTap tap;
    private final Faults faults;
    private final Receiver receiver;
    private final Consumer<Runnable> guard;
    private Source source;
    private @Nullable InetSocketAddress remote;
    private @Nullable List<byte[]> held;
    private @Nullable Protection protection;
    private boolean closed;

    private MediaSocket(
            DatagramChannel bound,
            String peer,
            Predicate<InetAddress> owned,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver,
            Consumer<Runnable> guard)
            throws IOException {
        this.local = (InetSocketAddress) bound.getLocalAddress();
        this.bound = bound;
        this.channel = new NioDatagramChannel(bound);
        this.source = new Source(channel, local);
        this.peer = peer;
        this.gate = new MediaGate(peer, owned, local, ownPorts, faults);
        this.tap = tap;
        this.faults = faults;
        this.receiver = receiver;
        this.guard = guard;
    }

    /** The port is bound when this returns, so a packet that overtakes the SIP answer is not lost. */
    public static MediaSocket open(
            EventLoop loop,
            PortPool ports,
            PeerSettings peer,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver,
            Consumer<Runnable> guard)
            throws IOException {
        MediaSocket socket;
        try {
            socket = new MediaSocket(
                    ports.bind(peer.listen().getAddress(), peer.marks().voice()),
                    peer.name(),
                    peer::owns,
                    ownPorts,
                    tap,
                    faults,
                    receiver,
                    guard);
        } catch (IOException e) {
            faults.report(Fault.NO_PORT, "for " + peer.name() + ": " + e.getMessage());
            throw e;
        }
        ports.countUntilClosed(socket.channel);
        return socket.registered(loop);
    }

    /** Opens a stream that no signalling sets up. It sends to the peer from the start. */
    public static MediaSocket open(
            EventLoop loop,
            FixedAddresses ends,
            Set<InetSocketAddress> ownPorts,
            PacketTap tap,
            Faults faults,
            Receiver receiver,
            Consumer<Runnable> guard)
            throws IOException {
        MediaSocket socket =
                new MediaSocket(ends.bind(), ends.name(), ends::accepts, ownPorts, tap, faults, receiver, guard);
        socket.remote = ends.peer();
        if (ends.isMulticast()) {
            try {
                socket.sendFrom(ends.bindMulticastSource(), loop);
            } catch (IOException e) {
                socket.gate.close();
                socket.bound.close();
                throw e;
            }
        }
        return socket.registered(loop);
    }

    private void sendFrom(DatagramChannel other, EventLoop loop) throws IOException {
        source = new Source(new NioDatagramChannel(other), (InetSocketAddress) other.getLocalAddress());
        source.channel.config().setAutoRead(false);
        loop.register(source.channel);
    }

    private MediaSocket registered(EventLoop loop) {
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                guard.accept(() -> read(packet.sender(), ByteBufUtil.getBytes(packet.content())));
            }
        });
        loop.register(channel);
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
        ByteBuffer buffer = ByteBuffer.allocate(MOST_OCTETS);
        try {
            for (int i = 0; i < MOST_HELD && !closed; i++) {
                if (!(bound.receive(buffer.clear()) instanceof InetSocketAddress sender)) {
                    return;
                }
                byte[] datagram = Arrays.copyOf(buffer.array(), buffer.position());
                guard.accept(() -> read(sender, datagram));
            }
        } catch (IOException e) {
            faults.report(Fault.INTERNAL, "reading media from " + peer + ": " + e);
        }
    }

    /** Does nothing until {@link #sendTo} has said where. */
    public void send(byte[] datagram) {
        if (remote == null || closed) {
            return;
        }
        byte[] wire = protection == null ? datagram : protection.protect(datagram);
        if (wire != null) {
            tap.packet(PacketTap.Protocol.UDP, source.address, remote, wire);
            source.channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(wire), remote));
        }
    }

    @Override
    public void close() {
        if (!closed) {
            gate.close();
        }
        closed = true;
        channel.close();
        source.channel.close();
    }

    private void read(InetSocketAddress sender, byte[] datagram) {
        if (local.getAddress().isMulticastAddress() && sender.equals(source.address)) {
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
