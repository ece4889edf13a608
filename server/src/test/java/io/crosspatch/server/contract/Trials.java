package io.crosspatch.server.contract;

import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How much of the impaired-network tests runs, as {@code make faults} says. */
final class Trials {
    static final boolean ALL = "all".equals(System.getProperty("crosspatch.faults"));
    static final long SEED = Long.getLong("crosspatch.seed", 1);
    private static final Pattern ONLY = Pattern.compile(System.getProperty("crosspatch.scenario", ""));
    static final Pattern MESSAGE = Pattern.compile(System.getProperty("crosspatch.message", ""));

    private Trials() {}

    /** All of them, or in the quick form the sample. */
    static <T> Stream<T> of(Stream<T> all, Stream<T> sample) {
        return (ALL ? all : sample).filter(each -> ONLY.matcher(each.toString()).find());
    }

    /** The seed, and in the full form the two after it. */
    static LongStream seeds() {
        return LongStream.range(SEED, SEED + (ALL ? 3 : 1));
    }
}
