package io.crosspatch.analog.link;

import io.crosspatch.analog.config.LinkSettings;
import io.crosspatch.analog.signal.Samples;
import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.Resequencer;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** G.711 in RTP both ways, in packets of any length, with telephone events beside it. */
final class G711Stream {
    static final int USUAL_EVENT_TYPE = 101;

    private static final int COMFORT_NOISE = 13;
    private static final int FRAME_MS = Codec.LINEAR.frameMs();
    private static final int MOST_CONCEALED_PACKETS = 5;

    /** A second sender on a multicast group is not heard until the first has been quiet for this long. */
    private static final long SENDER_HOLD_MS = 200;

    final int ssrc = ThreadLocalRandom.current().nextInt();

    private final Scheduler thread;
    private final Line.Listener listener;
    private final Consumer<byte[]> out;
    private final RtpClock clock;
    private final Resequencer<RtpPacket> resequencer;
    private LinkSettings.Law law;
    private int eventType = USUAL_EVENT_TYPE;
    private boolean firstOfOver;
    private short[] frame = new short[LinearFrames.SAMPLES];
    private int filled;
    private int sender;
    private long heardMs = Long.MIN_VALUE / 2;
    private @Nullable Integer lastEvent;

    G711Stream(LinkSettings.Law law, Scheduler thread, Line.Listener listener, Consumer<byte[]> out) {
        this.law = law;
        this.thread = thread;
        this.listener = listener;
        this.out = out;
        this.clock = new RtpClock(Samples.RATE_HZ, thread.nowMs());
        this.resequencer = new Resequencer<>(thread, this::deliver);
    }

    void agree(LinkSettings.Law agreed, int events) {
        law = agreed;
        eventType = events;
    }

    void key() {
        clock.catchUp(thread.nowMs());
        firstOfOver = true;
    }

    void send(short[] samples) {
        byte[] payload = law.codec().encode(samples);
        out.accept(new RtpPacket(law.payloadType(), firstOfOver, clock.nextSequence(), clock.timestamp(), ssrc, payload)
                .toBytes());
        firstOfOver = false;
        clock.advance(FRAME_MS);
    }

    void receive(byte[] datagram) throws MalformedException {
        if (RtpPacket.isRtcp(datagram)) {
            return;
        }
        RtpPacket packet = RtpPacket.parse(datagram);
        if (packet.payloadType() == eventType) {
            TelephoneEvent.parse(packet.payload());
        } else if (lawOf(packet).isEmpty() && packet.payloadType() != COMFORT_NOISE) {
            throw new MalformedException("RTP payload type " + packet.payloadType() + " is not G.711");
        }
        boolean afterPause = thread.nowMs() - heardMs > SENDER_HOLD_MS;
        if (packet.ssrc() == ssrc || (packet.ssrc() != sender && !afterPause)) {
            return;
        }
        if (afterPause) {
            // Some bridges count from 0 for each over.
            resequencer.flush();
        }
        sender = packet.ssrc();
        heardMs = thread.nowMs();
        resequencer.accept(packet.sequence(), packet);
    }

    void close() {
        resequencer.close();
    }

    private void deliver(RtpPacket packet, int missing) {
        if (packet.payloadType() == eventType) {
            deliverEvent(packet);
        }
        lawOf(packet).ifPresent(used -> {
            add(new short[Math.min(missing, MOST_CONCEALED_PACKETS) * packet.payload().length]);
            add(used.codec().decode(packet.payload()));
        });
    }

    /** Every packet of one key has the same timestamp, and any of them may be the only one that arrives. */
    private void deliverEvent(RtpPacket packet) {
        if (lastEvent == null || lastEvent != packet.timestamp()) {
            lastEvent = packet.timestamp();
            try {
                TelephoneEvent.parse(packet.payload()).key().ifPresent(listener::key);
            } catch (MalformedException e) {
                throw new IllegalStateException("it was read when it arrived", e);
            }
        }
    }

    private void add(short[] samples) {
        for (int taken = 0; taken < samples.length; ) {
            int count = Math.min(samples.length - taken, frame.length - filled);
            System.arraycopy(samples, taken, frame, filled, count);
            taken += count;
            filled += count;
            if (filled == frame.length) {
                short[] whole = frame;
                frame = new short[whole.length];
                filled = 0;
                listener.audio(whole);
            }
        }
    }

    /** Either law is taken, whichever we send. */
    private static Optional<LinkSettings.Law> lawOf(RtpPacket packet) {
        for (LinkSettings.Law law : LinkSettings.Law.values()) {
            if (law.payloadType() == packet.payloadType()) {
                return Optional.of(law);
            }
        }
        return Optional.empty();
    }
}
