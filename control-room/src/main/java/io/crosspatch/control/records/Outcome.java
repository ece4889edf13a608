package io.crosspatch.control.records;

import io.crosspatch.control.Refusal;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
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
        Set<Outcome> finished = EnumSet.complementOf(EnumSet.of(RUNNING));
        return finished.stream()
                .filter(outcome -> wordFor(outcome).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("'outcome' cannot be '" + word + "'; give one of "
                        + finished.stream().map(Outcome::wordFor).collect(Collectors.joining(", "))));
    }

    /** Any constant, as the API spells it. */
    static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
