package io.crosspatch.analog.station;

/** A gain that is turned down for a peak, so that loud audio is neither clipped nor wrapped. */
final class Limiter {
    static final double FULL_SCALE = Short.MAX_VALUE;

    /** It recovers in about a tenth of a second. */
    private static final double RELEASE = 0.99875;

    private final double ceiling;
    private double envelope;

    Limiter(double ceilingDb) {
        this.ceiling = FULL_SCALE * gainOf(ceilingDb);
    }

    static double gainOf(double decibels) {
        return Math.pow(10, decibels / 20);
    }

    void apply(short[] samples, double gain) {
        if (gain == 1 && envelope <= ceiling && isWithinCeiling(samples)) {
            return;
        }
        for (int i = 0; i < samples.length; i++) {
            double sample = samples[i] * gain;
            envelope = Math.max(Math.abs(sample), Math.max(ceiling, envelope * RELEASE));
            samples[i] = (short) Math.round(sample * ceiling / envelope);
        }
    }

    private boolean isWithinCeiling(short[] samples) {
        int limit = (int) ceiling;
        for (short sample : samples) {
            if (sample > limit || sample < -limit) {
                return false;
            }
        }
        return true;
    }
}
