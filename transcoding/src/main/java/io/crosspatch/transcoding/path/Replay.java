package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import java.util.List;
import java.util.function.LongPredicate;

/** Turns a tape back into sound. It is slow, and so not for a patch's thread. */
public final class Replay {
    /** Frames that fall behind by less than this are jitter or a drifting clock, and are played without a break. */
    private static final long LEAST_GAP_MS = 100;

    private Replay() {}

    /**
     * A time in which nothing came is kept as silence, unless the frames after it caught up.
     *
     * @param withheld says by a frame's time of arrival that it is to be silence too
     */
    public static Pcm of(List<Tape.Frame> frames, Codec codec, Vocoders vocoders, LongPredicate withheld) {
        long[] startMs = starts(frames, codec.frameMs());
        int samplesPerMs = codec.sampleRateHz() / 1000;
        short[] pcm = new short[codec.frameSamples()];
        long lengthMs = frames.isEmpty() ? 0 : startMs[frames.size() - 1] + codec.frameMs();
        short[] samples = new short[Math.toIntExact(lengthMs * samplesPerMs)];
        try (VoiceDecoder decoder = vocoders.decoder(codec)) {
            for (int i = 0; i < frames.size(); i++) {
                if (!withheld.test(frames.get(i).arrivedMs())) {
                    decoder.decode(frames.get(i).voice(), pcm);
                    System.arraycopy(pcm, 0, samples, (int) startMs[i] * samplesPerMs, pcm.length);
                }
            }
        }
        return new Pcm(codec.sampleRateHz(), samples);
    }

    private static long[] starts(List<Tape.Frame> frames, int frameMs) {
        // How far behind each frame is for good: no later one is less late.
        long[] behindMs = new long[frames.size() + 1];
        behindMs[frames.size()] = Long.MAX_VALUE;
        for (int i = frames.size() - 1; i >= 0; i--) {
            behindMs[i] = Math.min(behindMs[i + 1], frames.get(i).arrivedMs() - (long) i * frameMs);
        }
        long[] startMs = new long[frames.size()];
        long gapsMs = 0;
        for (int i = 0; i < startMs.length; i++) {
            long stepMs = i == 0 ? 0 : behindMs[i] - behindMs[i - 1];
            gapsMs += stepMs >= LEAST_GAP_MS ? stepMs : 0;
            startMs[i] = (long) i * frameMs + gapsMs;
        }
        return startMs;
    }
}
