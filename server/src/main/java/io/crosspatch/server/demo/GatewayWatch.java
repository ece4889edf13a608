package io.crosspatch.server.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What an operator sees of the gateway: its log and its metrics. */
record GatewayWatch(Path log, String metricsUrl) {
    private static final long SLOW_START_MS = 120_000;

    /** The calls under way, apart from those that an analog station is in, since it never hangs up. */
    List<String> calls() {
        List<String> calls = new ArrayList<>(callsLogging("] call began"));
        callsLogging("] call ended").forEach(calls::remove);
        calls.removeAll(callsLogging("joined (the station is always listening)"));
        return calls;
    }

    /** The lines of the log that have this in them. */
    List<String> lines(String words) {
        try {
            // Not readString, which refuses a character that is half written.
            return new String(Files.readAllBytes(log), UTF_8)
                    .lines()
                    .filter(line -> line.contains(words))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void awaitLine(String words) {
        Waits.until(
                SLOW_START_MS,
                () -> "the gateway to log '" + words + "'",
                () -> !lines(words).isEmpty());
    }

    /** Does something, and waits for it to bring a new line with these words. */
    void awaitLineAfter(Runnable action, String words) {
        int before = lines(words).size();
        action.run();
        Waits.until("the gateway to log '" + words + "'", () -> lines(words).size() > before);
    }

    /** The log leaves out a repeated fault, but this count does not. */
    long count(Fault fault) {
        String label = '"' + fault.name().toLowerCase(Locale.ROOT) + '"';
        try {
            URLConnection connection = URI.create(metricsUrl).toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout((int) Waits.LIMIT_MS);
            connection.setReadTimeout((int) Waits.LIMIT_MS);
            connection.setRequestProperty("Accept", "text/plain");
            try (InputStream in = connection.getInputStream()) {
                return new String(in.readAllBytes(), UTF_8)
                        .lines()
                        .filter(line -> line.startsWith("crosspatch_faults_total") && line.contains(label))
                        .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                        .sum();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + metricsUrl + ": " + e.getMessage(), e);
        }
    }

    /** Each as the log tags it, by its patch and its number. */
    private List<String> callsLogging(String words) {
        return lines(words).stream()
                .map(line -> line.substring(line.indexOf('['), line.indexOf(']')))
                .toList();
    }
}
