package io.crosspatch.control.records;

import io.crosspatch.control.Refusal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** What became of an over. */
public enum Outcome {
    HEARD,
    PARTLY_HEARD,
    UNHEARD,
    DENIED,
    LOSING,
    /** The gateway was killed during it, so nobody knows who heard it. */
    CUT_SHORT,
    /** In the store alone: no list shows an over until it has finished. */
    RUNNING;

    static Outcome parse(String word) {
        return Arrays.stream(values())
                .filter(outcome -> outcome != RUNNING && wordFor(outcome).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("'outcome' cannot be '" + word + "'; give one of "
                        + Arrays.stream(values(), 0, RUNNING.ordinal())
                                .map(Outcome::wordFor)
                                .collect(Collectors.joining(", "))));
    }

    /** Any constant, as the API spells it. */
    static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
