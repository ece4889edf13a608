package io.crosspatch.transport.capture;

import io.crosspatch.transport.capture.KeptPacket.Kind;
import io.crosspatch.transport.capture.KeptPacket.Source;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A tap that remembers recent packets, and whose they were. SIP has a ring of its own, which voice cannot flush. */
public final class PacketMemory implements PacketTap {
    private static final InetSocketAddress NOWHERE = new InetSocketAddress(0);

    /** Nothing has been forgotten since {@code wholeSince}. */
    public record Excerpt(List<KeptPacket> packets, Instant wholeSince) {}

    private final InstantSource clock;
    private final Instant started;
    private final PacketRing sip;
    private final PacketRing media;

    public PacketMemory(long octets, InstantSource clock) {
        this.clock = clock;
        this.started = octets == 0 ? Instant.MAX : clock.instant();
        this.sip = new PacketRing(octets / 4);
        this.media = new PacketRing(octets - octets / 4);
    }

    @Override
    public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        sip.add(clock.instant(), new Source(Kind.SIP, protocol, false, null, ""), from, to, payload);
    }

    @Override
    public void received(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        sip.add(clock.instant(), new Source(Kind.SIP, protocol, true, null, ""), from, to, payload);
    }

    @Override
    public void attribute(String callId, String patch, String system) {
        Source source = new Source(Kind.ATTRIBUTION, Protocol.UDP, false, patch, system);
        sip.add(clock.instant(), source, NOWHERE, NOWHERE, callId.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public PacketTap ofMedia(@Nullable String patch, String system) {
        Source outbound = new Source(Kind.MEDIA, Protocol.UDP, false, patch, system);
        Source inbound = new Source(Kind.MEDIA, Protocol.UDP, true, patch, system);
        return new PacketTap() {
            @Override
            public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
                media.add(clock.instant(), outbound, from, to, payload);
            }

            @Override
            public void received(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
                media.add(clock.instant(), inbound, from, to, payload);
            }
        };
    }

    /** All that is left of the SIP and the attributions. */
    public Excerpt sip() {
        return sinceStart(sip.read((time, source) -> true));
    }

    public Excerpt media(BiPredicate<Instant, Source> wanted) {
        return sinceStart(media.read(wanted));
    }

    private Excerpt sinceStart(Excerpt read) {
        return read.wholeSince.isAfter(started) ? read : new Excerpt(read.packets, started);
    }
}
