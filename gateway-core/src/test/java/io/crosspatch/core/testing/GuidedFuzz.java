package io.crosspatch.core.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs Jazzer on a suite, in a process of its own that has a small heap. Jazzer calls the public methods. It takes
 * seconds to start, so the suite's targets share it, and an input's first octet says which one is meant.
 */
public final class GuidedFuzz {
    private static final int LONGEST_INPUT = 16_384;
    /** By the clock, so it allows for a busy machine. */
    private static final int HANG_SECONDS = 90;

    private static final String TALLY = "Tally: ";
    private static final String FINDING = "Finding: ";
    private static final Pattern DONE = Pattern.compile("#\\d+\\s+DONE\\s+cov: (\\d+)");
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

    private static final List<Share> SHARES = new ArrayList<>();

    private GuidedFuzz() {}

    /** The arguments are the suite's class, the seconds for each target, and the names of the targets. */
    public static void fuzzerInitialize(String[] arguments) throws Exception {
        Constructor<? extends FuzzSuite> suite =
                Class.forName(arguments[0]).asSubclass(FuzzSuite.class).getDeclaredConstructor();
        suite.setAccessible(true);
        Duration time = Duration.ofSeconds(Long.parseLong(arguments[1]));
        for (FuzzTarget<?, ?> target : suite.newInstance().targets()) {
            if (List.of(arguments).contains(target.name())) {
                target.allowForHooks();
                // Jazzer instruments each class as it loads, which would use up a short run's time.
                for (byte[] seed : target.seedOctets()) {
                    target.accepts(seed);
                }
                SHARES.add(new Share(target, time));
            }
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length > 0) {
            meantBy(input, SHARES).feed(Arrays.copyOfRange(input, 1, input.length));
        }
    }

    public static void fuzzerTearDown() {
        SHARES.forEach(share -> System.out.printf("%s%-24s %,11d inputs%n", TALLY, share.target.name(), share.inputs));
    }

    static void run(Class<? extends FuzzSuite> suite, List<FuzzTarget<?, ?>> targets, int secondsEach)
            throws IOException, InterruptedException {
        Path work = Path.of("target/fuzz", suite.getSimpleName());
        Path corpus = Files.createDirectories(work.resolve("corpus"));
        for (FuzzTarget<?, ?> target : targets) {
            for (byte[] seed : target.seedOctets()) {
                ByteBuffer input = ByteBuffer.allocate(1 + seed.length)
                        .put((byte) targets.indexOf(target))
                        .put(seed);
                Files.write(corpus.resolve(target.name() + "-" + nameFor(seed)), input.array());
            }
        }
        String names = targets.stream().map(FuzzTarget::name).collect(Collectors.joining(" "));
        int seconds = secondsEach * targets.size();
        Path log = work.resolve("jazzer.log");
        Path fatal = work.resolve("fatal");
        Files.deleteIfExists(fatal);
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + GuidedFuzz.class.getName(),
                        "--target_args=" + suite.getName() + " " + secondsEach + " " + names,
                        "--instrumentation_includes=io.crosspatch.**:gov.nist.**",
                        "--custom_hook_includes=io.crosspatch.**:gov.nist.**",
                        "--disabled_hooks=" + DETECTORS,
                        "--reproducer_path=" + work,
                        "-exact_artifact_path=" + fatal,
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
        List<String> lines = Files.readAllLines(log, ISO_8859_1);
        lines.stream()
                .filter(line -> line.startsWith(TALLY))
                .forEach(line -> System.out.println(line.substring(TALLY.length())));
        List<String> findings = new ArrayList<>(
                lines.stream().filter(line -> line.startsWith(FINDING)).toList());
        byte[] last = Files.exists(fatal) ? Files.readAllBytes(fatal) : new byte[0];
        if (last.length > 0) {
            findings.add(save(meantBy(last, targets), Arrays.copyOfRange(last, 1, last.length)));
        }
        assertThat(findings)
                .as("inputs that break a parser; see %s", log.toAbsolutePath())
                .isEmpty();
        Matcher done = DONE.matcher(String.join("\n", lines));
        assertThat(jazzer.exitValue() == 0 && done.find())
                .as("Jazzer ran to its end; see %s", log.toAbsolutePath())
                .isTrue();
        System.out.printf("%s reached %s edges%n", suite.getSimpleName(), done.group(1));
    }

    private static <T> T meantBy(byte[] input, List<T> choices) {
        return choices.get(Byte.toUnsignedInt(input[0]) % choices.size());
    }

    /** Returns the line that reports it. */
    private static String save(FuzzTarget<?, ?> target, byte[] input) throws IOException {
        Path file = Files.createDirectories(target.findings()).resolve(nameFor(input));
        return FINDING + Files.write(file, input).toAbsolutePath();
    }

    private static String nameFor(byte[] input) {
        return "%08x".formatted(Arrays.hashCode(input));
    }

    /** A target stops when its time is spent, so that a slow one starves no other, or at its first finding. */
    private static final class Share {
        private final FuzzTarget<?, ?> target;
        private long nanosLeft;
        private long inputs;

        Share(FuzzTarget<?, ?> target, Duration time) {
            this.target = target;
            this.nanosLeft = time.toNanos();
        }

        void feed(byte[] input) throws IOException {
            if (nanosLeft <= 0) {
                return;
            }
            inputs++;
            long start = System.nanoTime();
            try {
                target.accepts(input);
                nanosLeft -= System.nanoTime() - start;
            } catch (Exception | Error e) {
                nanosLeft = 0;
                System.out.println(save(target, input));
                e.printStackTrace(System.out);
            }
        }
    }
}
