package io.crosspatch.server.launch;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The real gateway, in a process of its own. */
public final class GatewayProcess implements AutoCloseable {
    private static final long START_LIMIT_MS = 90_000;
    private static final int POLL_MS = 100;
    private static final int HTTP_LIMIT_MS = 2_000;
    private static final int STOP_LIMIT_S = 10;

    private final Process process;
    private final Path log;

    public GatewayProcess(String command, Path configuration, Path log) throws IOException {
        this.log = log;
        this.process = new ProcessBuilder(command, "run", "--config", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    public void awaitHealthy(String url) throws IOException, InterruptedException {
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

    /** Returns when somebody stops the gateway with a signal, and throws if it fails. */
    public void awaitExit() throws IOException, InterruptedException {
        // 128 plus SIGINT or SIGTERM.
        if (!Set.of(0, 130, 143).contains(process.waitFor())) {
            throw exited();
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    @Override
    public void close() {
        stopAll();
    }

    /** Static, so that a shutdown hook can stop a gateway that is still being started. */
    public static void stopAll() {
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
