package io.crosspatch.transcoding.audio;

/** The impulse response of a low-pass filter: a sinc under a Kaiser window, with unit gain in its passband. */
public record KaiserSinc(double cutoffCyclesPerSample, double reachSamples, double beta) {
    public double at(double offsetSamples) {
        double edge = offsetSamples / reachSamples;
        if (Math.abs(edge) > 1) {
            return 0;
        }
        double angle = 2 * Math.PI * cutoffCyclesPerSample * offsetSamples;
        double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
        return 2 * cutoffCyclesPerSample * sinc * besselI0(beta * Math.sqrt(1 - edge * edge)) / besselI0(beta);
    }

    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
