package io.crosspatch.transcoding.codec;

import com.sun.jna.Pointer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Owns one native decoder state, and lets only whole, undamaged frames reach it. */
final class NativeDecoder implements VoiceDecoder {
    private final Engine engine;
    private final AtomicInteger open;
    private final Codec codec;
    /** Frames are shared between threads and JNA writes arrays back, so the library gets a copy. */
    private final byte[] buffer = new byte[Engine.MAX_FRAME_BYTES];

    private @Nullable Pointer state;

    NativeDecoder(Engine engine, Codec codec, AtomicInteger open) {
        this.engine = engine;
        this.open = open;
        this.codec = codec;
        this.state = engine.openDecoder();
        if (state == null) {
            throw new VocoderUnavailableException("the " + codec.label() + " decoder did not open", null);
        }
        open.incrementAndGet();
    }

    @Override
    public void decode(VoiceFrame frame, short[] pcm) {
        if (state == null) {
            throw new IllegalStateException("the decoder is closed");
        }
        Framing.requireFrameOfSamples(codec, pcm);
        byte[] bytes = frame.bytes();
        int length = frame.kind() != VoiceFrame.Kind.LOST && Framing.isSound(codec, bytes) ? bytes.length : 0;
        System.arraycopy(bytes, 0, buffer, 0, length);
        engine.decode(state, buffer, length, pcm);
    }

    @Override
    public void close() {
        if (state != null) {
            engine.closeDecoder(state);
            state = null;
            open.decrementAndGet();
        }
    }
}
