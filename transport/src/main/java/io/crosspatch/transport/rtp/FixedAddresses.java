package io.crosspatch.transport.rtp;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.sip.PeerSettings;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.List;

/**
 * The two ends of a stream that no signalling sets up.
 *
 * @param name the system's, for messages
 * @param peer where we send. If it is a multicast group we also receive there, on the interface of {@code listen}
 * @param otherAddresses who else may send; for a multicast group with none, anyone may
 * @param hops how many routers a multicast packet may cross
 */
public record FixedAddresses(
        String name,
        InetSocketAddress listen,
        InetSocketAddress peer,
        List<InetAddress> otherAddresses,
        int hops,
        Dscp mark) {
    private static final Setting<Integer> HOPS = Setting.integer("ttl", 16, 1, 255);

    public static FixedAddresses read(String name, Section settings, int listenPort, int peerPort) {
        InetSocketAddress peer =
                settings.required(address("peer", "the peer's IP address and port", "192.0.2.10", peerPort));
        InetSocketAddress listen = settings.get(
                address("listen", "one of this machine's own IP addresses and a port", "127.0.0.1", listenPort));
        FixedAddresses read = new FixedAddresses(
                name,
                listen,
                peer,
                settings.list(PeerSettings.OTHER_ADDRESSES),
                settings.get(HOPS),
                Dscp.readVoice(settings));
        if (settings.isSound() && listen.getAddress().isMulticastAddress()) {
            settings.reject(
                    "listen",
                    "'listen' is a multicast group",
                    "put the group in 'peer', and this machine's own address here");
        } else if (settings.isSound() && !read.isMulticast()) {
            PeerSettings.checkReachable(settings, listen, peer);
        }
        return read;
    }

    public boolean isMulticast() {
        return peer.getAddress().isMulticastAddress();
    }

    /** Where the gateway receives. No two streams can share it. */
    public InetSocketAddress receivingAt() {
        return isMulticast() ? peer : listen;
    }

    boolean accepts(InetAddress sender) {
        return (isMulticast() ? otherAddresses.isEmpty() : peer.getAddress().equals(sender))
                || otherAddresses.contains(sender);
    }

    DatagramChannel bind() throws IOException {
        DatagramChannel channel = open();
        try {
            if (isMulticast()) {
                channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).join(peer.getAddress(), network());
            }
            return channel.bind(receivingAt());
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "cannot listen for " + name + " on " + Addresses.format(receivingAt()) + ": " + e.getMessage(), e);
        }
    }

    /**
     * A socket that is bound to a group would send from whichever address its interface lists first. This one sends from
     * that of {@code listen}, and from a port of its own, by which we know our packets when the group returns them.
     */
    DatagramChannel bindMulticastSource() throws IOException {
        DatagramChannel channel = open();
        try {
            return channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, network())
                    .setOption(StandardSocketOptions.IP_MULTICAST_TTL, hops)
                    .bind(new InetSocketAddress(listen.getAddress(), 0));
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "cannot send for " + name + " from " + Addresses.format(listen.getAddress()) + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private DatagramChannel open() throws IOException {
        return DatagramChannel.open(
                        peer.getAddress() instanceof Inet6Address
                                ? StandardProtocolFamily.INET6
                                : StandardProtocolFamily.INET)
                .setOption(StandardSocketOptions.IP_TOS, mark.octet());
    }

    private NetworkInterface network() throws IOException {
        NetworkInterface network = NetworkInterface.getByInetAddress(listen.getAddress());
        if (network == null) {
            throw new IOException("no interface has the address " + Addresses.format(listen.getAddress()));
        }
        return network;
    }

    private static Setting<InetSocketAddress> address(String key, String expected, String host, int port) {
        return new Setting<>(key, expected, host + ":" + port, text -> {
            InetSocketAddress address = Addresses.parse(text, port);
            Setting.require(!address.getAddress().isAnyLocalAddress());
            return address;
        });
    }
}
