package io.crosspatch.transport.capture;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Two taps, told as one. */
record TapPair(PacketTap first, PacketTap second) implements PacketTap {
    @Override
    public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        first.packet(protocol, from, to, payload);
        second.packet(protocol, from, to, payload);
    }

    @Override
    public void received(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        first.received(protocol, from, to, payload);
        second.received(protocol, from, to, payload);
    }

    @Override
    public PacketTap ofMedia(@Nullable String patch, String system) {
        return new TapPair(first.ofMedia(patch, system), second.ofMedia(patch, system));
    }

    @Override
    public void attribute(String callId, String patch, String system) {
        first.attribute(callId, patch, system);
        second.attribute(callId, patch, system);
    }
}
