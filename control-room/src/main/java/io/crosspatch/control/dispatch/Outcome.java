package io.crosspatch.control.dispatch;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one attempt ended.
 *
 * @param error null if the receiver took the event
 * @param aboutEvent the receiver is there, and it may be only this event that it will not take
 */
record Outcome(@Nullable String error, boolean aboutEvent) {
    private static final Set<Integer> ABOUT_EVENT = Set.of(400, 409, 413, 415, 422, 500);

    static Outcome failed(String error) {
        return new Outcome(error, false);
    }

    static Outcome of(int status) {
        return switch (status / 100) {
            case 2 -> new Outcome(null, false);
            case 3 -> failed("it answered " + status + ", and redirects are not followed");
            default -> new Outcome("it answered " + status, ABOUT_EVENT.contains(status));
        };
    }
}
