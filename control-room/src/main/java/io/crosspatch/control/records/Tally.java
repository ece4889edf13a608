package io.crosspatch.control.records;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link Measure} from any number of overs, in bounded memory. */
final class Tally {
    private static final int MOST_POINTS = 1_000;

    /** The clause says "less than" of some limits and "no more than" of others, hence {@code worstAllowed}. */
    record Target(String key, String title, long limit, long worstAllowed, int percentile, String clause) {}

    private final Target target;
    private final long firstMs;
    private final long spanMs;
    private final NavigableMap<Long, Long> histogram = new TreeMap<>();
    private final List<Measure.Point> all = new ArrayList<>();
    private final Measure.@Nullable Point[] worst = new Measure.Point[MOST_POINTS];
    private long count;

    Tally(Target target, long firstMs, long lastMs) {
        this.target = target;
        this.firstMs = firstMs;
        this.spanMs = lastMs - firstMs + 1;
    }

    /** It must lie within the period. */
    void add(Measure.Point point) {
        histogram.merge(point.value(), 1L, Long::sum);
        if (count++ < MOST_POINTS) {
            all.add(point);
        }
        int slot = (int) ((point.time().toEpochMilli() - firstMs) * MOST_POINTS / spanMs);
        Measure.Point before = worst[slot];
        worst[slot] = before == null || point.value() > before.value() ? point : before;
    }

    Measure measure() {
        long within = histogram.headMap(target.worstAllowed, true).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        List<Measure.Point> points = count <= MOST_POINTS
                ? all
                : Arrays.stream(worst).filter(Objects::nonNull).toList();
        return new Measure(
                target.key,
                target.title,
                "ms",
                target.limit,
                target.percentile,
                target.clause,
                count,
                atPercentile(),
                count == 0 ? null : (double) within / count,
                points.stream()
                        .sorted(Comparator.comparing(Measure.Point::time))
                        .toList());
    }

    /** By nearest rank. */
    private @Nullable Long atPercentile() {
        long seen = 0;
        for (Map.Entry<Long, Long> bin : histogram.entrySet()) {
            seen += bin.getValue();
            if (seen * 100 >= count * target.percentile) {
                return bin.getKey();
            }
        }
        return null;
    }
}
