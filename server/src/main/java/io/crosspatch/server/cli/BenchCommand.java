package io.crosspatch.server.cli;

import io.crosspatch.control.Json;
import io.crosspatch.server.bench.Bench;
import io.crosspatch.server.bench.BenchFolder;
import io.crosspatch.server.bench.Direction;
import io.crosspatch.server.bench.Kind;
import io.crosspatch.server.bench.Plan;
import io.crosspatch.server.bench.Report;
import io.crosspatch.server.bench.ReportText;
import io.crosspatch.server.demo.Speech;
import io.crosspatch.server.launch.GatewayProcess;
import io.crosspatch.transcoding.audio.Pcm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code crosspatch bench}. */
@Command(
        name = "bench",
        sortOptions = false,
        description = "Loads a gateway in its own process over loopback, and measures loss, delay, CPU and memory.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class BenchCommand implements Callable<Integer> {
    /** Several people, in wideband. */
    private static final Path HUMAN_SPEECH = Path.of("/usr/share/codec2/raw/speech_orig_16k.wav");

    private static final List<Direction> G711 = List.of(new Direction(Kind.MCPTT, Kind.ANALOG));

    @Option(names = "--overs", paramLabel = "N", description = "How many at once. Default: ${DEFAULT-VALUE}.")
    int overs = 100;

    @Option(names = "--seconds", paramLabel = "S", description = "How long to measure. Default: ${DEFAULT-VALUE}.")
    int seconds = 30;

    @Option(names = "--json", description = "Prints the figures as one JSON object.")
    boolean json;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds of load before that. Default: ${DEFAULT-VALUE}.")
    int warmUp = 15;

    @Option(
            names = "--paths",
            paramLabel = "PAIR",
            split = ",",
            description = "transcoded (the default), pass-through, or pairs such as mcptt-p25,tetra-analog.")
    List<String> paths = new ArrayList<>();

    @Option(names = "--patches", paramLabel = "N", description = "Adds idle patches, up to this many in all.")
    int patches;

    @Option(names = "--roster", paramLabel = "N", description = "Imports this many radios first.")
    int roster;

    @Option(
            names = "--capacity",
            paramLabel = "N",
            description = "The gateway's transcoding-capacity. Default: room for all, or with --emergencies its own.")
    @Nullable
    Integer capacity;

    @Option(names = "--emergencies", description = "Places four emergency calls a second on top of the load.")
    boolean emergencies;

    @Option(names = "--speech", paramLabel = "WAV", description = "What the talkers say: 0.5 to 60 s of speech.")
    @Nullable
    Path speech;

    @Option(
            names = "--scorer",
            paramLabel = "PROGRAM",
            description = "Is run with the original WAV and the heard one, and prints a score, such as PESQ or POLQA.")
    @Nullable
    Path scorer;

    @Option(
            names = "--rtpengine",
            paramLabel = "PROGRAM",
            description = "Loads mcptt-analog, then gives this rtpengine as many streams, and compares their CPU.")
    @Nullable
    Path rtpengine;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the talkers and their phases. Default: 1.")
    long seed = 1;

    @Option(names = "--out", paramLabel = "DIR", description = "Keeps the histograms, recordings and log there.")
    @Nullable
    Path out;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Plan plan = plan();
        Path recording = speech == null && Files.isReadable(HUMAN_SPEECH) ? HUMAN_SPEECH : speech;
        Pcm words = (recording == null ? Speech.shipped() : DemoCommand.read(recording)).pcm();
        String source = recording == null
                ? "synthesised; for people's voices install Debian's codec2-examples, or give --speech"
                : recording.toString();
        String command = DemoCommand.ownCommand("benchmark");
        Runtime.getRuntime().addShutdownHook(new Thread(GatewayProcess::stopAll, "stop-gateway"));
        Report report;
        try (BenchFolder folder = out == null ? BenchFolder.temporary() : BenchFolder.at(DemoCommand.writable(out))) {
            try {
                report = new Bench(
                                plan,
                                words,
                                source,
                                folder,
                                command,
                                spec.commandLine().getErr()::println)
                        .run();
            } catch (IOException | RuntimeException e) {
                folder.keepForFailure();
                throw e;
            }
        }
        if (json) {
            spec.commandLine().getOut().println(Json.write(report));
        } else {
            ReportText.print(report, spec.commandLine().getOut());
        }
        return ExitCode.OK;
    }

    private Plan plan() {
        List<Direction> pairs = pairs();
        if (rtpengine != null && !pairs.equals(G711)) {
            throw new BadInputException("--rtpengine compares only mcptt-analog; leave --paths out");
        }
        return new Plan(
                within("--overs", overs, 1, 1_000),
                within("--seconds", seconds, 1, 86_400),
                within("--warm-up", warmUp, 0, 3_600),
                pairs,
                within("--patches", patches, 0, 30_000),
                within("--roster", roster, 0, 250_000),
                emergencies,
                capacity == null ? OptionalInt.empty() : OptionalInt.of(within("--capacity", capacity, 1, 100_000)),
                seed,
                program("--scorer", scorer),
                program("--rtpengine", rtpengine));
    }

    private List<Direction> pairs() {
        if (paths.isEmpty()) {
            return rtpengine == null ? Direction.TRANSCODED : G711;
        }
        return paths.stream().flatMap(name -> pairsNamed(name.strip()).stream()).toList();
    }

    private static List<Direction> pairsNamed(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "transcoded" -> Direction.TRANSCODED;
            case "pass-through" -> Direction.PASS_THROUGH;
            default ->
                List.of(Direction.named(name)
                        .orElseThrow(() -> new BadInputException("there is no path '" + name + "'; give transcoded,"
                                + " pass-through, or two of mcptt, p25, tetra and analog with a hyphen between")));
        };
    }

    private static int within(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(option + " must be from " + least + " to " + most + ", not " + value);
        }
        return value;
    }

    private static @Nullable Path program(String option, @Nullable Path file) {
        if (file != null && !(Files.isRegularFile(file) && Files.isExecutable(file))) {
            throw new BadInputException(option + " needs the path of a program, and " + file + " cannot be run");
        }
        return file;
    }
}
