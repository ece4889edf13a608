package io.crosspatch.transport.capture;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Sees every datagram and every piece of a TCP stream: media as it is on the wire, SIP without its TLS and with its keys
 * blanked. Called on socket threads, so it must never block.
 */
@FunctionalInterface
public interface PacketTap {
    PacketTap NONE = (protocol, from, to, payload) -> {};

    enum Protocol {
        UDP,
        TCP
    }

    /** The tap may keep {@code payload} but must not change it. */
    void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload);

    /** As {@link #packet}, for one that has come in. A tap that cares for the direction takes the rest as sent. */
    default void received(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        packet(protocol, from, to, payload);
    }

    /** The tap for one media socket, which has no patch if it is a station's. The rest of the traffic is SIP. */
    default PacketTap ofMedia(@Nullable String patch, String system) {
        return this;
    }

    /** Says that the SIP messages which have this Call-ID are that patch's. It is said again from time to time. */
    default void attribute(String callId, String patch, String system) {}

    static PacketTap both(PacketTap first, PacketTap second) {
        return first.equals(NONE) ? second : second.equals(NONE) ? first : new TapPair(first, second);
    }
}
