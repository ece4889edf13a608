package io.crosspatch.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Gives a target its seeds, its saved findings, and the same damaged seeds on every run. */
final class QuickFuzz {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final int SWOLLEN_INPUTS = 6;
    private static final int SWOLLEN_OCTETS = 16_000;
    private static final int SHOWN_OCTETS = 400;

    private final FuzzTarget<?, ?> target;
    private volatile byte[] current = {};

    QuickFuzz(FuzzTarget<?, ?> target) {
        this.target = target;
    }

    void run() {
        assertTimeoutPreemptively(PATIENCE, this::tryAll, () -> target.name() + " hangs on " + shown(current));
    }

    private void tryAll() throws IOException {
        List<byte[]> seeds = target.seedOctets();
        assertThat(seeds).as("seeds of %s", target.name()).isNotEmpty();
        for (byte[] seed : seeds) {
            assertThat(accepts(seed, "a seed"))
                    .as("%s accepts its seed %s", target.name(), shown(seed))
                    .isTrue();
        }
        for (Path finding : saved()) {
            accepts(Files.readAllBytes(finding), finding.toString());
        }
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < target.quickRounds(); round++) {
            accepted += accepts(Mutations.damage(seeds.get(round % seeds.size()), random), "a damaged seed") ? 1 : 0;
        }
        for (int round = 0; round < SWOLLEN_INPUTS; round++) {
            accepts(Mutations.swell(seeds.get(round % seeds.size()), SWOLLEN_OCTETS, random), "a swollen seed");
        }
        // A target that is only ever refused, or never, does not reach what it is meant to try.
        assertThat(accepted)
                .as("damaged inputs that %s accepts", target.name())
                .isBetween(1, target.quickRounds() - (target.mayRefuse() ? 1 : 0));
    }

    private boolean accepts(byte[] input, String origin) {
        current = input;
        try {
            return target.accepts(input);
        } catch (Exception | Error e) {
            throw new AssertionError(target.name() + " fails with " + e + " on " + origin + ": " + shown(input), e);
        }
    }

    private List<Path> saved() throws IOException {
        if (!Files.isDirectory(target.findings())) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(target.findings())) {
            return files.sorted().toList();
        }
    }

    private static String shown(byte[] input) {
        return HexFormat.of().formatHex(input, 0, Math.min(input.length, SHOWN_OCTETS))
                + (input.length > SHOWN_OCTETS ? "... (" + input.length + " octets)" : "");
    }
}
