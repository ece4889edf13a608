package io.crosspatch.simulator.analog;

import io.crosspatch.analog.signal.Samples;
import io.crosspatch.analog.wire.G711;
import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** G.711 in RTP. It sends mu-law, and checks the gateway's numbering against RFC 3550. */
final class RtpStream {
    static final int MU_LAW_TYPE = 0;
    static final int A_LAW_TYPE = 8;
    static final int EVENT_TYPE = 101;

    private static final int KEY_MS = 60;

    private final Site site;
    private final Link.Events events;
    private final Consumer<byte[]> out;
    private final int ssrc = new Random().nextInt();
    private @Nullable RtpClock clock;
    private boolean first;
    private @Nullable RtpPacket last;

    RtpStream(Site site, Link.Events events, Consumer<byte[]> out) {
        this.site = site;
        this.events = events;
        this.out = out;
    }

    void key() {
        clock().catchUp(site.loop().nowMs());
        first = true;
    }

    Runnable pack(short[] samples) {
        byte[] datagram = packet(MU_LAW_TYPE, first, G711.MU_LAW.encode(samples));
        first = false;
        clock().advance(Sound.FRAME_MS);
        return () -> out.accept(datagram);
    }

    /** A key's start, and its end three times (RFC 4733 clause 2.5.1.4). */
    void press(char key) {
        out.accept(packet(EVENT_TYPE, true, TelephoneEvent.of(key, false, 0).toBytes()));
        for (int i = 0; i < 3; i++) {
            out.accept(packet(
                    EVENT_TYPE,
                    false,
                    TelephoneEvent.of(key, true, KEY_MS * Samples.PER_MS).toBytes()));
        }
        clock().advance(KEY_MS);
    }

    void receive(byte[] datagram) throws MalformedException {
        RtpPacket packet = RtpPacket.parse(datagram);
        int type = packet.payloadType();
        if ((type != MU_LAW_TYPE && type != A_LAW_TYPE) || packet.payload().length != LinearFrames.SAMPLES) {
            throw new MalformedException("a packet is not 20 ms of G.711");
        }
        if (last != null && last.ssrc() == packet.ssrc() && packet.sequence() == ((last.sequence() + 1) & 0xffff)) {
            int ticks = packet.timestamp() - last.timestamp();
            site.expect(ticks >= LinearFrames.SAMPLES, "a packet's timestamps overlap those of the last");
            site.expect(ticks == LinearFrames.SAMPLES || packet.marker(), "the timestamp jumped without a marker");
        }
        last = packet;
        G711 law = type == MU_LAW_TYPE ? G711.MU_LAW : G711.A_LAW;
        events.audio(packet, law.decode(packet.payload()));
    }

    private byte[] packet(int type, boolean marker, byte[] payload) {
        return new RtpPacket(type, marker, clock().nextSequence(), clock().timestamp(), ssrc, payload).toBytes();
    }

    /** The stream begins with its first packet. */
    private RtpClock clock() {
        if (clock == null) {
            clock = site.newRtpClock(Samples.RATE_HZ);
        }
        return clock;
    }
}
