package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.p25.wire.VoiceBlock;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transcoding.audio.HighPass;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.codec.Recordings;
import io.crosspatch.transcoding.codec.Resampler;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import io.crosspatch.transcoding.codec.VoiceEncoder;
import io.crosspatch.transcoding.quality.Stoi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Compares what a listener got with what the talker sent. Vocoders are deterministic, so every frame can be checked
 * against a direct transcoding. Timing may change only two things: silence fills a gap, and a pause is shortened.
 */
record Hearing(List<VoiceFrame> said, Codec saidIn, List<VoiceFrame> heard, VoiceFormat heardIn) {
    private static final int KEPT_PAUSE_MS = 160;
    private static final int TELLING_FRAMES = 3;
    private static final double PAUSE_DEPTH_DB = 12;
    private static final int LONGEST_CODEC_DELAY_MS = 40;

    /** For an over that has crossed to another technology, which is known by how it names the talker. */
    static Hearing of(List<VoiceFrame> said, Codec saidIn, HeardOver<?> over) {
        Codec heardIn = over.talker() instanceof Tsi
                ? Codec.TETRA
                : over.talker() instanceof UnitId || saidIn == Codec.AMR_WB ? Codec.IMBE : Codec.AMR_WB;
        return new Hearing(said, saidIn, over.voice(), Clip.formatOf(heardIn));
    }

    static void assertBitForBit(List<VoiceFrame> said, HeardOver<?> over) {
        List<VoiceFrame> voice = withoutFillers(over.voice());
        assertThat((voice.size() > said.size() && over.talker() instanceof Tsi ? withoutPadding(voice) : voice)
                        .stream().map(Hearing::hex))
                .containsExactlyElementsOf(said.stream().map(Hearing::hex).toList());
    }

    static boolean isFiller(VoiceFrame frame) {
        return Arrays.equals(frame.bytes(), Vocoders.silence(Codec.TETRA, 0).bytes())
                || Arrays.equals(frame.bytes(), VoiceBlock.silence(0))
                || Arrays.equals(frame.bytes(), VoiceBlock.silence(1));
    }

    /** Every frame came, in order, and then the encoder's flush. */
    void assertWhole() {
        List<VoiceFrame> restored = restored();
        assertThat(restored)
                .as("the frames, with the flush that holds the last word")
                .hasSizeGreaterThan(framesSaid());
        assertThat(restored.size() - framesSaid())
                .as("frames beyond those said")
                .isLessThan(5);
    }

    /** For an over that was joined late or is not over: what came has no gap. Returns how many frames came before it. */
    int assertUnbroken() {
        List<short[]> sound = new ArrayList<>();
        List<VoiceFrame> expected = transcode(sound);
        List<VoiceFrame> voice = withoutFillers(heard);
        int missed = placeOf(voice.subList(0, TELLING_FRAMES), expected);
        int kept = restored(expected, sound, missed, true).size();
        assertThat(missed + kept).as("frames up to the last heard").isLessThan(framesSaid() + 5);
        return missed;
    }

    /** Asserts that the part is an unbroken run of the whole, bit for bit, and returns where it starts. */
    static int placeOf(List<VoiceFrame> part, List<VoiceFrame> whole) {
        List<String> wanted = withoutFillers(part).stream().map(Hearing::hex).toList();
        assertThat(wanted).as("the frames heard").isNotEmpty();
        int place = Collections.indexOfSubList(whole.stream().map(Hearing::hex).toList(), wanted);
        assertThat(place)
                .as("where %d frames heard are among the %d said", wanted.size(), whole.size())
                .isNotNegative();
        return place;
    }

    /** Whole, and the same speech once decoded. */
    void assertIntelligible() {
        assertWhole();
        assertThat(intelligibility(restored())).as("STOI").isGreaterThan(0.8);
    }

    /** STOI against a direct decoding of what was said, for speech with no pause. */
    double intelligibility() {
        return intelligibility(withoutFillers(heard));
    }

    /** How much louder the speech has become. */
    double gainDb() {
        return energyDb(decode(heardIn.codec(), heard).resampledTo(8_000).samples())
                - energyDb(decode(saidIn, said).resampledTo(8_000).samples());
    }

    private double intelligibility(List<VoiceFrame> frames) {
        Pcm original = decode(saidIn, said).resampledTo(10_000);
        short[] copy = decode(heardIn.codec(), frames).resampledTo(10_000).samples();
        return IntStream.iterate(0, ms -> ms <= LONGEST_CODEC_DELAY_MS, ms -> ms + 8)
                .mapToDouble(ms -> Stoi.of(original, new Pcm(10_000, Arrays.copyOfRange(copy, 10 * ms, copy.length))))
                .max()
                .orElseThrow();
    }

    /** What was heard, with fillers taken out and pauses put back. */
    private List<VoiceFrame> restored() {
        List<short[]> sound = new ArrayList<>();
        return restored(transcode(sound), sound, 0, false);
    }

    private List<VoiceFrame> restored(List<VoiceFrame> expected, List<short[]> sound, int first, boolean mayStopShort) {
        int[] quietMs = quietMs(sound);
        List<VoiceFrame> voice = withoutFillers(heard);
        List<VoiceFrame> restored = new ArrayList<>();
        int next = 0;

        for (int i = first; i < expected.size() && !(mayStopShort && next == voice.size()); i++) {
            VoiceFrame wanted = expected.get(i);

            if (next < voice.size() && hex(voice.get(next)).equals(hex(wanted))) {
                restored.add(voice.get(next++));
            } else if (quietMs[((i + 1) * heardIn.codec().frameMs() - 1) / saidIn.frameMs()] > KEPT_PAUSE_MS
                    || isFiller(wanted)
                    || AmrWbPayload.isNoData(wanted)) {
                restored.add(wanted);
            } else {
                throw new AssertionError(
                        "frame " + i + " of " + said.size() + " is missing or wrong; " + voice.size() + " were heard");
            }
        }
        restored.addAll(voice.subList(next, voice.size()));
        return restored;
    }

    /** For each frame said, how long it has been quiet by its end. */
    private int[] quietMs(List<short[]> sound) {
        double loudDb = sound.stream().mapToDouble(Hearing::energyDb).max().orElseThrow();
        int[] quietMs = new int[sound.size()];
        int runMs = 0;
        for (int i = 0; i < quietMs.length; i++) {
            runMs = energyDb(sound.get(i)) < loudDb - PAUSE_DEPTH_DB ? runMs + saidIn.frameMs() : 0;
            quietMs[i] = runMs;
        }
        return quietMs;
    }

    /** How many of the listener's frames the speech fills. */
    private int framesSaid() {
        return said.size() * saidIn.frameMs() / heardIn.codec().frameMs();
    }

    /** An odd frame at the end of a TETRA over is sent twice, to fill its slot. */
    private static List<VoiceFrame> withoutPadding(List<VoiceFrame> frames) {
        int last = frames.size() - 1;
        boolean padded = last > 0 && hex(frames.get(last)).equals(hex(frames.get(last - 1)));
        return padded ? frames.subList(0, last) : frames;
    }

    private static List<VoiceFrame> withoutFillers(List<VoiceFrame> frames) {
        return frames.stream().filter(frame -> !isFiller(frame)).toList();
    }

    private List<VoiceFrame> transcode(List<short[]> sound) {
        Resampler resampler =
                Resampler.between(saidIn.sampleRateHz(), heardIn.codec().sampleRateHz());
        HighPass highPass = HighPass.before(heardIn.codec());
        int size = heardIn.codec().frameSamples();
        short[] stream =
                new short[said.size() * saidIn.frameMs() * heardIn.codec().sampleRateHz() / 1000];
        List<VoiceFrame> frames = new ArrayList<>();
        try (VoiceDecoder decoder = Clip.VOCODERS.decoder(saidIn);
                VoiceEncoder encoder = Clip.VOCODERS.encoder(heardIn)) {
            for (VoiceFrame frame : said) {
                short[] pcm = new short[saidIn.frameSamples()];
                short[] resampled = new short[stream.length / said.size()];
                decoder.decode(frame, pcm);
                resampler.process(pcm, pcm.length, resampled);
                highPass.apply(resampled, resampled.length);
                System.arraycopy(resampled, 0, stream, sound.size() * resampled.length, resampled.length);
                sound.add(pcm);
            }
            for (int at = 0; at + size <= stream.length; at += size) {
                frames.add(encoder.encode(Arrays.copyOfRange(stream, at, at + size)));
            }
        }
        return frames;
    }

    private static Pcm decode(Codec codec, List<VoiceFrame> frames) {
        return Recordings.decode(Clip.VOCODERS, codec, frames);
    }

    private static double energyDb(short[] pcm) {
        return 10
                * Math.log10(1
                        + IntStream.range(0, pcm.length)
                                .mapToDouble(i -> pcm[i] * pcm[i])
                                .sum());
    }

    private static String hex(VoiceFrame frame) {
        return HexFormat.of().formatHex(frame.bytes());
    }
}
