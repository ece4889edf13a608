package io.crosspatch.transcoding.path;

/**
 * Finds the frames that can be left out to win back delay. It errs towards keeping: the first 160 ms of any quiet
 * stay, which is longer than the closure of a stop consonant, so a pause is shortened and a word never is.
 */
final class PauseDetector {
    private static final int KEPT_MS = 160;

    /** Mean square of -66 dBov: quiet whatever came before. */
    private static final double SILENCE = 270;

    /** Quiet is also anything within 6 dB of the noise that is 12 dB or more below the speech. */
    private static final double ABOVE_NOISE = 4;

    private static final double BELOW_SPEECH = 16;

    /** The noise estimate rises, and the speech estimate falls, by about 2 dB a second. */
    private static final double DRIFT = 1.01;

    /** A decoder that has missed frames can be 3 dB out. */
    private static final double AFTER_GAP = 2;

    private final int frameMs;
    private double noise = Double.MAX_VALUE / 2;
    private double speech;
    private double doubt = 1;
    private int quietMs;

    PauseDetector(int frameMs) {
        this.frameMs = frameMs;
    }

    /** After frames that it was not shown it assumes the least noise, so that it never takes soft speech for a pause. */
    void resume() {
        doubt = AFTER_GAP;
        noise = SILENCE;
        speech = 0;
        quietMs = 0;
    }

    /** Takes the next frame, and says whether it can go. */
    boolean isSpare(short[] pcm, boolean senderPaused) {
        long sum = 0;
        for (short sample : pcm) {
            sum += sample * sample;
        }
        double power = (double) sum / pcm.length;
        noise = Math.max(SILENCE, Math.min(power, noise * DRIFT));
        speech = Math.max(power, speech / DRIFT);
        double most = power * doubt;
        boolean quiet = senderPaused || most < SILENCE || (most < noise * ABOVE_NOISE && most < speech / BELOW_SPEECH);
        boolean spare = quiet && quietMs >= KEPT_MS;
        quietMs = quiet ? quietMs + frameMs : 0;
        return spare;
    }
}
