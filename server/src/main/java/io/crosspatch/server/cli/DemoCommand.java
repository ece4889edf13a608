package io.crosspatch.server.cli;

import io.crosspatch.server.demo.Demo;
import io.crosspatch.server.demo.Scenario;
import io.crosspatch.server.demo.Speech;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description =
                "Runs the gateway and its console between simulated systems with live traffic, or plays and checks scenarios.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            description = "Play this one; may be repeated. Default with --once: all.")
    List<String> names = new ArrayList<>();

    @Option(names = "--speech", paramLabel = "WAV", description = "What the talkers say: 0.5 to 60 s of speech.")
    @Nullable
    Path speech;

    @Option(names = "--out", paramLabel = "DIR", description = "Where audio and captures go. Default: demo-output.")
    Path folder = Path.of("demo-output");

    @Option(names = "--once", description = "Exit after the scenarios, with status 1 if a check failed.")
    boolean once;

    @Option(names = "--list", description = "List the scenarios.")
    boolean list;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        if (list) {
            Scenario.choices().forEach(one -> out.printf("%-19s %s%n", one.label(), one.summary()));
            return ExitCode.OK;
        }
        List<Scenario> scenarios = once && names.isEmpty()
                ? Scenario.choices()
                : names.stream().map(DemoCommand::scenario).toList();
        Speech words = speech == null ? Speech.shipped() : read(speech);
        Demo demo = new Demo(ownCommand("demo"), scenarios, words, writable(folder), out);
        boolean passed = once
                ? demo.runOnce()
                : demo.runLive(speech != null, data -> LocalApi.ifRunning(data).map(api -> api::send));
        return passed ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private static Scenario scenario(String name) {
        return Scenario.named(name)
                .orElseThrow(() -> new BadInputException("there is no scenario '" + name + "'; choose from "
                        + Scenario.choices().stream().map(Scenario::label).collect(Collectors.joining(", "))));
    }

    /** The script that started this process, with which a gateway can be started too. */
    static String ownCommand(String what) {
        String command = System.getenv("CROSSPATCH_COMMAND");
        if (command == null) {
            throw new BadInputException(
                    "run the " + what + " through bin/crosspatch, with which it starts the gateway");
        }
        return command;
    }

    /** Makes the folder that {@code --out} names. */
    static Path writable(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("cannot make the folder " + folder + ": " + cause(e), e);
        }
        if (!Files.isWritable(folder)) {
            throw new BadInputException("cannot write in " + folder + "; choose another folder with --out");
        }
        return folder;
    }

    static Speech read(Path file) {
        try {
            return Speech.read(file);
        } catch (IOException e) {
            throw new BadInputException("cannot use " + file + ": " + cause(e), e);
        }
    }

    /** The message of these exceptions is only the path. */
    private static String cause(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "there is no such file";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file of that name is in the way";
        }
        return e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
    }
}
