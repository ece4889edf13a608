package io.crosspatch.transport.sip;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.transport.KeyMask;
import io.crosspatch.transport.TokenBucket;
import io.crosspatch.transport.capture.PacketTap;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Arrays;
import java.util.Optional;

/** The UDP socket under JAIN-SIP. The stack sees only peers' datagrams of an allowed size, and can send only to peers. */
final class SipDatagrams extends DatagramSocket {
    /**
     * Room for 10,000 registrations. It is for each sender, so that a flood from one peer delays another's messages but
     * does not push them out.
     */
    private static final int MOST_UNPARSED_OCTETS = 10_000_000;

    private static final int LARGEST_DATAGRAM_OCTETS = 65_536;
    private static final int STRAYS_TAPPED_PER_SECOND = 50;

    private final InetSocketAddress here;
    private final PacketTap tap;
    private final Gate gate;
    private final BlockedReader reader = new BlockedReader();
    private final DatagramPacket arrival = new DatagramPacket(new byte[LARGEST_DATAGRAM_OCTETS], 0);
    private final TokenBucket straysTapped = new TokenBucket(STRAYS_TAPPED_PER_SECOND, STRAYS_TAPPED_PER_SECOND);
    private final Object marking = new Object();
    private int trafficClass;

    SipDatagrams(InetSocketAddress listen, PacketTap tap, Gate gate) throws SocketException {
        super(listen);
        this.here = (InetSocketAddress) getLocalSocketAddress();
        this.tap = tap;
        this.gate = gate;
    }

    @Override
    public void close() {
        super.close();
        reader.awaitGone();
    }

    @Override
    public void send(DatagramPacket packet) throws IOException {
        InetSocketAddress to = (InetSocketAddress) packet.getSocketAddress();
        if (!gate.isPeer(to.getAddress())) {
            throw new IOException(to + " is no configured peer");
        }
        tap.packet(PacketTap.Protocol.UDP, here, to, forTap(packet));
        int wanted = gate.trafficClassFor(to);
        // The socket has one mark at a time, and the systems that share it may each have their own.
        synchronized (marking) {
            if (wanted != trafficClass) {
                setTrafficClass(wanted);
                trafficClass = wanted;
            }
            super.send(packet);
        }
    }

    /** The packet is given an array of the datagram's own size, since the stack's queue keeps it. */
    @Override
    public void receive(DatagramPacket packet) throws IOException {
        while (true) {
            arrival.setLength(LARGEST_DATAGRAM_OCTETS);
            InetSocketAddress sender = reader.during(() -> {
                super.receive(arrival);
                return (InetSocketAddress) arrival.getSocketAddress();
            });
            boolean known = gate.knows(sender);
            if (known || straysTapped.take(1)) {
                tap.received(PacketTap.Protocol.UDP, sender, here, forTap(arrival));
            }
            if (known && gate.admits(sender, false)) {
                byte[] datagram = Arrays.copyOf(arrival.getData(), arrival.getLength());
                if (fits(datagram, sender) && hasRoomFor(datagram, sender)) {
                    packet.setData(datagram);
                    packet.setSocketAddress(sender);
                    return;
                }
            }
        }
    }

    private boolean fits(byte[] datagram, InetSocketAddress sender) throws IOException {
        if (datagram.length <= SipLimits.LARGEST_HEAD_OCTETS) {
            return true;
        }
        Head head = Head.of(datagram);
        if (head.isWhole() && datagram.length <= SipLimits.LARGEST_MESSAGE_OCTETS) {
            return true;
        }
        gate.report(Fault.OVER_LIMIT, sender, head.isWhole() ? SipLimits.MESSAGE_TOO_LARGE : SipLimits.HEAD_TOO_LARGE);
        Optional<byte[]> response = head.refusal(513);
        if (response.isPresent()) {
            send(new DatagramPacket(response.get(), response.get().length, sender));
        }
        return false;
    }

    private boolean hasRoomFor(byte[] datagram, InetSocketAddress sender) {
        boolean hasRoom = Backlog.ofThisReader().offer(sender.getAddress(), datagram.length, MOST_UNPARSED_OCTETS);
        if (!hasRoom) {
            gate.report(Fault.OVER_LIMIT, sender, "its datagrams come faster than they can be read");
        }
        return hasRoom;
    }

    private static byte[] forTap(DatagramPacket packet) {
        return new KeyMask()
                .blank(Arrays.copyOfRange(
                        packet.getData(), packet.getOffset(), packet.getOffset() + packet.getLength()));
    }
}
