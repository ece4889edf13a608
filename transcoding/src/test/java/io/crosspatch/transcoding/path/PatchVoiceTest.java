package io.crosspatch.transcoding.path;

import static io.crosspatch.transcoding.path.Scripts.encode;
import static io.crosspatch.transcoding.path.Scripts.peak;
import static io.crosspatch.transcoding.path.Scripts.tone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.testing.SimulatedClock;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The voice path with real vocoders, on a simulated clock. */
class PatchVoiceTest {
    private static final Vocoders VOCODERS = Vocoders.builtIn();
    private static final VoiceFormat AMR_WB = new VoiceFormat(Codec.AMR_WB, 0x1ff, false);
    private static final VoiceFormat AMR_WB_1265 = new VoiceFormat(Codec.AMR_WB, 0b100, false);
    private static final OverId OVER = new OverId(new LegId(new SystemId("test", "test"), "group"), 1);
    private static final long HOLD_MS = 4_000;

    private final SimulatedClock clock = new SimulatedClock();
    private final Vocoders vocoders = Vocoders.builtIn();
    private final PatchVoice voice = new PatchVoice(vocoders, clock, HOLD_MS);

    @Test
    void likeCodecsPassBitForBitAsTheyArrive() {
        List<VoiceFrame> said = encode(VoiceFormat.IMBE, "V".repeat(10) + ".".repeat(30) + "V".repeat(10));
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear ear = listen(VoiceFormat.IMBE, true);
        say(input, said, 1);
        voice.end(OVER);
        assertThat(ear.frames).isEqualTo(said);
        assertThat(ear.timesMs)
                .isEqualTo(IntStream.range(0, 50).mapToObj(i -> 20L * i).toList());
        assertThat(ear.finished).isTrue();
    }

    @Test
    void ciphertextThatWasHeldIsNeverShortenedFilledOrMixedWithClearVoice() {
        PatchVoice sealed = new PatchVoice(VOCODERS, clock, HOLD_MS, true);
        List<VoiceFrame> said = IntStream.range(0, 60)
                .mapToObj(i -> VoiceFrame.sealed(new byte[] {(byte) i}))
                .toList();
        VoicePath.Input input = sealed.open(OVER, Codec.IMBE);
        say(input, said.subList(0, 40), 1);
        Ear ear = new Ear(clock, VoiceFormat.IMBE);
        sealed.play(OVER, ear, true);
        say(input, encode(VoiceFormat.IMBE, "VV"), 1);
        clock.advance(2_000);
        say(input, said.subList(40, 60), 1);
        sealed.end(OVER);
        assertThat(ear.frames).isEqualTo(said);
        assertThatThrownBy(() -> sealed.play(OVER, new Ear(clock, AMR_WB), true))
                .hasMessageContaining("cannot be turned into");
    }

    @Test
    void ciphertextNeverEntersAClearPath() {
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear ear = listen(AMR_WB, true);
        say(input, List.of(VoiceFrame.sealed(new byte[11])), 1);
        voice.end(OVER);
        assertThat(ear.frames).isEmpty();
    }

    @Test
    void listenersOfOneFormatShareEachEncodedFrame() {
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear first = listen(AMR_WB, true);
        say(input, encode(VoiceFormat.IMBE, "VVVVV"), 1);
        Ear second = listen(AMR_WB, true);
        voice.end(OVER);
        clock.advance(200);
        assertThat(second.frames).hasSizeGreaterThan(5).isEqualTo(first.frames);
        assertThat(vocoders.openStates()).as("one decoder and one encoder").isEqualTo(2);
    }

    @Test
    void whenEveryPassThroughIsBehindOnlySomeAreDecodedToFindTheirPauses() {
        int permits = vocoders.pauseSearches().availablePermits();
        List<VoiceFrame> said = encode(VoiceFormat.IMBE, "V".repeat(20));
        List<OverId> overs = IntStream.range(0, 100)
                .mapToObj(number -> new OverId(OVER.leg(), number))
                .toList();
        List<Ear> ears = new ArrayList<>();
        for (OverId over : overs) {
            said.forEach(voice.open(over, Codec.IMBE)::accept);
            Ear ear = new Ear(clock, VoiceFormat.IMBE);
            voice.play(over, ear, true);
            ears.add(ear);
        }
        clock.advance(100);
        assertThat(vocoders.openStates()).isEqualTo(permits);

        overs.forEach(voice::end);
        clock.advance(400);
        assertThat(ears).allSatisfy(ear -> assertThat(ear.frames).isEqualTo(said));
        assertThat(vocoders.pauseSearches().availablePermits()).isEqualTo(permits);
    }

    @Test
    void aModeThatTheListenerCannotTakeIsEncodedAgain() {
        VoicePath.Input input = voice.open(OVER, Codec.AMR_WB);
        Ear ear = listen(AMR_WB_1265, true);
        say(input, encode(AMR_WB, "VVVVV"), 1);
        assertThat(ear.frames).hasSize(5).allMatch(frame -> frame.mode() == 2);
    }

    @Test
    void speechThatStopsInMidWordIsFlushedToItsLastFrame() {
        for (VoiceFormat[] path : new VoiceFormat[][] {{AMR_WB, VoiceFormat.IMBE}, {VoiceFormat.IMBE, AMR_WB}}) {
            List<VoiceFrame> said = encode(path[0], "V".repeat(20));
            VoicePath.Input input = voice.open(OVER, path[0].codec());
            Ear ear = listen(path[1], true);
            say(input, said, 1);
            voice.end(OVER);
            clock.advance(100);
            assertThat(loudFrames(path[1].codec(), ear.frames))
                    .isGreaterThanOrEqualTo(loudFrames(path[0].codec(), said));
            assertThat(levels(path[1].codec(), ear.frames)).last().matches(level -> level < 1_000, "has died away");
            voice.discard(OVER);
        }
    }

    @Test
    void clippedStartIsAllHeardAtRealTimePaceAndTheDelayDrainsInPauses() {
        String word = "V".repeat(25);
        List<VoiceFrame> said = encode(VoiceFormat.IMBE, (word + ".".repeat(30)).repeat(4) + word);
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        say(input, said.subList(0, 40), 1);
        Ear ear = listen(VoiceFormat.IMBE, true);
        say(input, said.subList(40, said.size()), 1);

        List<Integer> levels = levels(Codec.IMBE, said);
        List<VoiceFrame> audible = IntStream.range(0, said.size())
                .filter(i -> levels.get(i) > 100)
                .mapToObj(said::get)
                .toList();
        assertThat(ear.frames).containsSubsequence(audible);
        assertThat(ear.timesMs.get(0)).isEqualTo(800);
        for (int i = 3; i < ear.timesMs.size(); i++) {
            assertThat(ear.timesMs.get(i) - ear.timesMs.get(0)).isGreaterThanOrEqualTo(20L * i - 40);
        }
        long lastSaidMs = 20L * (said.size() - 1);
        assertThat(ear.timesMs).last().isEqualTo(lastSaidMs);
    }

    @Test
    void aGapWithinAWordIsNeverShortened() {
        List<VoiceFrame> said = encode(VoiceFormat.IMBE, ("V".repeat(8) + ".".repeat(7)).repeat(6));
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        say(input, said, 1);
        voice.end(OVER);
        Ear ear = listen(VoiceFormat.IMBE, true);
        clock.advance(3_000);
        assertThat(ear.frames).isEqualTo(said);
    }

    @Test
    void choppedOverIsPacedWithNoHoleInIt() {
        List<VoiceFrame> said = encode(VoiceFormat.IMBE, ("V".repeat(50) + ".".repeat(30)).repeat(10));
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear ear = listen(VoiceFormat.IMBE, true);
        say(input, said, 20);
        voice.end(OVER);
        assertThat(said).as("nothing was filled in").containsSubsequence(ear.frames);
        assertThat(ear.longestGapMs()).isLessThanOrEqualTo(100);
        assertThat(ear.frames.size()).isGreaterThan(said.size() * 9 / 10);
    }

    @Test
    void aTalkersSilenceIsFilledSoThatARadioSystemKeepsTheOverUp() {
        VoicePath.Input input = voice.open(OVER, Codec.AMR_WB);
        Ear ear = listen(VoiceFormat.IMBE, true);
        clock.advance(1_000);
        say(input, encode(AMR_WB, "VVVVV"), 1);
        assertThat(ear.timesMs.get(0)).isLessThan(200);
        assertThat(ear.longestGapMs()).isEqualTo(20);
        assertThat(ear.timesMs).last().isEqualTo(1_080L);
    }

    @Test
    void afterTheHoldTimeAListenerJoinsLive() {
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        say(input, encode(VoiceFormat.IMBE, "V".repeat(201)), 1);
        Ear ear = new Ear(clock, AMR_WB);
        assertThat(voice.play(OVER, ear, true).isFromStart()).isFalse();
        say(input, encode(VoiceFormat.IMBE, "VVV"), 1);
        assertThat(ear.frames).hasSize(3);
    }

    @Test
    void aFloodIsBoundedByTheHoldTime() {
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear ear = listen(VoiceFormat.IMBE, true);
        VoiceFrame frame = encode(VoiceFormat.IMBE, "VV").get(1);
        IntStream.range(0, 10_000).forEach(i -> input.accept(frame));
        voice.end(OVER);
        clock.advance(HOLD_MS + 1_100);
        assertThat(ear.finished).isTrue();
    }

    @Test
    void anOverWithNoAudioFinishesWithNone() {
        voice.open(OVER, Codec.AMR_WB);
        voice.end(OVER);
        Ear ear = listen(VoiceFormat.IMBE, true);
        clock.advance(0);
        assertThat(ear.frames).isEmpty();
        assertThat(ear.finished).isTrue();
    }

    @Test
    void aStoppedOrDiscardedOverLeavesNoTimerAndSendsNothingMore() {
        VoicePath.Input input = voice.open(OVER, Codec.IMBE);
        Ear ear = listen(VoiceFormat.IMBE, true);
        voice.discard(OVER);
        say(input, encode(VoiceFormat.IMBE, "VV"), 1);
        assertThat(ear.frames).isEmpty();
        assertThat(clock.isIdle()).isTrue();
    }

    @Test
    void crackleIsPreventedByALimiterAndAQuietLegIsRaisedByItsGain() {
        short[] quiet = tone(8_000, 0, 160, 2_000);
        new Level(6, 8_000).apply(quiet);
        assertThat(peak(quiet)).isBetween(peak(tone(8_000, 0, 160, 3_950)), peak(tone(8_000, 0, 160, 4_050)));

        short[] original = tone(8_000, 0, 1_600, 32_000);
        short[] loud = original.clone();
        new Level(12, 8_000).apply(loud);
        for (int i = 800; i < loud.length; i++) {
            // Still the same waveform: scaled, and neither clipped nor wrapped.
            assertThat(Math.abs(loud[i] - original[i] * 29_000.0 / peak(original)))
                    .isLessThan(2_000);
        }
    }

    private Ear listen(VoiceFormat format, boolean fromStart) {
        Ear ear = new Ear(clock, format);
        voice.play(OVER, ear, fromStart);
        return ear;
    }

    private void say(VoicePath.Input input, List<VoiceFrame> frames, int framesPerBurst) {
        for (int i = 0; i < frames.size(); i += framesPerBurst) {
            frames.subList(i, Math.min(frames.size(), i + framesPerBurst)).forEach(input::accept);
            clock.advance(20L * framesPerBurst);
        }
    }

    private static List<Integer> levels(Codec codec, List<VoiceFrame> frames) {
        short[] pcm = new short[codec.frameSamples()];
        List<Integer> levels = new ArrayList<>();
        try (VoiceDecoder decoder = VOCODERS.decoder(codec)) {
            for (VoiceFrame frame : frames) {
                decoder.decode(frame, pcm);
                levels.add(peak(Arrays.copyOfRange(pcm, pcm.length / 2, pcm.length)));
            }
        }
        return levels;
    }

    private static long loudFrames(Codec codec, List<VoiceFrame> frames) {
        return levels(codec, frames).stream().filter(level -> level > 2_000).count();
    }
}
