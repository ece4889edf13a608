package io.crosspatch.server.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one run is to do.
 *
 * @param overs how many go on at once
 * @param pairs are given to the overs in turn; each is talked on in both directions
 * @param patches the least number of patches; those that the overs do not need stay idle
 * @param emergencies whether emergency calls are placed on top of the load
 * @param capacity the gateway's {@code transcoding-capacity}, if it is given
 * @param scorer a program that scores a recording against its original
 */
public record Plan(
        int overs,
        int seconds,
        int warmUpSeconds,
        List<Direction> pairs,
        int patches,
        int roster,
        boolean emergencies,
        OptionalInt capacity,
        long seed,
        @Nullable Path scorer,
        @Nullable Path rtpengine) {

    Direction pairOf(int slot) {
        return pairs.get(slot % pairs.size());
    }

    /** Each pair that has an over, once. */
    List<Direction> usedPairs() {
        return pairs.stream().limit(overs).distinct().toList();
    }

    int oversOn(Direction pair) {
        return (int) IntStream.range(0, overs)
                .filter(slot -> pairOf(slot).equals(pair))
                .count();
    }
}
