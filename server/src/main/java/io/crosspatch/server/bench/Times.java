package io.crosspatch.server.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A distribution of durations, kept in microseconds to three digits. */
final class Times {
    private final Histogram histogram = new Histogram(3);

    void add(long ns) {
        histogram.recordValue(TimeUnit.NANOSECONDS.toMicros(Math.max(0, ns)));
    }

    void add(OptionalLong ns) {
        ns.ifPresent(this::add);
    }

    void add(Times others) {
        histogram.add(others.histogram);
    }

    long count() {
        return histogram.getTotalCount();
    }

    /** Null if nothing was measured. */
    @Nullable
    Double ms(double percentile) {
        return count() == 0 ? null : Report.rounded(histogram.getValueAtPercentile(percentile) / 1e3, 1);
    }

    /** In HdrHistogram's usual text form, in milliseconds. */
    void write(Path file) throws IOException {
        try (PrintStream out = new PrintStream(Files.newOutputStream(file), false, StandardCharsets.UTF_8)) {
            histogram.outputPercentileDistribution(out, 1e3);
        }
    }
}
