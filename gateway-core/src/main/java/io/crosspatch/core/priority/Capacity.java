package io.crosspatch.core.priority;

import io.crosspatch.core.call.Limit;

/**
 * How much the gateway may carry at once, or is carrying.
 *
 * @param transcoding counts a call once for each encoder that one of its overs can need
 */
public record Capacity(int calls, int transcoding) {
    public int of(Limit limit) {
        return limit == Limit.CALLS ? calls : transcoding;
    }
}
