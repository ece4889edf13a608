package io.crosspatch.control.records;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.PatchLabel.Kind;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.testing.Sections;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordSettingsTest {
    @Test
    void audioIsOffUntilItIsAskedForAndEachPatchMayDiffer() {
        assertThat(Scene.settings().audio().isKeptOf("fire", Kind.PATCH)).isFalse();
        RecordSettings settings = Scene.settings(
                "audio: true", "no-audio-of: tactical", "private-audio: no", "keep: 7 days", "audio-size: 1.5 gb");
        assertThat(settings.audio().isKeptOf("fire", Kind.REGROUP)).isTrue();
        assertThat(settings.audio().isKeptOf("tactical", Kind.PATCH)).isFalse();
        assertThat(settings.audio().isKeptOf("private 1", Kind.PRIVATE_CALL)).isFalse();
        assertThat(settings.log().age()).isEqualTo(Duration.ofDays(7));
        assertThat(settings.recordings().octets()).isEqualTo(1_500_000_000L);
    }

    @ParameterizedTest
    @CsvSource({
        "keep: 90, cannot be '90'",
        "keep: 0d, cannot be '0d'",
        "size: 0, cannot be '0'",
        "packet-memory: 2GB, cannot be '2GB'",
        "key: recordings, names no key store",
        "key: 00112233445566778899aabbccddeeff, looks like a key",
        "adio: true, no setting called"
    })
    void aMistakeIsNamed(String line, String cause) {
        List<Problem> problems = new ArrayList<>();
        RecordSettings.read(Sections.of(problems, Stream.of("records." + line)));
        assertThat(problems)
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }
}
