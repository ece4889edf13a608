package io.crosspatch.control.records;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One figure over many overs, beside its limit in TS 22.179.
 *
 * @param percentile the share of overs, in per cent, that must be within the limit
 * @param atPercentile null, like {@code withinLimit}, if there is no over to judge
 * @param withinLimit a share, from 0 to 1
 * @param points oldest first; where there are too many, the worst of each thousandth of the period
 */
public record Measure(
        String key,
        String title,
        String unit,
        long limit,
        int percentile,
        String clause,
        long count,
        @Nullable Long atPercentile,
        @Nullable Double withinLimit,
        List<Point> points) {
    public record Point(Instant time, long value, boolean emergency) {}
}
