package io.crosspatch.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** With no gateway running. AccessIT has the command with one. */
class AccountCommandTest {
    private static final String PASSWORD = "velvet otter lantern\n";

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void configure() throws IOException {
        file = Files.writeString(
                folder.resolve("crosspatch.yaml"),
                Files.readString(Path.of("../deploy/examples/minimal.yaml")) + "agencies: {fire: {}}\n");
    }

    @Test
    void anAccountIsKeptInAPrivateFolderUntilItIsForcedOut() throws IOException {
        assertThat(account(0, PASSWORD, "add chief --role administrator --agency fire --password-stdin"))
                .isEqualTo("Added chief: administrator of fire");
        assertThat(Files.getPosixFilePermissions(folder.resolve("crosspatch-data")))
                .isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(account(2, "short\n", "password Chief --password-stdin")).contains("from 12 to 256 characters");
        assertThat(account(2, "", "remove chief")).contains("the last administrator of fire");
        assertThat(account(0, "", "remove chief --force")).isEqualTo("Removed chief");
        assertThat(account(0, "", "list")).startsWith("There is no account");
    }

    @Test
    void withNoTerminalItSaysHowToGiveThePassword() {
        assertThat(account(2, PASSWORD, "add chief --role viewer")).contains("--password-stdin");
    }

    private String account(int status, String input, String arguments) {
        StringWriter said = new StringWriter();
        int ended = new CommandLine(new AccountCommand(new ByteArrayInputStream(input.getBytes(UTF_8)), null))
                .setExecutionExceptionHandler(Main.commandLine().getExecutionExceptionHandler())
                .setOut(new PrintWriter(said, true))
                .setErr(new PrintWriter(said, true))
                .execute(Stream.concat(Stream.of(arguments.split(" ")), Stream.of("--config", file.toString()))
                        .toArray(String[]::new));
        assertThat(ended).as(said.toString()).isEqualTo(status);
        return said.toString().strip();
    }
}
