package io.crosspatch.server.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** What a process has used, read from outside once a second within the window. */
final class Usage {
    private record Sample(double second, double cpuSeconds, double rssMb) {}

    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final ProcessHandle process;
    private final List<Sample> samples = new ArrayList<>();

    Usage(ProcessHandle process, Window window, Agenda agenda) {
        this.process = process;
        for (long timeNs = window.fromNs(); timeNs - window.toNs() <= 0; timeNs += SECOND_NS) {
            agenda.at(
                    timeNs,
                    () -> samples.add(new Sample((System.nanoTime() - window.fromNs()) / 1e9, cpuSeconds(), rssMb())));
        }
    }

    /** Of one core. */
    double cpuPercent() {
        return cpuPercent(samples.get(0), samples.get(samples.size() - 1));
    }

    double mostRssMb() {
        return samples.stream().mapToDouble(Sample::rssMb).max().orElseThrow();
    }

    void write(Path file) throws IOException {
        List<String> lines = new ArrayList<>(List.of("second,cpu_percent,rss_mb"));
        for (int i = 1; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            lines.add(String.format(
                    Locale.ROOT, "%d,%.0f,%.1f", i, cpuPercent(samples.get(i - 1), sample), sample.rssMb));
        }
        Files.write(file, lines);
    }

    private static double cpuPercent(Sample from, Sample to) {
        return 100 * (to.cpuSeconds - from.cpuSeconds) / (to.second - from.second);
    }

    private double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow(this::gone).toNanos() / 1e9;
    }

    private double rssMb() {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                    .findFirst()
                    .orElseThrow(this::gone);
        } catch (IOException e) {
            throw gone();
        }
    }

    private IllegalStateException gone() {
        return new IllegalStateException("process " + process.pid() + " ended under the load");
    }
}
