package io.crosspatch.server.demo;

import io.crosspatch.analog.signal.Detectors;
import io.crosspatch.analog.signal.Heard;
import io.crosspatch.analog.signal.Mdc;
import io.crosspatch.core.testing.Vectors;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.quality.Envelope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Speech for the demo's tests, and ways to damage it. */
final class Clips {
    private Clips() {}

    static Pcm human(int number) throws IOException {
        return Wav.read(Vectors.path("vocoders/speech/s%02d.16k.wav".formatted(number)));
    }

    /** From the first loud moment after {@code fromMs} to the last before {@code toMs}. */
    static Pcm midWord(Pcm whole, int fromMs, int toMs) {
        Envelope envelope = new Envelope(whole);
        int reach = 40 / Envelope.STEP_MS;
        int[] loudMs = IntStream.range(fromMs / Envelope.STEP_MS, toMs / Envelope.STEP_MS)
                .filter(step -> IntStream.rangeClosed(step - reach, step + reach)
                        .allMatch(near -> envelope.levelDb(near) > envelope.loudDb() - 14))
                .map(step -> step * Envelope.STEP_MS)
                .toArray();
        return slice(whole, loudMs[0], loudMs[loudMs.length - 1]);
    }

    /** Beyond the end there is silence. */
    static Pcm slice(Pcm pcm, int fromMs, int toMs) {
        int perMs = pcm.sampleRateHz() / 1000;
        return new Pcm(pcm.sampleRateHz(), Arrays.copyOfRange(pcm.samples(), fromMs * perMs, toMs * perMs));
    }

    static Pcm silence(int sampleRateHz, int ms) {
        return new Pcm(sampleRateHz, new short[sampleRateHz / 1000 * ms]);
    }

    static Pcm join(Pcm first, Pcm second) {
        short[] both = Arrays.copyOf(first.samples(), first.samples().length + second.samples().length);
        System.arraycopy(second.samples(), 0, both, first.samples().length, second.samples().length);
        return new Pcm(first.sampleRateHz(), both);
    }

    static Pcm without(Pcm pcm, int fromMs, int toMs) {
        return join(slice(pcm, 0, fromMs), slice(pcm, toMs, lengthMs(pcm)));
    }

    static int lengthMs(Pcm pcm) {
        return pcm.samples().length / (pcm.sampleRateHz() / 1000);
    }

    /** Encoded and decoded. */
    static Pcm through(Codec codec, Pcm pcm, Vocoders vocoders) {
        Speech speech = new Speech(pcm, vocoders);
        return speech.decode(codec, speech.encode(codec));
    }

    /** The sender of each MDC-1200 burst. */
    static List<String> sendersIn(Pcm recording) {
        return burstsIn(recording).stream()
                .map(burst -> String.valueOf(((Mdc) burst.signal()).sender()))
                .toList();
    }

    static Pcm withoutBursts(Pcm recording) {
        short[] samples = recording.samples().clone();
        for (Heard burst : burstsIn(recording)) {
            Arrays.fill(samples, (int) burst.began(), (int) burst.ended(), (short) 0);
        }
        return new Pcm(recording.sampleRateHz(), samples);
    }

    private static List<Heard> burstsIn(Pcm recording) {
        List<Heard> bursts = new ArrayList<>();
        Detectors.builder().mdc().build().feed(recording.samples(), 0, recording.samples().length, bursts::add);
        return bursts;
    }
}
