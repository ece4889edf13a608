package io.crosspatch.server.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The real gateway, in a process of its own. */
final class GatewayProcess implements AutoCloseable {
    private static final long START_LIMIT_MS = 90_000;
    private static final int POLL_MS = 100;
    private static final int HTTP_LIMIT_MS = 2_000;
    private static final int STOP_LIMIT_S = 10;

    private final String command;
    private final Path configuration;
    private final Process process;
    private final Path log;

    GatewayProcess(String command, Path configuration, Path log) throws IOException {
        this.command = command;
        this.configuration = configuration;
        this.log = log;
        this.process = new ProcessBuilder(command, "run", "--config", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    void awaitHealthy(String url) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (!isHealthy(url)) {
            if (process.waitFor(POLL_MS, TimeUnit.MILLISECONDS)) {
                throw exited();
            }
            if (TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs) > START_LIMIT_MS) {
                throw new IOException("the gateway's legs did not come up; see " + log);
            }
        }
    }

    /** Runs another of the product's commands on this gateway, as its operator would. */
    void run(String input, String... arguments) throws IOException, InterruptedException {
        List<String> line = new ArrayList<>(List.of(command));
        line.addAll(List.of(arguments));
        line.addAll(List.of("--config", configuration.toString()));
        Process other = new ProcessBuilder(line).redirectErrorStream(true).start();
        try (Writer in = other.outputWriter(UTF_8)) {
            in.write(input);
        }
        String said = new String(other.getInputStream().readAllBytes(), UTF_8);
        if (other.waitFor() != 0) {
            throw new IOException("'" + String.join(" ", arguments) + "' failed: " + said.strip());
        }
    }

    /** Returns when somebody stops the gateway with a signal, and throws if it fails. */
    void awaitExit() throws IOException, InterruptedException {
        // 128 plus SIGINT or SIGTERM.
        if (!Set.of(0, 130, 143).contains(process.waitFor())) {
            throw exited();
        }
    }

    @Override
    public void close() {
        stopAll();
    }

    /** Stops the gateway, and any command that is being run on it. */
    static void stopAll() {
        List<ProcessHandle> children = ProcessHandle.current().children().toList();
        children.forEach(ProcessHandle::destroy);
        for (ProcessHandle child : children) {
            child.onExit()
                    .completeOnTimeout(child, STOP_LIMIT_S, TimeUnit.SECONDS)
                    .join();
            child.destroyForcibly();
        }
    }

    private IOException exited() {
        return new IOException("the gateway stopped with status " + process.exitValue() + "; see " + log);
    }

    private static boolean isHealthy(String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(HTTP_LIMIT_MS);
        connection.setReadTimeout(HTTP_LIMIT_MS);
        try {
            return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
        } catch (IOException notListeningYet) {
            return false;
        } finally {
            connection.disconnect();
        }
    }
}
