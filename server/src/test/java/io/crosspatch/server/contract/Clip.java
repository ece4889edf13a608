package io.crosspatch.server.contract;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbParameters;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.codec.Recordings;
import io.crosspatch.transcoding.codec.Vocoders;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Speech, as a phone or a radio would encode it. */
final class Clip {
    static final Vocoders VOCODERS = Vocoders.builtIn();
    static final VoiceFormat AMR_WB = new VoiceFormat(Codec.AMR_WB, AmrWbParameters.ALL_MODES, false);

    private static final int RATE_HZ = 16_000;
    private static final short[] SENTENCE = sentence();

    /** 0.8 s with no pause, which starts and stops in mid-word. */
    static final Clip WORDS = new Clip(part(20, 820));
    /** Other words, for a second talker. */
    static final Clip REPLY = new Clip(part(1_240, 2_040));
    /** For a talker who keeps the button down until told to let go. */
    static final Clip ENDLESS = lasting(30_000);

    private final Pcm pcm;
    private final Map<VoiceFormat, List<VoiceFrame>> encoded = new ConcurrentHashMap<>();

    private Clip(short[] samples) {
        this.pcm = new Pcm(RATE_HZ, samples);
    }

    /** Speech with no pause in it. */
    static Clip lasting(int ms) {
        short[] loop = withPause(0).pcm.samples();
        short[] samples = new short[ms * RATE_HZ / 1000];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = loop[i % loop.length];
        }
        return new Clip(samples);
    }

    static Clip withPause(int pauseMs) {
        short[] first = WORDS.pcm.samples();
        short[] second = REPLY.pcm.samples();
        short[] all = Arrays.copyOf(first, first.length + pauseMs * RATE_HZ / 1000 + second.length);
        System.arraycopy(second, 0, all, all.length - second.length, second.length);
        return new Clip(all);
    }

    Clip after(int silenceMs) {
        short[] all = new short[silenceMs * RATE_HZ / 1000 + pcm.samples().length];
        System.arraycopy(pcm.samples(), 0, all, silenceMs * RATE_HZ / 1000, pcm.samples().length);
        return new Clip(all);
    }

    Clip atFullScale() {
        short[] samples = pcm.samples().clone();
        int peak = IntStream.range(0, samples.length)
                .map(i -> Math.abs(samples[i]))
                .max()
                .orElseThrow();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (short) (samples[i] * Short.MAX_VALUE / peak);
        }
        return new Clip(samples);
    }

    List<VoiceFrame> frames(Codec codec) {
        return frames(formatOf(codec));
    }

    static VoiceFormat formatOf(Codec codec) {
        return switch (codec) {
            case AMR_WB -> AMR_WB;
            case IMBE -> VoiceFormat.IMBE;
            case TETRA -> VoiceFormat.TETRA;
            case LINEAR -> VoiceFormat.LINEAR;
        };
    }

    List<VoiceFrame> frames(VoiceFormat format) {
        return encoded.computeIfAbsent(format, this::encode);
    }

    /** TETRA's frames fill whole slots. */
    private List<VoiceFrame> encode(VoiceFormat format) {
        List<VoiceFrame> frames = Recordings.encode(VOCODERS, format, pcm);
        return format.codec() == Codec.TETRA ? frames.subList(0, frames.size() / 2 * 2) : frames;
    }

    private static short[] part(int fromMs, int toMs) {
        return Arrays.copyOfRange(SENTENCE, fromMs * RATE_HZ / 1000, toMs * RATE_HZ / 1000);
    }

    private static short[] sentence() {
        try (InputStream in = Clip.class.getResourceAsStream("/demo/speech.wav")) {
            return Wav.read(in).resampledTo(RATE_HZ).samples();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
