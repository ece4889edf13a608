package io.crosspatch.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DifferencesTest {
    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../deploy/examples"))) {
            List<Path> configurations = new ArrayList<>();
            for (Path file :
                    files.filter(file -> file.toString().endsWith(".yaml")).toList()) {
                if (Files.readString(file).contains("\nsystems:")) {
                    configurations.add(file);
                }
            }
            return configurations;
        }
    }

    /** A setting that could not be compared would have every reload drop its calls. */
    @ParameterizedTest
    @MethodSource("examples")
    void aFileThatIsReadTwiceDoesNotDiffer(Path example) throws ConfigurationException {
        Differences differences = new Differences(Configuration.load(example), Configuration.load(example));

        assertThat(differences.changes()).isEmpty();
        assertThat(differences.needingRestart()).isEmpty();
        assertThat(differences.disturbedPatches()).isEmpty();
    }
}
