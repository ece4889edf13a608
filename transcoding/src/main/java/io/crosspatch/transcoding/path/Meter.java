package io.crosspatch.transcoding.path;

import io.crosspatch.core.call.Notice;

/** What one leg has been given of one over, however many times it was stopped and started. */
final class Meter {
    private long frames;
    private long totalDelayMs;
    private long mostDelayMs;
    private long coveredMs;
    private long reachedMs;

    void delayed(long delayMs) {
        frames++;
        totalDelayMs += delayMs;
        mostDelayMs = Math.max(mostDelayMs, delayMs);
    }

    /** The frame was sent, or was silence that a pause could spare. One that is played again counts once. */
    void covered(int position, int frameMs) {
        long endMs = (position + 1L) * frameMs;
        if (endMs > reachedMs) {
            coveredMs += Math.min(frameMs, endMs - reachedMs);
            reachedMs = endMs;
        }
    }

    boolean isEmpty() {
        return frames == 0;
    }

    /** An encoder's flush runs past the end of the speech, and makes up for nothing that was missed. */
    Notice.Passage passage(long spokenMs) {
        long heardMs = coveredMs - Math.max(0, reachedMs - spokenMs);
        return new Notice.Passage(Math.round((double) totalDelayMs / frames), mostDelayMs, spokenMs - heardMs);
    }
}
