package io.crosspatch.server.decode;

import java.time.Instant;
import java.util.List;

/**
 * A call's messages, in order.
 *
 * @param parties the gateway, and then each system as it first appears
 * @param complete false if some of the call is no longer in memory, or is left out
 */
public record Ladder(List<String> parties, List<Step> steps, boolean complete) {
    /** A message, or a burst of voice. Its ends are indexes of the parties. */
    public record Step(Instant time, int from, int to, String protocol, String label, String detail) {}
}
