package io.crosspatch.transcoding.quality;

import io.crosspatch.transcoding.audio.Pcm;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The level of a recording every 2 ms, in four bands of the telephone range. Radio vocoders keep this and not the
 * waveform. There is silence before and after the recording.
 */
public final class Envelope {
    public static final int STEP_MS = 2;

    private static final int MOST_LAG_STEPS = 100 / STEP_MS;
    private static final int RATE_HZ = 8_000;
    private static final int STEP_SAMPLES = STEP_MS * RATE_HZ / 1000;
    /** A window of 24 ms smooths over the pitch pulses of a deep voice. */
    private static final int REACH_SAMPLES = 96;

    private static final double[] BAND_CENTRES_HZ = {400, 800, 1500, 2600};
    private static final double BAND_Q = 2;
    private static final float SILENCE_DB = -100;
    /** What is further below the loud parts than this is a pause. */
    private static final double SPEECH_RANGE_DB = 22;

    private final float[][] bandDb = new float[BAND_CENTRES_HZ.length][];
    private final float[] levelDb;
    private final double loudDb;

    public Envelope(Pcm pcm) {
        short[] samples = pcm.resampledTo(RATE_HZ).samples();
        double[] total = new double[samples.length / STEP_SAMPLES];
        for (int band = 0; band < bandDb.length; band++) {
            double[] power = smooth(bandPower(samples, BAND_CENTRES_HZ[band]));
            Arrays.setAll(total, step -> total[step] + power[step]);
            bandDb[band] = decibels(power);
        }
        levelDb = decibels(total);
        float[] sorted = levelDb.clone();
        Arrays.sort(sorted);
        // The loudest tenth of a second, at most, is passed over: it may be a click.
        loudDb = sorted.length == 0
                ? SILENCE_DB
                : sorted[sorted.length - 1 - Math.min(sorted.length / 10, 100 / STEP_MS)];
    }

    public int steps() {
        return levelDb.length;
    }

    /** The level of the loud parts, relative to full scale. */
    public double loudDb() {
        return loudDb;
    }

    public double levelDb(int step) {
        return at(levelDb, step);
    }

    /** The steps that hold speech, in order. */
    public int[] speechSteps() {
        return IntStream.range(0, steps())
                .filter(step -> levelDb[step] > loudDb - SPEECH_RANGE_DB)
                .toArray();
    }

    /** The mean difference of the bands in decibels, with everything below {@code floorDb} alike. */
    public float distance(int step, Envelope other, int otherStep, float floorDb) {
        float sum = 0;
        for (int band = 0; band < bandDb.length; band++) {
            float ours = at(bandDb[band], step);
            float theirs = at(other.bandDb[band], otherStep);
            sum += Math.abs((ours > floorDb ? ours : floorDb) - (theirs > floorDb ? theirs : floorDb));
        }
        return sum / bandDb.length;
    }

    /** How much later the copy is, to a fraction of a step. It must have the same length, and lag by under 100 ms. */
    public double lagMs(Envelope copy) {
        // At either end the copy is cut off, which would count against every lag but none.
        int[] speech = IntStream.of(speechSteps())
                .filter(step -> step > MOST_LAG_STEPS && step < steps() - 2 * MOST_LAG_STEPS)
                .toArray();
        double[] errors = IntStream.rangeClosed(-1, MOST_LAG_STEPS)
                .mapToDouble(lag -> IntStream.of(speech)
                        .mapToDouble(
                                step -> Math.pow(levelDb(step) - copy.levelDb(step + lag) + copy.loudDb - loudDb, 2))
                        .sum())
                .toArray();
        int best = 1;
        for (int i = 2; i < errors.length - 1; i++) {
            best = errors[i] < errors[best] ? i : best;
        }
        // The lowest point of a parabola through the least error and its neighbours.
        double bend = errors[best - 1] - 2 * errors[best] + errors[best + 1];
        return (best - 1 + (bend > 0 ? (errors[best - 1] - errors[best + 1]) / (2 * bend) : 0)) * STEP_MS;
    }

    private static float at(float[] levels, int step) {
        return step < 0 || step >= levels.length ? SILENCE_DB : levels[step];
    }

    /** The squared output of a two-pole band-pass filter. */
    private static double[] bandPower(short[] samples, double centreHz) {
        double angle = 2 * Math.PI * centreHz / RATE_HZ;
        double width = Math.sin(angle) / (2 * BAND_Q);
        double feedback = 2 * Math.cos(angle);
        double[] power = new double[samples.length];
        double last = 0;
        double beforeLast = 0;
        for (int n = 0; n < samples.length; n++) {
            double change = (samples[n] - (n < 2 ? 0 : samples[n - 2])) / 32_768.0;
            double out = (width * change + feedback * last - (1 - width) * beforeLast) / (1 + width);
            beforeLast = last;
            last = out;
            power[n] = out * out;
        }
        return power;
    }

    private static double[] smooth(double[] power) {
        double[] window = new double[2 * REACH_SAMPLES];
        Arrays.setAll(window, n -> (1 - Math.cos(Math.PI * n / REACH_SAMPLES)) / window.length);
        double[] smoothed = new double[power.length / STEP_SAMPLES];
        for (int step = 0; step < smoothed.length; step++) {
            int first = step * STEP_SAMPLES - REACH_SAMPLES;
            for (int n = Math.max(0, first); n < Math.min(power.length, first + window.length); n++) {
                smoothed[step] += window[n - first] * power[n];
            }
        }
        return smoothed;
    }

    private static float[] decibels(double[] power) {
        float[] levels = new float[power.length];
        for (int step = 0; step < power.length; step++) {
            levels[step] = (float) Math.max(SILENCE_DB, 10 * Math.log10(power[step]));
        }
        return levels;
    }
}
