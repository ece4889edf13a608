package io.crosspatch.server.demo;

import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.quality.Envelope;
import java.util.OptionalInt;

/**
 * How much of the talker's speech is missing from what the listener decoded.
 *
 * @param startMs within the first 100 ms of speech
 * @param endMs within the last 100 ms
 * @param middleMs in between
 */
record Loss(int startMs, int middleMs, int endMs, int speechMs) {
    private static final int EDGE_STEPS = 100 / Envelope.STEP_MS;
    /** Vocoders start from silence, so speech that opens in mid-word is soft at first. Missing is far softer. */
    private static final double MISSING_DB = 15;
    /** What the vocoders' blurring of an abrupt edge can look like. */
    private static final int EDGE_BLUR_MS = 6;
    /** Two vocoders in a row soften a few sharp consonants. */
    private static final double MIDDLE_BLUR = 0.015;

    /** A shorter wait between packets excuses nothing. */
    private static final int STALL_MS = 80;

    static Loss measure(Pcm said, Pcm heard) {
        Envelope original = new Envelope(said);
        Envelope copy = new Envelope(heard);
        Alignment alignment = new Alignment(original, copy);
        int[] speech = original.speechSteps();
        int[] lostMs = new int[3];
        for (int i = 0; i < speech.length; i++) {
            OptionalInt place = alignment.placeOf(speech[i]);
            if (place.isEmpty() || copy.levelDb(place.getAsInt()) < original.levelDb(speech[i]) - MISSING_DB) {
                lostMs[i < EDGE_STEPS ? 0 : i < speech.length - EDGE_STEPS ? 1 : 2] += Envelope.STEP_MS;
            }
        }
        return new Loss(lostMs[0], lostMs[1], lostMs[2], speech.length * Envelope.STEP_MS);
    }

    boolean isNone() {
        return startMs <= EDGE_BLUR_MS && endMs <= EDGE_BLUR_MS && middleMs <= EDGE_BLUR_MS + MIDDLE_BLUR * speechMs;
    }

    /** The gateway fills a stall, which breaks a word. After a long one the recordings cannot be aligned at all. */
    boolean mayComeFrom(long stallMs) {
        return stallMs > Alignment.MARGIN_MS || (stallMs > STALL_MS && startMs + middleMs + endMs <= stallMs);
    }

    String describe() {
        return "of " + speechMs + " ms of speech, " + startMs + " ms is faint or missing at the start, " + endMs
                + " ms at the end and " + middleMs + " ms between";
    }
}
