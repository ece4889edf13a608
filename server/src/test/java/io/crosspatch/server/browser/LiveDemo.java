package io.crosspatch.server.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code crosspatch demo}, of which a test knows only what it prints. */
final class LiveDemo {
    private static final long LIMIT_MS = 240_000;

    private final Path narration;
    private final Process process;

    LiveDemo(Path out) throws IOException {
        this.narration = out.resolve("narration.txt");
        this.process = new ProcessBuilder(System.getProperty("crosspatch.command"), "demo", "--out", out.toString())
                .redirectErrorStream(true)
                .redirectOutput(narration.toFile())
                .start();
    }

    String url() {
        return await("Console: +(\\S+)\n");
    }

    String name() {
        return await("Name: +(\\S+)\n");
    }

    String password() {
        return await("Password: +(\\S+)\n");
    }

    /** Waits until the demo has printed this, and gives its first group. */
    String await(String regex) {
        Pattern pattern = Pattern.compile(regex);
        Waits.until(
                LIMIT_MS,
                () -> "the demo to say '" + regex + "' after:\n" + said(),
                () -> !process.isAlive() || pattern.matcher(said()).find());
        Matcher found = pattern.matcher(said());
        assertThat(found.find()).as(said()).isTrue();
        return found.group(1);
    }

    String said() {
        try {
            return new String(Files.readAllBytes(narration), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With SIGTERM, which must leave no process. */
    void stop() throws InterruptedException {
        List<ProcessHandle> started = process.descendants().toList();
        process.destroy();
        process.waitFor();
        assertThat(started).noneMatch(ProcessHandle::isAlive);
    }
}
