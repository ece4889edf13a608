package io.crosspatch.server.cli;

import io.crosspatch.control.access.AccessSettings;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.ConfigurationException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code crosspatch check}. */
@Command(name = "check", description = "Validates a configuration. Each error has its line, its cause and the fix.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The configuration, in YAML.")
    private Path file;

    @Override
    public Integer call() {
        Configuration configuration = load(file, true);
        spec.commandLine()
                .getOut()
                .println(file + " is valid: "
                        + count(configuration.systems().size(), "system", "systems") + ", "
                        + count(configuration.patches().size(), "patch", "patches") + ", "
                        + count(configuration.roster().size(), "user", "users") + " in the roster");
        AccessSettings access = configuration.room().access();
        Stream.concat(
                        access.warning(configuration.http()).stream(),
                        Stream.ofNullable(access.tls()).flatMap(tls -> tls.trouble(Instant.now()).stream()))
                .forEach(warning -> spec.commandLine().getOut().println("Warning: " + warning));
        return ExitCode.OK;
    }

    static Configuration load(Path file, boolean verifyKeys) {
        try {
            return verifyKeys ? Configuration.check(file) : Configuration.load(file);
        } catch (ConfigurationException e) {
            throw new BadInputException("the configuration cannot be used\n" + e.getMessage(), e);
        }
    }

    private static String count(int number, String one, String many) {
        return number + " " + (number == 1 ? one : many);
    }
}
