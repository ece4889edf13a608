package io.crosspatch.mcptt.floor;

import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import java.util.ArrayList;
import java.util.List;

/** Packs one over's frames into RTP (RFC 4867 clause 4). */
final class VoiceSender implements VoicePath.Listener {
    /** A wait this long for a frame is a break in the audio, which the timestamp must span, and not jitter. */
    private static final long BREAK_MS = 150;

    private final Bearer bearer;
    private final RtpStream stream;
    private final VoiceFormat format;
    private final Runnable onSent;
    private final Timer timer;
    private final List<VoiceFrame> bundle = new ArrayList<>();
    private int bundleTimestamp;
    private boolean bundleMarked;
    private boolean spurtStarts = true;
    private long lastFrameMs = Long.MIN_VALUE / 2;

    /** {@code onSent} runs once the last packet has a safe lead on the floor message that will follow it. */
    VoiceSender(Bearer bearer, RtpStream stream, Runnable onSent) {
        this.stream = stream;
        this.bearer = bearer;
        this.format = bearer.format();
        this.onSent = onSent;
        this.timer = new Timer(bearer.clock);
    }

    @Override
    public VoiceFormat format() {
        return format;
    }

    @Override
    public boolean needsUnbrokenStream() {
        return false;
    }

    @Override
    public void frame(VoiceFrame frame) {
        long nowMs = bearer.clock.nowMs();
        if (nowMs - lastFrameMs > BREAK_MS) {
            if (frame.kind() == VoiceFrame.Kind.LOST && format.codec() == Codec.AMR_WB) {
                // The break stands for it, and the packet that ends a break must be the one with the marker.
                return;
            }
            sendBundle();
            stream.clock.catchUp(nowMs, format.codec().frameMs());
            spurtStarts = true;
        }
        lastFrameMs = nowMs;
        boolean speech = frame.kind() == VoiceFrame.Kind.SPEECH || frame.kind() == VoiceFrame.Kind.SEALED;
        if (AmrWbPayload.isNoData(frame) || (speech && spurtStarts)) {
            sendBundle();
        }
        if (!AmrWbPayload.isNoData(frame)) {
            add(frame, speech && spurtStarts);
        }
        spurtStarts = frame.kind() == VoiceFrame.Kind.PAUSE || (spurtStarts && !speech);
        stream.clock.advance(format.codec().frameMs());
    }

    @Override
    public void finished() {
        sendBundle();
        timer.start(Bearer.OVERTAKE_MS, onSent);
    }

    void stop() {
        timer.stop();
    }

    private void add(VoiceFrame frame, boolean marked) {
        if (bundle.isEmpty()) {
            bundleTimestamp = stream.clock.timestamp();
            bundleMarked = marked;
        }
        bundle.add(frame);
        if (bundle.size() >= bearer.agreement().audio().framesPerPacket()) {
            sendBundle();
        } else {
            timer.start(BREAK_MS, this::sendBundle);
        }
    }

    private void sendBundle() {
        if (!bundle.isEmpty()) {
            bearer.send(stream, List.copyOf(bundle), bundleMarked, bundleTimestamp);
            bundle.clear();
        }
    }
}
