package io.crosspatch.server.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.server.demo.Speech;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.path.Rendition;
import io.crosspatch.transcoding.quality.Envelope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmark's instruments, on overs whose faults are known. */
class MeasuringTest {
    private static final long MS = 1_000_000;
    private static final Vocoders VOCODERS = Vocoders.builtIn();
    private static Clips clips;
    private static Course toP25;

    @TempDir
    Path folder;

    @BeforeAll
    static void encode() throws IOException {
        clips = new Clips(Speech.shipped().pcm(), VOCODERS);
        toP25 = new Course(new Direction(Kind.ANALOG, Kind.P25), clips, VOCODERS);
    }

    @Test
    void aFrameThatIsMissingOrAlteredIsLostButOneLeftOutOfAPauseIsNot() {
        List<Rendition.Frame> expected = IntStream.range(0, 6)
                .mapToObj(i -> new Rendition.Frame(frame(i), i, i == 3))
                .toList();

        Match match = new Match(expected, List.of(heard(0), heard(2), heard(44), heard(5)));

        assertThat(match.lost()).isEqualTo(2);
        assertThat(match.skipped()).isEqualTo(1);
        assertThat(match.extra()).isEqualTo(1);
        assertThat(match.arrivalNs(5)).isEqualTo(5 * MS);
    }

    @Test
    void aFrameOutOfItsTurnIsLost() {
        List<Rendition.Frame> expected = IntStream.range(0, 3)
                .mapToObj(i -> new Rendition.Frame(frame(i), i, false))
                .toList();

        assertThat(new Match(expected, List.of(heard(0), heard(2), heard(1))).lost())
                .isEqualTo(1);
    }

    @Test
    void noTwoFramesOfAClipAreAlike() {
        assertThat(toP25.spoken(Clips.COUNT - 1).stream().map(frame -> ByteBuffer.wrap(frame.bytes())))
                .doesNotHaveDuplicates();
    }

    /** Our IMBE encoder looks 150 samples ahead. */
    @Test
    void theLookAheadIsFoundInTheAudio() {
        assertThat(toP25.lookAheadMs()).isCloseTo(150 / 8.0, within(1.5));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 27, 400})
    void aLagIsMeasuredToHalfAMillisecond(int samples) {
        Pcm said = clips.original(0);
        short[] later = new short[said.samples().length];
        System.arraycopy(said.samples(), 0, later, samples, later.length - samples);

        assertThat(new Envelope(said).lagMs(new Envelope(new Pcm(16_000, later))))
                .isCloseTo(samples / 16.0, within(0.5));
    }

    @ParameterizedTest
    @CsvSource({"mcptt-p25, 0, 0", "mcptt-tetra, 20, 20", "tetra-mcptt, 0, 0", "tetra-tetra, 0, 0"})
    void theWaitForALongerFrameIsToldApartFromTheWaitForALongerPacket(String pair, int reframingMs, int forcedMs) {
        Direction direction = Direction.named(pair).orElseThrow();

        assertThat(direction.reframingMs()).isEqualTo(reframingMs);
        assertThat(direction.forcedMs()).isEqualTo(forcedMs);
    }

    /** The sender's own lateness must not hide a delay, and a stall must show in every frame that it held up. */
    @Test
    void delayCountsFromWhenEachFrameWasDue() {
        Tally tally = new Tally(new Window(0, Long.MAX_VALUE), List.of(toP25));
        List<HeardOver.Frame> heard = new ArrayList<>();
        for (Rendition.Frame frame : toP25.expected(0)) {
            long dueMs = 20L * frame.lastSource();
            long arrivalMs = dueMs >= 1_000 && dueMs < 1_200 ? 1_200 : dueMs + 2;
            heard.add(new HeardOver.Frame(frame.voice(), arrivalMs * MS, null, 0));
        }

        tally.addVoice(toP25, 0, heard, frame -> 20L * frame * MS, Collections.nCopies(150, 0L));

        Times delay = tally.ways.get(toP25.direction).delay;
        assertThat(delay.count()).isEqualTo(150);
        assertThat(delay.ms(50)).isCloseTo(toP25.fixedMs() + 2, within(0.2));
        assertThat(delay.ms(100)).isCloseTo(toP25.fixedMs() + 200, within(0.3));
        assertThat(delay.ms(95)).isGreaterThan(toP25.fixedMs() + 50);
        assertThat(tally.losses().framesLost()).isZero();
    }

    @Test
    void anOverThatNobodyHeardLosesAllItsSpeech() {
        Tally tally = new Tally(new Window(0, Long.MAX_VALUE), List.of(toP25));

        tally.addVoice(toP25, 0, List.of(), frame -> 0, List.of());

        assertThat(tally.losses().oversUnheard()).isEqualTo(1);
        assertThat(tally.losses().framesLost())
                .isEqualTo(toP25.expected(0).stream()
                        .filter(frame -> !frame.spare())
                        .count());
        assertThat(tally.delays().addedDelayMsP99()).isNull();
    }

    @Test
    void aScorersLastNumberIsItsScore() throws Exception {
        Path scorer = scorer("echo \"P.862 of $1: raw 3.1, MOS-LQO = 3.456\"");

        assertThat(Quality.score(scorer, folder.resolve("said 1.wav"), folder.resolve("heard.wav")))
                .isEqualTo(3.456);
    }

    @ParameterizedTest
    @CsvSource({"echo 4.0; exit 3, ended with status 3", "echo no licence, printed no number"})
    void aScorerThatFailsGivesNoScore(String script, String cause) throws Exception {
        Path scorer = scorer(script);

        assertThatThrownBy(() -> Quality.score(scorer, folder.resolve("said.wav"), folder.resolve("heard.wav")))
                .hasMessageContaining(cause);
    }

    private Path scorer(String script) throws IOException {
        Path file = Files.writeString(folder.resolve("my scorer"), "#!/bin/sh\n" + script + "\n");
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    private static VoiceFrame frame(int number) {
        return VoiceFrame.speech(new byte[] {(byte) number});
    }

    private static HeardOver.Frame heard(int number) {
        return new HeardOver.Frame(frame(number), number * MS, null, 0);
    }
}
