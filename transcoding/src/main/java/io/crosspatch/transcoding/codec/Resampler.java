package io.crosspatch.transcoding.codec;

import io.crosspatch.transcoding.audio.KaiserSinc;
import java.util.Arrays;

/**
 * Changes one stream between 8 and 16 kHz as it arrives. The filter delays it by 1.5 ms, is 0.4 dB down at 3.4 kHz and
 * 57 dB down at 4.4 kHz. Between equal rates samples are copied.
 */
public final class Resampler {
    private static final int NARROW_HZ = 8_000;
    private static final int WIDE_HZ = 16_000;
    private static final int REACH = 24;
    private static final int HISTORY = 2 * REACH;
    private static final float[] DOWN_TAPS = taps(1);
    /** Stuffing zeros halves the level, which these make up for. */
    private static final float[] UP_TAPS = taps(2);

    private final int fromHz;
    private final int toHz;
    /** At the higher rate: the samples that the filter still needs, and room for as many new ones as have ever come. */
    private short[] window = new short[HISTORY];

    private short[] filtered = {};
    private boolean skipNext;

    private Resampler(int fromHz, int toHz) {
        this.fromHz = fromHz;
        this.toHz = toHz;
    }

    public static Resampler between(int fromHz, int toHz) {
        if (fromHz != toHz && (Math.min(fromHz, toHz) != NARROW_HZ || Math.max(fromHz, toHz) != WIDE_HZ)) {
            throw new IllegalArgumentException("cannot resample a stream from " + fromHz + " to " + toHz + " Hz");
        }
        NativeBindings.registerOwn(Fir.class);
        return new Resampler(fromHz, toHz);
    }

    /** Takes the first {@code count} samples of {@code in}, and returns how many it wrote to {@code out}. */
    public int process(short[] in, int count, short[] out) {
        if (fromHz == toHz) {
            System.arraycopy(in, 0, out, 0, count);
            return count;
        }
        return toHz > fromHz ? up(in, count, out) : down(in, count, out);
    }

    private int up(short[] in, int count, short[] out) {
        makeRoom(2 * count);
        for (int i = 0; i < count; i++) {
            window[HISTORY + 2 * i] = in[i];
        }
        filter(2 * count, UP_TAPS);
        System.arraycopy(filtered, 0, out, 0, 2 * count);
        return 2 * count;
    }

    private int down(short[] in, int count, short[] out) {
        makeRoom(count);
        System.arraycopy(in, 0, window, HISTORY, count);
        filter(count, DOWN_TAPS);
        int written = 0;
        for (int i = skipNext ? 1 : 0; i < count; i += 2) {
            out[written++] = filtered[i];
        }
        skipNext ^= count % 2 == 1;
        return written;
    }

    private void makeRoom(int count) {
        if (filtered.length < count) {
            window = Arrays.copyOf(window, HISTORY + count);
            filtered = new short[count];
        }
    }

    private void filter(int count, float[] taps) {
        Fir.crosspatch_fir(window, count, taps, taps.length, filtered);
        System.arraycopy(window, count, window, 0, HISTORY);
    }

    private static float[] taps(double gain) {
        KaiserSinc lowPass = new KaiserSinc(3_800.0 / WIDE_HZ, REACH, 5.65);
        float[] taps = new float[HISTORY + 1];
        for (int k = 0; k < taps.length; k++) {
            taps[k] = (float) (gain * lowPass.at(k - REACH));
        }
        return taps;
    }

    /** See {@code fir.c}. */
    private static final class Fir {
        static native void crosspatch_fir(short[] window, int count, float[] taps, int tapCount, short[] out);
    }
}
