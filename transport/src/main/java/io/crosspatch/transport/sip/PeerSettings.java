package io.crosspatch.transport.sip;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * How to reach one SIP peer.
 *
 * @param name the system's, for messages
 * @param otherAddresses from which the peer may also send, and at which it may ask for media
 * @param localHost what our Via names
 * @param peerHost what the peer's Via names
 * @param trusted the names in the key ring of the certificates that may vouch for a TLS peer; if empty, any may
 */
public record PeerSettings(
        String name,
        InetSocketAddress listen,
        InetSocketAddress address,
        Transport transport,
        List<InetAddress> otherAddresses,
        long probeIntervalMs,
        String localHost,
        String peerHost,
        List<String> trusted,
        Dscp.Marks marks,
        SipLimits limits) {

    public enum Transport {
        UDP,
        TCP,
        TLS
    }

    private static final int SIP_PORT = 5060;
    private static final int TLS_PORT = 5061;

    public static final Setting<String> TRUST =
            Setting.text("trust", "the names of certificates in the key store", "county");
    public static final Setting<InetAddress> OTHER_ADDRESSES =
            new Setting<>("other-addresses", "hosts' IP addresses without ports", "192.0.2.11", text -> {
                InetAddress address = Addresses.parse(text);
                Setting.require(isOneHost(address));
                return address;
            });
    private static final Setting<Long> PROBE_INTERVAL = Setting.millis("probe-interval", "10s", "0s", "1h");

    /** A peer that is known by its address alone and is not probed. */
    public static PeerSettings of(String name, InetSocketAddress listen, InetSocketAddress address, Transport over) {
        return new PeerSettings(
                name,
                listen,
                address,
                over,
                List.of(),
                0,
                Addresses.format(listen),
                Addresses.format(address),
                List.of(),
                Dscp.Marks.USUAL,
                SipLimits.USUAL);
    }

    public static PeerSettings read(String name, Section settings, Transport usual) {
        Transport transport = settings.get(Setting.choice("transport", usual, Transport.values()));
        int port = transport == Transport.TLS ? TLS_PORT : SIP_PORT;
        InetSocketAddress address =
                settings.required(socketAddress("peer", "the peer's IP address and SIP port", "192.0.2.10", port));
        InetSocketAddress listen = settings.get(
                socketAddress("listen", "one of this machine's own IP addresses and a port", "127.0.0.1", port));
        List<String> trusted = settings.list(TRUST);
        if (settings.isSound() && !trusted.isEmpty() && transport != Transport.TLS) {
            settings.reject(
                    TRUST.key(), "'trust' names certificates, but the transport is not TLS", "set 'transport: tls'");
        }
        if (settings.isSound()) {
            checkReachable(settings, listen, address);
        }
        return new PeerSettings(
                name,
                listen,
                address,
                transport,
                settings.list(OTHER_ADDRESSES),
                settings.get(PROBE_INTERVAL),
                Addresses.format(listen),
                Addresses.format(address),
                trusted,
                Dscp.Marks.read(settings),
                SipLimits.read(settings));
    }

    /** For protocols whose Via carries a name that is in no DNS. */
    public PeerSettings withHosts(String local, String peer) {
        return new PeerSettings(
                name, listen, address, transport, otherAddresses, probeIntervalMs, local, peer, trusted, marks, limits);
    }

    public boolean isTls() {
        return transport == Transport.TLS;
    }

    public boolean owns(InetAddress candidate) {
        return address.getAddress().equals(candidate) || otherAddresses.contains(candidate);
    }

    /** Notes a mistake if the one address cannot reach the other. */
    public static void checkReachable(Section settings, InetSocketAddress listen, InetSocketAddress peer) {
        if (listen.equals(peer)) {
            settings.reject("peer", "'peer' is the gateway's own 'listen' address", "give them different ports");
        } else if (listen.getAddress().isLoopbackAddress() && !peer.getAddress().isLoopbackAddress()) {
            settings.reject(
                    "listen",
                    "the gateway listens on loopback, which cannot reach " + Addresses.format(peer.getAddress()),
                    "set 'listen' to this machine's address on that network");
        } else if (listen.getAddress().getClass() != peer.getAddress().getClass()) {
            settings.reject("listen", "'listen' and 'peer' mix IPv4 and IPv6", "use one IP version for both");
        }
    }

    /** The address goes into Via, Contact and SDP, so a wildcard will not do. */
    private static Setting<InetSocketAddress> socketAddress(String key, String expected, String host, int port) {
        return new Setting<>(key, expected, host + ":" + port, text -> {
            InetSocketAddress address = Addresses.parse(text, port);
            Setting.require(isOneHost(address.getAddress()));
            return address;
        });
    }

    private static boolean isOneHost(InetAddress address) {
        return !address.isAnyLocalAddress()
                && !address.isMulticastAddress()
                && !address.getHostAddress().equals("255.255.255.255");
    }
}
