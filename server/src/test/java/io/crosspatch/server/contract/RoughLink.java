package io.crosspatch.server.contract;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** Loss, duplication, reordering and jitter. Each flow has dice of its own, so that one's timing changes no other's luck. */
final class RoughLink implements Impairment {
    static final int JITTER_MS = 80;
    private static final double LOSS = 0.05;
    private static final double DUPLICATION = 0.05;
    /** Jitter alone seldom reorders what is 60 ms apart. So many take the longest delay, and the next the shortest. */
    private static final double REORDERING = 0.1;

    private final long seed;
    private final double loss;
    private final Map<String, SplittableRandom> dice = new HashMap<>();
    private final Set<String> overtaking = new HashSet<>();

    private RoughLink(long seed, double loss) {
        this.seed = seed;
        this.loss = loss;
    }

    static RoughLink lossy(long seed) {
        return new RoughLink(seed, LOSS);
    }

    static RoughLink lossless(long seed) {
        return new RoughLink(seed, 0);
    }

    @Override
    public List<Integer> delaysMs(Datagram datagram) {
        String flow = datagram.flow();
        SplittableRandom random = dice.computeIfAbsent(flow, key -> new SplittableRandom(seed << 32 ^ key.hashCode()));
        if (random.nextDouble() < loss) {
            return LOST;
        }
        int delayMs = random.nextInt(JITTER_MS + 1);
        if (overtaking.remove(flow)) {
            delayMs = 0;
        } else if (random.nextDouble() < REORDERING) {
            overtaking.add(flow);
            delayMs = JITTER_MS;
        }
        return random.nextDouble() < DUPLICATION ? List.of(delayMs, random.nextInt(JITTER_MS + 1)) : List.of(delayMs);
    }
}
