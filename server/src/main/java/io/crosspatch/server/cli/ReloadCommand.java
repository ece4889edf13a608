package io.crosspatch.server.cli;

import io.crosspatch.control.Refusal;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.patches.Reloaded;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code crosspatch reload}. */
@Command(
        name = "reload",
        description = "Has the running gateway take up its configuration again. A bad file changes nothing.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ReloadCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--config", paramLabel = "FILE", description = "The configuration. Default: ${DEFAULT-VALUE}")
    private Path file = Path.of("crosspatch.yaml");

    @Override
    public Integer call() {
        Configuration configuration = CheckCommand.load(file, false);
        LocalApi gateway = LocalApi.ifRunning(configuration)
                .orElseThrow(() -> new IllegalStateException("no gateway is running on "
                        + configuration.room().data() + "; if you have changed 'data', restart the gateway instead"));
        Reloaded done = reload(gateway);
        PrintWriter out = spec.commandLine().getOut();
        out.println(done.changes().isEmpty() ? "Reloaded. Nothing in service has changed." : "Reloaded:");
        done.changes().forEach(change -> out.println("  " + change));
        if (!done.needsRestart().isEmpty()) {
            out.println("Needs a restart:");
            done.needsRestart().forEach(setting -> out.println("  " + setting));
        }
        return ExitCode.OK;
    }

    private static Reloaded reload(LocalApi gateway) {
        try {
            return gateway.send("POST", "/configuration/reload", null, Reloaded.class);
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.INVALID) {
                throw refusal;
            }
            String mistakes = refusal.mistakes().stream()
                    .map(mistake -> "\n" + mistake.where() + ": " + mistake.cause() + "\n    fix: " + mistake.fix())
                    .collect(Collectors.joining());
            throw new BadInputException(refusal.getMessage() + mistakes, refusal);
        }
    }
}
