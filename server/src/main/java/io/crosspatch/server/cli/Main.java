package io.crosspatch.server.cli;

import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ScopeType;

/** The entry point. Commands are dispatched before Quarkus starts, so that only {@code run} pays for a server. */
@QuarkusMain
@Command(
        name = "crosspatch",
        description = "A gateway between MCPTT and land mobile radio.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        version = "crosspatch 0.1.0",
        subcommands = {
            RunCommand.class,
            CheckCommand.class,
            ReloadCommand.class,
            AccountCommand.class,
            SchemaCommand.class,
            DemoCommand.class,
            BenchCommand.class,
            DecodeCommand.class,
            RosterCommand.class,
            VocodeCommand.class,
            KeysCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** Exit status: 0 done, 1 failed, 2 bad usage or input. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main())
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8))
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    boolean explained = e instanceof BadInputException || e.getMessage() != null;
                    command.getErr().println("crosspatch: " + (explained ? e.getMessage() : e));
                    return e instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
    }
}
