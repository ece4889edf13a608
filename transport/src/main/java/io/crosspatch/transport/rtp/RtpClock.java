package io.crosspatch.transport.rtp;

import java.util.concurrent.ThreadLocalRandom;

/** The sequence numbers and timestamps of one outgoing RTP stream, which lives through many overs. */
public final class RtpClock {
    private final int ticksPerMs;
    private final int origin;
    private final long originMs;
    private int sequence;
    private long mediaMs;

    /** Starts at random, as RFC 3550 clause 5.1 asks. */
    public RtpClock(int rateHz, long nowMs) {
        this(
                rateHz,
                nowMs,
                ThreadLocalRandom.current().nextInt(1 << 16),
                ThreadLocalRandom.current().nextInt());
    }

    public RtpClock(int rateHz, long nowMs, int firstSequence, int firstTimestamp) {
        this.sequence = firstSequence - 1;
        this.origin = firstTimestamp;
        this.ticksPerMs = rateHz / 1000;
        this.originMs = nowMs;
    }

    /** Between overs the timestamp follows the wall clock, so that it spans the gap (RFC 3550 clause 5.1). */
    public void catchUp(long nowMs) {
        mediaMs = Math.max(mediaMs, nowMs - originMs);
    }

    /** After a break within an over it spans the gap too, but stays on the frames' grid. */
    public void catchUp(long nowMs, int frameMs) {
        mediaMs += Math.max(0, nowMs - originMs - mediaMs) / frameMs * frameMs;
    }

    /** Within an over it follows the audio, sent or not. */
    public void advance(int ms) {
        mediaMs += ms;
    }

    public int timestamp() {
        return origin + (int) (mediaMs * ticksPerMs);
    }

    public int nextSequence() {
        sequence = (sequence + 1) & 0xffff;
        return sequence;
    }
}
