package io.crosspatch.server.demo;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbParameters;
import io.crosspatch.transcoding.audio.HighPass;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import io.crosspatch.transcoding.codec.VoiceEncoder;
import io.crosspatch.transcoding.quality.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the demo's talkers say, and the vocoders in their phones and radios. */
public final class Speech {
    private static final int SHORTEST_MS = 500;
    private static final int LONGEST_MS = 60_000;
    private static final double QUIETEST_DB = -50;
    private static final int WIDEBAND_HZ = Codec.AMR_WB.sampleRateHz();
    private static final int PHRASE_MS = 1_500;
    private static final int BREATH_MS = 140;
    /** Longer than any wait of a script, and shorter than the demo's talk limit. */
    private static final int REPEATED_MS = 25_000;

    private final Pcm pcm;
    private final Vocoders vocoders;
    private final Map<Codec, List<VoiceFrame>> encoded = new EnumMap<>(Codec.class);
    private @Nullable Speech phrase;
    private @Nullable Speech repeated;

    Speech(Pcm pcm, Vocoders vocoders) {
        this.pcm = pcm;
        this.vocoders = vocoders;
    }

    /** A dispatcher's line, spoken by a synthesiser. */
    public static Speech shipped() throws IOException {
        return shipped("speech.wav", Vocoders.builtIn());
    }

    /** Another shipped recording, for the same vocoders. */
    Speech another(String resource) throws IOException {
        return shipped(resource, vocoders);
    }

    private static Speech shipped(String resource, Vocoders vocoders) throws IOException {
        try (InputStream in = Objects.requireNonNull(Speech.class.getResourceAsStream("/demo/" + resource))) {
            return new Speech(Wav.read(in), vocoders);
        }
    }

    /** Throws, with the cause in the message, if the file is not a WAV that the demo can measure. */
    public static Speech read(Path file) throws IOException {
        Pcm pcm = Wav.read(file);
        long lengthMs = lengthMs(pcm);
        if (lengthMs < SHORTEST_MS || lengthMs > LONGEST_MS) {
            throw new IOException(String.format(
                    Locale.ROOT,
                    "it lasts %.2f s, which is too %s; give 0.5 to 60 s of speech",
                    lengthMs / 1000.0,
                    lengthMs < SHORTEST_MS ? "short to measure" : "long for one over"));
        }
        if (new Envelope(pcm).loudDb() < QUIETEST_DB) {
            throw new IOException("it is silent, or too quiet to measure; speech at about -26 dBov suits the vocoders");
        }
        return new Speech(pcm.resampledTo(WIDEBAND_HZ), Vocoders.builtIn());
    }

    public Pcm pcm() {
        return pcm;
    }

    long lengthMs() {
        return lengthMs(pcm);
    }

    /** At most this much, from where the speech begins. */
    Speech excerpt(int lengthMs) {
        int fromMs = new Envelope(pcm).speechSteps()[0] * Envelope.STEP_MS;
        return new Speech(slice(pcm, fromMs, fromMs + lengthMs), vocoders);
    }

    Speech afterSilence(int silenceMs) {
        return silenceMs == 0 ? this : new Speech(join(slice(pcm, 0, 0), silenceMs, pcm), vocoders);
    }

    /** Enough for a short over. */
    Speech phrase() {
        if (phrase == null) {
            phrase = excerpt(PHRASE_MS);
        }
        return phrase;
    }

    /** The phrase again and again, for a talker who goes on until the script has seen what it waits for. */
    Speech repeated() {
        if (repeated == null) {
            Pcm all = phrase().pcm;
            while (lengthMs(all) < REPEATED_MS) {
                all = join(all, BREATH_MS, phrase().pcm);
            }
            repeated = new Speech(all, vocoders);
        }
        return repeated;
    }

    /** From one start of the phrase to the next, in {@link #repeated}. */
    long repeatMs() {
        return phrase().lengthMs() + BREATH_MS;
    }

    /** From the first sample, with nothing added but the encoder's own flush. */
    List<VoiceFrame> encode(Codec codec) {
        return encoded.computeIfAbsent(codec, this::encodeAfresh);
    }

    private List<VoiceFrame> encodeAfresh(Codec codec) {
        short[] samples = filteredFor(codec, pcm).samples();
        int size = codec.frameSamples();
        VoiceFormat format = switch (codec) {
            case AMR_WB -> new VoiceFormat(codec, AmrWbParameters.ALL_MODES, false);
            case IMBE -> VoiceFormat.IMBE;
            case TETRA -> VoiceFormat.TETRA;
            case LINEAR -> VoiceFormat.LINEAR;
        };
        try (VoiceEncoder encoder = vocoders.encoder(format)) {
            int count = (samples.length + size - 1) / size + encoder.flushFrames();
            short[] padded = Arrays.copyOf(samples, count * size);
            return IntStream.range(0, count)
                    .mapToObj(i -> encoder.encode(Arrays.copyOfRange(padded, i * size, (i + 1) * size)))
                    .toList();
        }
    }

    Pcm decode(Codec codec, List<VoiceFrame> frames) {
        short[] frame = new short[codec.frameSamples()];
        short[] samples = new short[frames.size() * frame.length];
        try (VoiceDecoder decoder = vocoders.decoder(codec)) {
            for (int i = 0; i < frames.size(); i++) {
                decoder.decode(frames.get(i), frame);
                System.arraycopy(frame, 0, samples, i * frame.length, frame.length);
            }
        }
        return new Pcm(codec.sampleRateHz(), samples);
    }

    /** What the filter before that codec's encoder lets through, at the codec's rate. */
    static Pcm filteredFor(Codec codec, Pcm pcm) {
        short[] samples = pcm.resampledTo(codec.sampleRateHz()).samples().clone();
        HighPass.before(codec).apply(samples, samples.length);
        return new Pcm(codec.sampleRateHz(), samples);
    }

    /** As much of that span as there is. */
    static Pcm slice(Pcm pcm, long fromMs, long toMs) {
        int perMs = pcm.sampleRateHz() / 1000;
        int to = (int) Math.max(0, Math.min(pcm.samples().length, toMs * perMs));
        int from = (int) Math.max(0, Math.min(to, fromMs * perMs));
        return new Pcm(pcm.sampleRateHz(), Arrays.copyOfRange(pcm.samples(), from, to));
    }

    /** One after the other with a pause between, at the higher of their rates. */
    static Pcm join(Pcm first, int pauseMs, Pcm second) {
        int hz = Math.max(first.sampleRateHz(), second.sampleRateHz());
        short[] head = first.resampledTo(hz).samples();
        short[] tail = second.resampledTo(hz).samples();
        short[] both = Arrays.copyOf(head, head.length + pauseMs * hz / 1000 + tail.length);
        System.arraycopy(tail, 0, both, both.length - tail.length, tail.length);
        return new Pcm(hz, both);
    }

    static long lengthMs(Pcm pcm) {
        return pcm.samples().length * 1000L / pcm.sampleRateHz();
    }
}
