package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Puts floor control and voice back in the order they were sent. They come on two ports, so a release can be read
 * before the last voice, and the first voice before its Floor Taken.
 */
final class PortMerger {
    private static final long SETTLE_MS = 10;
    private static final long STRAY_MS = 200;

    interface Sink {
        void floor(FloorMessage message);

        /** Whether any over is being heard. */
        boolean expectsVoice();

        boolean expects(RtpPacket packet);

        void voice(RtpPacket packet, List<VoiceFrame> frames);

        /** Voice came that no floor explains. It is dropped unless it is expected after this. */
        void stray();
    }

    private record Voice(RtpPacket packet, List<VoiceFrame> frames) {}

    private final Sink sink;
    private final Timer settle;
    private final Timer stray;
    private final Deque<FloorMessage> messages = new ArrayDeque<>();
    private final Deque<Voice> earlyVoice = new ArrayDeque<>();

    PortMerger(Scheduler loop, Sink sink) {
        this.sink = sink;
        this.settle = new Timer(loop);
        this.stray = new Timer(loop);
    }

    void floor(FloorMessage message) {
        messages.add(message);
        if (settle.isRunning()) {
            return;
        }
        if (sink.expectsVoice()) {
            settle.start(SETTLE_MS, this::drain);
        } else {
            drain();
        }
    }

    void voice(RtpPacket packet, List<VoiceFrame> frames) {
        if (packet.marker() && messages.stream().anyMatch(FloorMessage.Taken.class::isInstance)) {
            drain();
        }
        if (sink.expects(packet)) {
            sink.voice(packet, frames);
            return;
        }
        earlyVoice.add(new Voice(packet, frames));
        if (!stray.isRunning()) {
            stray.start(STRAY_MS, () -> {
                sink.stray();
                deliverEarlyVoice();
                earlyVoice.clear();
            });
        }
    }

    /** What came before the end of the call still counts. */
    void stop() {
        drain();
        stray.stop();
    }

    private void drain() {
        settle.stop();
        while (!messages.isEmpty()) {
            FloorMessage message = messages.remove();
            sink.floor(message);
            if (message instanceof FloorMessage.Taken) {
                deliverEarlyVoice();
            }
        }
    }

    private void deliverEarlyVoice() {
        for (int left = earlyVoice.size(); left > 0; left--) {
            Voice voice = earlyVoice.remove();
            if (sink.expects(voice.packet())) {
                sink.voice(voice.packet(), voice.frames());
            } else {
                earlyVoice.add(voice);
            }
        }
        if (earlyVoice.isEmpty()) {
            stray.stop();
        }
    }
}
