package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;

/** {@code crosspatch run}, in a process of its own, with its configuration, log and data in one folder. */
final class GatewayRun implements AutoCloseable {
    static final long START_LIMIT_MS = 120_000;

    /** More variables for the gateway's process. */
    final Map<String, String> environment = new HashMap<>();

    private final Path folder;
    private final InetSocketAddress http;
    private Process process;
    private String javaOptions = "";
    private HttpClient overTls;

    /** What a command printed, and how it ended. */
    record Output(int status, String text) {}

    GatewayRun(Path folder, InetSocketAddress http) {
        this.folder = folder;
        this.http = http;
    }

    Path file() {
        return folder.resolve("crosspatch.yaml");
    }

    InetSocketAddress address() {
        return http;
    }

    String url() {
        return (overTls == null ? "http://" : "https://") + Addresses.format(http);
    }

    /** For a configuration that has a certificate. */
    void reachOverTls(SSLContext trust) {
        overTls = Api.builder().sslContext(trust).build();
    }

    /** Running out of it ends the process. */
    void limitHeap(int megabytes) {
        javaOptions = " -Xms" + megabytes + "m -Xmx" + megabytes + "m -XX:+ExitOnOutOfMemoryError";
    }

    void write(String configuration) {
        try {
            Files.writeString(file(), "http: " + Addresses.format(http) + "\n" + configuration);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs what was last written, with the data that is there, and returns once it is ready. */
    void start() {
        launch();
        Waits.until(START_LIMIT_MS, this::log, () -> log().contains("Crosspatch is ready") || !process.isAlive());
        assertThat(log()).contains("Crosspatch is ready");
        // On a starved machine it does not wait for its store.
        Waits.until(START_LIMIT_MS, this::log, () -> log().contains("What was stored is in service"));
    }

    void launch() {
        try {
            ProcessBuilder run = program("run", "--config", file().toString());
            run.environment().putAll(environment);
            process = run.redirectOutput(folder.resolve("log").toFile()).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The API, with the rights of the command line. */
    Api api() {
        try {
            return anonymous()
                    .withToken(Files.readString(folder.resolve("crosspatch-data/local-token"))
                            .strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Api anonymous() {
        return overTls == null ? new Api(url(), Map.of()) : new Api(url(), Map.of(), overTls);
    }

    /** Runs another command in the configuration's folder, to its end. */
    Output command(String input, String... arguments) {
        try {
            Process command = program(arguments).start();
            try (var in = command.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
            String text = new String(command.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Output(command.waitFor(), text);
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    long pid() {
        return process.pid();
    }

    /** SIGTERM. */
    void stop() {
        process.destroy();
    }

    int exitStatus() {
        Waits.until(START_LIMIT_MS, () -> "the gateway to end:\n" + log(), () -> !process.isAlive());
        return process.exitValue();
    }

    /** SIGKILL. */
    void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    String log() {
        try {
            return new String(Files.readAllBytes(folder.resolve("log")), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        kill();
    }

    private ProcessBuilder program(String... arguments) {
        List<String> command = new ArrayList<>(List.of(System.getProperty("crosspatch.command")));
        command.addAll(List.of(arguments));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().merge("JAVA_OPTS", javaOptions, String::concat);
        return program.directory(folder.toFile()).redirectErrorStream(true);
    }
}
