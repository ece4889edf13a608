package io.crosspatch.transcoding.codec;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/** A vocoder for every codec. Loading is slow and done once; any thread may then open streams, which is cheap. */
public final class Vocoders {
    private static final int MOST_PAUSE_SEARCHES = 24;

    private final Map<Codec, Engine> engines;
    private final AtomicInteger open = new AtomicInteger();

    private final Semaphore pauseSearches = new Semaphore(MOST_PAUSE_SEARCHES);

    private Vocoders(Map<Codec, Engine> engines) {
        this.engines = engines;
    }

    /** Throws {@link VocoderUnavailableException} if a library is missing. */
    public static Vocoders builtIn() {
        return load(Map.of());
    }

    /**
     * Uses the given libraries, which implement {@code crosspatch_vocoder.h}, and built-in vocoders for the rest.
     *
     * @throws VocoderUnavailableException if a library is missing or faulty
     */
    public static Vocoders load(Map<Codec, Path> licensedLibraries) {
        Map<Codec, Engine> engines = new EnumMap<>(Codec.class);
        for (Codec codec : Codec.VOCODERS) {
            Path library = licensedLibraries.get(codec);
            engines.put(codec, library == null ? tried(codec, builtInEngine(codec)) : licensedEngine(codec, library));
        }
        return new Vocoders(engines);
    }

    /** The frame to send when there is nothing to say. {@code index} counts the stream's frames from 0. */
    public static VoiceFrame silence(Codec codec, int index) {
        return Framing.silence(codec, index);
    }

    /** Encodes in the format's best mode. A frame that the vocoder fails on comes out as {@link VoiceFrame#LOST}. */
    public VoiceEncoder encoder(VoiceFormat format) {
        return format.codec() == Codec.LINEAR ? new Linear() : new NativeEncoder(engine(format.codec()), format, open);
    }

    /**
     * Permits to decode a pass-through that is behind, only to find its pauses. One stall puts every over behind, and to
     * decode them all would cause the next.
     */
    public Semaphore pauseSearches() {
        return pauseSearches;
    }

    public VoiceDecoder decoder(Codec codec) {
        return codec == Codec.LINEAR ? new Linear() : new NativeDecoder(engine(codec), codec, open);
    }

    /** How many encoders and decoders hold native memory now. */
    public int openStates() {
        return open.get();
    }

    private Engine engine(Codec codec) {
        return Objects.requireNonNull(engines.get(codec));
    }

    private static Engine licensedEngine(Codec codec, Path library) {
        try {
            return tried(codec, LibraryEngine.load(codec, library));
        } catch (VocoderUnavailableException e) {
            throw new VocoderUnavailableException(
                    library + " cannot serve as the " + codec.label() + " vocoder: " + e.getMessage(), e);
        }
    }

    /** Passes one frame through, so that faults and first-call costs come at start-up and not in the first over. */
    private static Engine tried(Codec codec, Engine engine) {
        try (VoiceEncoder encoder = new NativeEncoder(engine, new VoiceFormat(codec, 1, false), new AtomicInteger());
                VoiceDecoder decoder = new NativeDecoder(engine, codec, new AtomicInteger())) {
            short[] pcm = new short[codec.frameSamples()];
            VoiceFrame frame = encoder.encode(pcm);
            if (frame.kind() == VoiceFrame.Kind.LOST) {
                throw new VocoderUnavailableException("the " + codec.label() + " encoder gave no valid frame", null);
            }
            decoder.decode(frame, pcm);
        }
        return engine;
    }

    private static Engine builtInEngine(Codec codec) {
        return codec == Codec.AMR_WB ? DebianAmrWb.load() : LibraryEngine.builtIn(codec);
    }
}
