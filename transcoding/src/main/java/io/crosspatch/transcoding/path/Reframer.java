package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.transcoding.audio.HighPass;
import io.crosspatch.transcoding.codec.Resampler;

/** Turns one codec's decoded frames into what another's encoder takes: its rate, its filter and its frame length. */
final class Reframer {
    private final Resampler resampler;
    private final HighPass highPass;
    private final short[] resampled;
    private final short[] pending;
    private final short[] frame;
    private int filled;

    /** The stream begins with {@code silenceMs} of silence. */
    Reframer(Codec from, Codec to, int silenceMs) {
        int samplesPerMs = to.sampleRateHz() / 1000;
        this.resampler = Resampler.between(from.sampleRateHz(), to.sampleRateHz());
        this.highPass = HighPass.before(to);
        this.resampled = new short[from.frameMs() * samplesPerMs];
        this.frame = new short[to.frameSamples()];
        this.filled = silenceMs * samplesPerMs;
        this.pending = new short[filled + frame.length + resampled.length];
    }

    boolean hasFrame() {
        return filled >= frame.length;
    }

    /** Call it only while there is no whole frame to take. */
    void add(short[] pcm) {
        int count = resampler.process(pcm, pcm.length, resampled);
        highPass.apply(resampled, count);
        System.arraycopy(resampled, 0, pending, filled, count);
        filled += count;
    }

    /** The array is used again for the next frame. */
    short[] takeFrame() {
        filled -= frame.length;
        System.arraycopy(pending, 0, frame, 0, frame.length);
        System.arraycopy(pending, frame.length, pending, 0, filled);
        return frame;
    }
}
