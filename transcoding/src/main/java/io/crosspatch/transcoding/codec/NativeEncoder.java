package io.crosspatch.transcoding.codec;

import com.sun.jna.Pointer;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Owns one native encoder state, and checks what goes into it and what comes out. */
final class NativeEncoder implements VoiceEncoder {
    private final Engine engine;
    private final AtomicInteger open;
    private final VoiceFormat format;
    private final byte[] buffer = new byte[Engine.MAX_FRAME_BYTES];
    private @Nullable Pointer state;

    NativeEncoder(Engine engine, VoiceFormat format, AtomicInteger open) {
        if (format.bestMode() >= Framing.modes(format.codec())) {
            throw new IllegalArgumentException(format.codec().label() + " has no mode " + format.bestMode());
        }
        this.engine = engine;
        this.open = open;
        this.format = format;
        this.state = engine.openEncoder();
        if (state == null) {
            throw new VocoderUnavailableException("the " + format.codec().label() + " encoder did not open", null);
        }
        open.incrementAndGet();
    }

    @Override
    public VoiceFrame encode(short[] pcm) {
        if (state == null) {
            throw new IllegalStateException("the encoder is closed");
        }
        Framing.requireFrameOfSamples(format.codec(), pcm);
        int length = engine.encode(state, format.bestMode(), format.dtx(), pcm, buffer);
        if (length <= 0 || length > buffer.length) {
            return VoiceFrame.LOST;
        }
        return Framing.frame(format.codec(), Arrays.copyOf(buffer, length));
    }

    @Override
    public int flushFrames() {
        return engine.flushFrames();
    }

    @Override
    public void close() {
        if (state != null) {
            engine.closeEncoder(state);
            state = null;
            open.decrementAndGet();
        }
    }
}
