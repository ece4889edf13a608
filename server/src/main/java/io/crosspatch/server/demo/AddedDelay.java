package io.crosspatch.server.demo;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.quality.Envelope;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How much later a sound leaves the gateway than it was sent there. The talker's encoder and the listener's decoder
 * are left out.
 *
 * @param startMs the median over the first 100 ms of speech, which includes any wait for the far side's call and floor
 * @param steadyMs the median over the second half of the speech
 * @param packetMs the part of each that comes from the listener's system taking several frames to a packet
 */
record AddedDelay(double startMs, double steadyMs, int packetMs) {
    static final int LIMIT_MS = 40;

    private static final int START_STEPS = 100 / Envelope.STEP_MS;
    private static final double SAME_SOUND_DB = 10;
    private static final double AMR_WB_DECODER_MS = 0.94;

    /**
     * A stream on one side of the gateway.
     *
     * @param audio its frames, decoded
     * @param packetNs when each frame was on the wire
     */
    record Timed(Codec codec, int framesPerPacket, Pcm audio, List<Long> packetNs) {
        private int packetLengthMs() {
            return framesPerPacket * codec.frameMs();
        }

        /**
         * When a moment of the decoded audio could first be played, less the time that decoding it here added. Frames
         * that come together, for up to {@code burstMs} of speech, are played one after another.
         */
        private double wallMs(int step, int burstMs) {
            int atMs = step * Envelope.STEP_MS;
            int frame = atMs / codec.frameMs();
            double decoderMs = codec == Codec.AMR_WB ? AMR_WB_DECODER_MS : 0;
            return IntStream.rangeClosed(Math.max(0, frame + 1 - burstMs / codec.frameMs()), frame)
                            .mapToDouble(earlier -> packetNs.get(earlier) / 1e6 + atMs - earlier * codec.frameMs())
                            .max()
                            .orElseThrow()
                    - decoderMs;
        }
    }

    /** Empty unless most of the speech is found in the output. */
    static Optional<AddedDelay> measure(Timed in, Timed out) {
        Envelope original = new Envelope(in.audio());
        Envelope copy = new Envelope(out.audio());
        Alignment alignment = new Alignment(original, copy);
        int[] speech = original.speechSteps();
        int burstMs = Math.max(in.packetLengthMs(), out.packetLengthMs());
        double[] delaysMs = Arrays.stream(speech)
                .filter(step -> alignment.placeOf(step).stream()
                        .anyMatch(place -> place >= 0
                                && place < copy.steps()
                                && Math.abs(copy.levelDb(place) - original.levelDb(step)) < SAME_SOUND_DB))
                .mapToDouble(
                        step -> out.wallMs(alignment.placeOf(step).orElseThrow(), burstMs) - in.wallMs(step, burstMs))
                .toArray();
        int found = delaysMs.length;
        if (found <= speech.length / 2) {
            return Optional.empty();
        }
        return Optional.of(new AddedDelay(
                median(delaysMs, 0, Math.min(found, START_STEPS)),
                median(delaysMs, found / 2, found),
                fillMs(in, out.packetLengthMs()) - fillMs(in, out.codec().frameMs())));
    }

    boolean isWithinLimit() {
        return steadyMs - packetMs <= LIMIT_MS;
    }

    String describe() {
        String parts = packetMs == 0
                ? ""
                : ", which is " + Math.round(steadyMs - packetMs) + " ms and " + packetMs
                        + " ms more to fill the listener's longer packets";
        return Math.round(steadyMs) + " ms in the second half of the speech" + parts + "; " + Math.round(startMs)
                + " ms at its start, with any wait for the far side's call and floor, which only pauses win back";
    }

    /** The least that any gateway must wait, to make packets of this length from the talker's. */
    private static int fillMs(Timed in, int lengthMs) {
        return lengthMs
                - BigInteger.valueOf(lengthMs)
                        .gcd(BigInteger.valueOf(in.packetLengthMs()))
                        .intValue();
    }

    private static double median(double[] values, int from, int to) {
        return Arrays.stream(values, from, to).sorted().toArray()[(to - from) / 2];
    }
}
