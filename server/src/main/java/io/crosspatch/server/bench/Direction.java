package io.crosspatch.server.bench;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** From a talker on one technology to a listener on another, or on the same. */
public record Direction(Kind from, Kind to) {
    private static final Direction WITH_P25 = new Direction(Kind.MCPTT, Kind.P25);
    private static final Direction WITH_TETRA = new Direction(Kind.MCPTT, Kind.TETRA);
    private static final Direction WITH_ANALOG = new Direction(Kind.MCPTT, Kind.ANALOG);

    /** Every pair of technologies. Four overs in five have MCPTT at one end, and so the costliest codec. */
    public static final List<Direction> TRANSCODED = List.of(
            WITH_P25,
            WITH_TETRA,
            WITH_ANALOG,
            new Direction(Kind.P25, Kind.TETRA),
            WITH_P25,
            WITH_TETRA,
            WITH_ANALOG,
            new Direction(Kind.P25, Kind.ANALOG),
            WITH_P25,
            WITH_TETRA,
            WITH_ANALOG,
            new Direction(Kind.TETRA, Kind.ANALOG),
            WITH_P25,
            WITH_TETRA,
            WITH_ANALOG);

    public static final List<Direction> PASS_THROUGH = List.of(
            new Direction(Kind.MCPTT, Kind.MCPTT),
            new Direction(Kind.P25, Kind.P25),
            new Direction(Kind.TETRA, Kind.TETRA));

    /** Reads a pair such as {@code mcptt-p25}. */
    public static Optional<Direction> named(String pair) {
        return Arrays.stream(Kind.values())
                .flatMap(from -> Arrays.stream(Kind.values()).map(to -> new Direction(from, to)))
                .filter(direction -> (direction.from + "-" + direction.to).equalsIgnoreCase(pair))
                .findFirst();
    }

    Direction reversed() {
        return new Direction(to, from);
    }

    boolean isTranscoded() {
        return from != to;
    }

    /** The longest that the start of a listener's frame waits for its end to come from the talker. */
    int reframingMs() {
        return waitMs(to.codec().frameMs());
    }

    /** How much longer it waits because the listener's bearer takes several frames to a packet. */
    int forcedMs() {
        return waitMs(to.packetMs()) - reframingMs();
    }

    private int waitMs(int lengthMs) {
        return lengthMs
                - BigInteger.valueOf(lengthMs)
                        .gcd(BigInteger.valueOf(from.packetMs()))
                        .intValue();
    }

    @Override
    public String toString() {
        return from + "-to-" + to;
    }
}
