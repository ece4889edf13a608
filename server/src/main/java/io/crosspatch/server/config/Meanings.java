package io.crosspatch.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;

/** What each setting is for, in a line that an editor shows. */
final class Meanings {
    static final String FILE = "meanings.properties";

    private final Properties lines = new Properties();
    private final Set<String> unused = new TreeSet<>();
    private final Set<String> missing = new TreeSet<>();

    Meanings() {
        try (Reader in =
                new InputStreamReader(Objects.requireNonNull(Meanings.class.getResourceAsStream(FILE)), UTF_8)) {
            lines.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        unused.addAll(lines.stringPropertyNames());
    }

    /** The line whose name is the longest end of the place. */
    Optional<String> of(List<String> place) {
        for (int from = 0; from < place.size(); from++) {
            String name = String.join(".", place.subList(from, place.size()));
            if (lines.containsKey(name)) {
                unused.remove(name);
                return Optional.of(lines.getProperty(name));
            }
        }
        missing.add(String.join(".", place));
        return Optional.empty();
    }

    /** The lines that nothing has asked for. */
    Set<String> unused() {
        return unused;
    }

    /** The places that had none. */
    Set<String> missing() {
        return missing;
    }
}
