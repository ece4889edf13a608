package io.crosspatch.transcoding.codec;

import static io.crosspatch.transcoding.audio.Signals.levelDb;
import static io.crosspatch.transcoding.audio.Signals.tone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Signals;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
    @ParameterizedTest
    @CsvSource({"8000, 16000, 24", "16000, 8000, 12", "8000, 8000, 0"})
    void aStreamedToneIsOnlyDelayed(int fromHz, int toHz, int delay) {
        Pcm out = streamed(tone(fromHz, 1100, 10_000), toHz);
        assertThat(errorDb(Signals.skip(out, delay), tone(toHz, 1100, 10_000))).isLessThan(-55);
    }

    @ParameterizedTest
    @CsvSource({"300, -0.1, 0.1", "3400, -0.5, 0", "4400, -200, -56", "7000, -200, -60"})
    void speechPassesAndAliasesDoNot(int hz, double leastDb, double mostDb) {
        Pcm in = tone(16_000, hz, 20_000);
        assertThat(levelDb(streamed(in, 8000), 100, 7900) - levelDb(in)).isBetween(leastDb, mostDb);
    }

    @ParameterizedTest
    @CsvSource({"8000, 16000", "16000, 8000"})
    void howTheStreamIsCutMakesNoDifference(int fromHz, int toHz) {
        Pcm in = Signals.babble(fromHz, 1);
        Resampler resampler = Resampler.between(fromHz, toHz);
        ShortBuffer joined = ShortBuffer.allocate(toHz);
        Random random = new Random(1);
        short[] out = new short[200];
        for (int at = 0; at < fromHz; ) {
            int count = Math.min(random.nextInt(100), fromHz - at);
            joined.put(out, 0, resampler.process(Arrays.copyOfRange(in.samples(), at, at + 100), count, out));
            at += count;
        }
        assertThat(joined.array()).isEqualTo(streamed(in, toHz).samples());
    }

    @Test
    void overshootAtFullScaleClipsInsteadOfWrapping() {
        Pcm step = Signals.of(8000, 200, n -> n < 100 ? Short.MIN_VALUE : Short.MAX_VALUE);
        for (short sample : Signals.slice(streamed(step, 16_000), 226, 400).samples()) {
            assertThat(sample).isGreaterThan((short) 25_000);
        }
    }

    @Test
    void otherStreamRatesAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Resampler.between(8000, 48_000));
    }

    @ParameterizedTest
    @CsvSource({"44100, 8000", "48000, 16000", "8000, 16000", "11025, 16000", "8000, 10000"})
    void aRecordingChangesRateWithNoDelay(int fromHz, int toHz) {
        Pcm out = tone(fromHz, 3300, 10_000).resampledTo(toHz);
        assertThat(out.samples()).hasSize(toHz);
        assertThat(errorDb(out, tone(toHz, 3300, 10_000))).isLessThan(-60);
    }

    @Test
    void aRecordingLosesWhatItsNewRateCannotHold() {
        Pcm in = tone(44_100, 4200, 20_000);
        assertThat(levelDb(in.resampledTo(8000), 100, 7900) - levelDb(in)).isLessThan(-65);
    }

    private static Pcm streamed(Pcm in, int toHz) {
        short[] out = new short[2 * in.samples().length];
        int count = Resampler.between(in.sampleRateHz(), toHz).process(in.samples(), in.samples().length, out);
        return new Pcm(toHz, Arrays.copyOf(out, count));
    }

    private static double errorDb(Pcm actual, Pcm expected) {
        Pcm error = Signals.of(1, 7000, n -> actual.samples()[n + 200] - expected.samples()[n + 200]);
        return levelDb(error) - levelDb(expected);
    }
}
