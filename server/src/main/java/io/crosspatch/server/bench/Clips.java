package io.crosspatch.server.bench;

import io.crosspatch.analog.wire.G711;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.audio.HighPass;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import io.crosspatch.transcoding.codec.VoiceEncoder;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** What the talkers say: excerpts of one recording, from 3 to 8 s long, encoded once for each technology. */
final class Clips {
    static final int COUNT = 6;

    private static final int RATE_HZ = Codec.AMR_WB.sampleRateHz();
    /** Whole packets of every bearer. */
    private static final int SHORTEST_MS = 3_000;

    private static final int LONGER_MS = 1_020;
    /** About -66 dBov, as from a microphone. With it no two frames are alike, so each can be told when it is heard. */
    private static final double NOISE = 16;

    private final Vocoders vocoders;
    private final List<Pcm> originals;
    private final Map<Kind, List<List<VoiceFrame>>> encoded = new EnumMap<>(Kind.class);

    Clips(Pcm speech, Vocoders vocoders) {
        short[] samples = speech.resampledTo(RATE_HZ).samples();
        this.vocoders = vocoders;
        this.originals = IntStream.range(0, COUNT)
                .mapToObj(clip -> excerpt(samples, clip))
                .toList();
    }

    static int lengthMs(int clip) {
        return SHORTEST_MS + clip * LONGER_MS;
    }

    Pcm original(int clip) {
        return originals.get(clip);
    }

    List<VoiceFrame> frames(Kind kind, int clip) {
        return encoded.computeIfAbsent(
                        kind,
                        first ->
                                originals.stream().map(pcm -> encode(kind, pcm)).toList())
                .get(clip);
    }

    Pcm decode(Kind kind, List<VoiceFrame> frames) {
        short[] frame = new short[kind.codec().frameSamples()];
        short[] samples = new short[frames.size() * frame.length];
        try (VoiceDecoder decoder = vocoders.decoder(kind.codec())) {
            for (int i = 0; i < frames.size(); i++) {
                decoder.decode(frames.get(i), frame);
                System.arraycopy(frame, 0, samples, i * frame.length, frame.length);
            }
        }
        return new Pcm(kind.codec().sampleRateHz(), samples);
    }

    /** The frame as it is after its bearer: a station's link is G.711, and the others change nothing. */
    static VoiceFrame carried(Kind kind, VoiceFrame frame) {
        short[] samples = new short[LinearFrames.SAMPLES];
        if (kind != Kind.ANALOG || !LinearFrames.read(frame, samples)) {
            return frame;
        }
        return LinearFrames.of(G711.MU_LAW.decode(G711.MU_LAW.encode(samples)));
    }

    private List<VoiceFrame> encode(Kind kind, Pcm pcm) {
        short[] samples = pcm.resampledTo(kind.codec().sampleRateHz()).samples().clone();
        HighPass.before(kind.codec()).apply(samples, samples.length);
        int size = kind.codec().frameSamples();
        try (VoiceEncoder encoder = vocoders.encoder(kind.format)) {
            return IntStream.range(0, samples.length / size)
                    .mapToObj(i -> carried(kind, encoder.encode(Arrays.copyOfRange(samples, i * size, (i + 1) * size))))
                    .toList();
        }
    }

    /** A quarter of full scale at the peak, which no limiter on the way touches. A short recording is repeated. */
    private static Pcm excerpt(short[] speech, int clip) {
        int peak = IntStream.range(0, speech.length)
                .map(n -> Math.abs(speech[n]))
                .max()
                .orElseThrow();
        int from = (int) ((long) speech.length * clip / COUNT);
        Random noise = new Random(clip);
        short[] samples = new short[lengthMs(clip) * RATE_HZ / 1000];
        for (int n = 0; n < samples.length; n++) {
            samples[n] = (short) (speech[(from + n) % speech.length] * 8_192.0 / peak + NOISE * noise.nextGaussian());
        }
        return new Pcm(RATE_HZ, samples);
    }
}
