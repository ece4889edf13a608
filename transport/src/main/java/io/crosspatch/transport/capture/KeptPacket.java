package io.crosspatch.transport.capture;

import java.net.InetSocketAddress;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A packet out of a {@link PacketMemory}. */
@SuppressWarnings("ArrayRecordComponent") // Each reader has its own copy.
public record KeptPacket(Instant time, Source source, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
    public enum Kind {
        SIP,
        MEDIA,
        /** No packet, but the news that a Call-ID, which is the payload, is a patch's. */
        ATTRIBUTION
    }

    /** SIP comes with no patch and an empty system, since only its Call-ID says whose it is. */
    public record Source(
            Kind kind,
            PacketTap.Protocol protocol,
            boolean inbound,
            @Nullable String patch,
            String system) {}
}
