package io.crosspatch.control.records;

import java.time.Instant;

/** Both ends are included. */
record Period(Instant from, Instant to) {
    boolean holds(Instant time) {
        return !time.isBefore(from) && !time.isAfter(to);
    }

    Period widened(long beforeMs, long afterMs) {
        return new Period(from.minusMillis(beforeMs), to.plusMillis(afterMs));
    }

    Period within(Period bounds) {
        return new Period(from.isAfter(bounds.from) ? from : bounds.from, to.isBefore(bounds.to) ? to : bounds.to);
    }
}
