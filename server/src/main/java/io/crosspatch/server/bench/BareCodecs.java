package io.crosspatch.server.bench;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import io.crosspatch.transcoding.codec.VoiceEncoder;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What the vocoders alone cost: the same calls as the gateway makes, in a tight loop with nothing between them. */
final class BareCodecs {
    private static final int ROUNDS = 3;

    private final Clips clips;
    private final Vocoders vocoders;
    private final Map<Kind, Double> decoding = new EnumMap<>(Kind.class);
    private final Map<Kind, Double> encoding = new EnumMap<>(Kind.class);

    BareCodecs(Clips clips, Vocoders vocoders) {
        this.clips = clips;
        this.vocoders = vocoders;
    }

    /** Of one core, for one stream. */
    double percent(Direction direction) {
        return direction.isTranscoded()
                ? decoding.computeIfAbsent(direction.from(), this::decodingPercent)
                        + encoding.computeIfAbsent(direction.to(), this::encodingPercent)
                : 0;
    }

    private double decodingPercent(Kind kind) {
        List<VoiceFrame> frames = clips.frames(kind, Clips.COUNT - 1);
        short[] samples = new short[kind.codec().frameSamples()];
        try (VoiceDecoder decoder = vocoders.decoder(kind.codec())) {
            return percent(() -> frames.forEach(frame -> decoder.decode(frame, samples)));
        }
    }

    private double encodingPercent(Kind kind) {
        short[] samples = clips.original(Clips.COUNT - 1)
                .resampledTo(kind.codec().sampleRateHz())
                .samples();
        int size = kind.codec().frameSamples();
        List<short[]> frames = IntStream.range(0, samples.length / size)
                .mapToObj(i -> Arrays.copyOfRange(samples, i * size, (i + 1) * size))
                .toList();
        try (VoiceEncoder encoder = vocoders.encoder(kind.format)) {
            return percent(() -> frames.forEach(encoder::encode));
        }
    }

    /** The best of a few rounds, in this thread's own CPU time. */
    private static double percent(Runnable wholeClip) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long leastNs = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            long startNs = threads.getCurrentThreadCpuTime();
            wholeClip.run();
            leastNs = Math.min(leastNs, threads.getCurrentThreadCpuTime() - startNs);
        }
        return 100 * leastNs / 1e6 / Clips.lengthMs(Clips.COUNT - 1);
    }
}
