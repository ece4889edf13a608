package io.crosspatch.transcoding.path;

import static io.crosspatch.transcoding.path.Scripts.encode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.testing.SimulatedClock;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the voice path tells the records, on a simulated clock. */
class OverLogTest {
    private static final Vocoders VOCODERS = Vocoders.builtIn();
    private static final LegId LEG = new LegId(new SystemId("test", "test"), "listeners");
    private static final OverId OVER = new OverId(new LegId(LEG.system(), "talkers"), 1);

    private final SimulatedClock clock = new SimulatedClock();
    private final List<Notice> notices = new ArrayList<>();
    private final PatchVoice voice =
            new PatchVoice(VOCODERS, clock, 4_000, false, new PatchVoice.Witness(notices::add, () -> true));
    private final VoicePath.Input input = voice.open(OVER, Codec.LINEAR);

    @Test
    void aFrameThatWaitsForItsSecondHalfIsDelayedAndAFlushIsNoGain() {
        play(VoiceFormat.TETRA, true);
        say("V".repeat(31));
        Notice.Passage passage = finish();
        assertThat(passage.meanDelayMs()).isEqualTo(20);
        assertThat(passage.lostMs()).isZero();
    }

    @Test
    void heldAudioIsDelayedAndAShortenedPauseIsNoLoss() {
        say("V".repeat(15));
        play(VoiceFormat.LINEAR, true);
        say(".".repeat(40) + "V".repeat(45));
        Notice.Passage passage = finish();
        assertThat(passage.mostDelayMs()).isEqualTo(300);
        assertThat(passage.meanDelayMs()).isBetween(30L, 150L);
        assertThat(passage.lostMs()).isZero();
    }

    @Test
    void aMissedStartABreakAndAMissedEndAreAllLoss() {
        say("VVV");
        VoicePath.Playback first = play(VoiceFormat.LINEAR, false);
        say("VVVVV");
        first.stop();
        say("VV");
        VoicePath.Playback second = play(VoiceFormat.LINEAR, false);
        say("VVVVV");
        second.stop();
        say("V");
        assertThat(finish()).isEqualTo(new Notice.Passage(0, 0, 6 * 20));
    }

    @Test
    void anOverWithNoVoiceIsMeasuredOnNoLeg() {
        play(VoiceFormat.LINEAR, true);
        finish();

        assertThat(measured().legs()).isEmpty();
    }

    @Test
    void whatIsPlayedTwiceCountsOnce() {
        VoicePath.Playback first = play(VoiceFormat.LINEAR, true);
        say("VVVVV");
        first.stop();
        play(VoiceFormat.LINEAR, true);
        say("VVVVV");
        assertThat(finish().lostMs()).isZero();
    }

    @Test
    void aTapeComesInPiecesAndKeepsAGapButNotAStallThatWasCaughtUp() {
        say("V".repeat(260));
        assertThat(notices).hasSize(1);
        clock.advance(200);
        encode(VoiceFormat.LINEAR, "V".repeat(10)).forEach(input::accept);
        say("VV");
        clock.advance(1_000);
        input.accept(VoiceFrame.LOST);
        clock.advance(20);
        say("VV");
        voice.discard(OVER);

        List<Tape.Frame> frames = notices.stream()
                .filter(Notice.OverAudio.class::isInstance)
                .flatMap(audio -> Tape.read(((Notice.OverAudio) audio).tape()).stream())
                .toList();
        short[] samples = Replay.of(frames, Codec.LINEAR, VOCODERS, ms -> false).samples();
        assertThat(samples).hasSize((275 + 50) * 160);
        assertThat(Arrays.copyOfRange(samples, 272 * 160, 322 * 160)).containsOnly(0);
        assertThat(Scripts.peak(Arrays.copyOfRange(samples, 271 * 160, 272 * 160)))
                .isPositive();
        assertThat(measured().damagedMs()).isEqualTo(20);
        assertThatThrownBy(() -> Tape.read(new byte[3])).hasMessageContaining("ends inside a frame");
    }

    private VoicePath.Playback play(VoiceFormat format, boolean fromStart) {
        return voice.play(OVER, LEG, new Ear(clock, format), fromStart);
    }

    private void say(String script) {
        for (VoiceFrame frame : encode(VoiceFormat.LINEAR, script)) {
            clock.advance(0);
            input.accept(frame);
            clock.advance(20);
        }
    }

    private Notice.Passage finish() {
        voice.end(OVER);
        clock.advance(5_000);
        voice.discard(OVER);
        return measured().legs().get(LEG);
    }

    private Notice.OverMeasured measured() {
        return (Notice.OverMeasured) notices.get(notices.size() - 1);
    }
}
