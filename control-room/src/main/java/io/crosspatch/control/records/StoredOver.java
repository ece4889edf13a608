package io.crosspatch.control.records;

import io.crosspatch.core.identity.Owners;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An over with what only the store needs to know of it.
 *
 * @param repeats the same over on the patch that passed it on, if this record adds nothing to that one
 * @param finished when the last leg was done with it
 */
record StoredOver(
        RecordedOver over,
        @Nullable Long repeats,
        Instant finished,
        @Nullable Span losing,
        AudioForm form) {
    /** By the wall clock, and with both ends included. */
    record Span(long fromMs, long toMs) {
        static final Span ALWAYS = new Span(Long.MIN_VALUE, Long.MAX_VALUE);

        boolean holds(long timeMs) {
            return timeMs >= fromMs && timeMs <= toMs;
        }
    }

    Owners owners() {
        return new Owners(over.agencies());
    }
}
