package io.crosspatch.core.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs Jazzer on one target, in a process of its own that has a small heap. Jazzer calls the public methods. */
public final class GuidedFuzz {
    private static final int LONGEST_INPUT = 16_384;
    /** By the clock, so it allows for a busy machine. */
    private static final int HANG_SECONDS = 90;

    private static final Pattern DONE = Pattern.compile("#(\\d+)\\s+DONE\\s+cov: (\\d+)");
    /** These steer input towards host names, paths and commands. None may run: a parser is given octets, no more. */
    private static final String DETECTORS = Stream.of(
                    "Deserialization",
                    "ExpressionLanguageInjection",
                    "FilePathTraversal",
                    "LdapInjection",
                    "NamingContextLookup",
                    "OsCommandInjection",
                    "ReflectiveCall",
                    "RegexInjection",
                    "ScriptEngineInjection",
                    "ServerSideRequestForgery",
                    "SqlInjection",
                    "TemplateInjection",
                    "XPathInjection",
                    "XmlParserSsrfGuidance")
            .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
            .collect(Collectors.joining(":"));

    private static FuzzTarget<?, ?> fuzzed;

    private GuidedFuzz() {}

    public static void fuzzerInitialize(String[] suiteAndTarget) throws Exception {
        Constructor<? extends FuzzSuite> suite =
                Class.forName(suiteAndTarget[0]).asSubclass(FuzzSuite.class).getDeclaredConstructor();
        suite.setAccessible(true);
        fuzzed = suite.newInstance().targets().stream()
                .filter(target -> target.name().equals(suiteAndTarget[1]))
                .findFirst()
                .orElseThrow();
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        fuzzed.accepts(input);
    }

    static void run(Class<? extends FuzzSuite> suite, FuzzTarget<?, ?> target, Path findings, int seconds)
            throws IOException, InterruptedException {
        Path work = Path.of("target/fuzz", target.name());
        Path corpus = Files.createDirectories(work.resolve("corpus"));
        List<byte[]> seeds = target.seedOctets();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        Path log = work.resolve("jazzer.log");
        Path finding = work.resolve("finding");
        Files.deleteIfExists(finding);
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + GuidedFuzz.class.getName(),
                        "--target_args=" + suite.getName() + " " + target.name(),
                        "--instrumentation_includes=io.crosspatch.**:gov.nist.**",
                        "--custom_hook_includes=io.crosspatch.**:gov.nist.**",
                        "--disabled_hooks=" + DETECTORS,
                        "--reproducer_path=" + work,
                        "-exact_artifact_path=" + finding,
                        "-artifact_prefix=" + work + "/",
                        "-max_total_time=" + seconds,
                        "-max_len=" + LONGEST_INPUT,
                        "-timeout=" + HANG_SECONDS,
                        corpus.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(jazzer.waitFor(seconds + 5L * HANG_SECONDS, TimeUnit.SECONDS))
                    .as("Jazzer has stopped; see %s", log.toAbsolutePath())
                    .isTrue();
        } finally {
            jazzer.destroyForcibly();
        }
        if (Files.exists(finding)) {
            throw new AssertionError("Jazzer found an input that breaks %s, and saved it as %s; see %s"
                    .formatted(target.name(), save(finding, findings).toAbsolutePath(), log.toAbsolutePath()));
        }
        Matcher done = DONE.matcher(Files.readString(log, ISO_8859_1));
        assertThat(jazzer.exitValue() == 0 && done.find())
                .as("Jazzer ran to its end; see %s", log.toAbsolutePath())
                .isTrue();
        System.out.printf("%-24s %,11d inputs, %5s edges%n", target.name(), Long.valueOf(done.group(1)), done.group(2));
    }

    private static Path save(Path finding, Path findings) throws IOException {
        byte[] input = Files.readAllBytes(finding);
        return Files.write(Files.createDirectories(findings).resolve("%08x".formatted(Arrays.hashCode(input))), input);
    }
}
