package io.crosspatch.control.dispatch;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A webhook, with its counts since the start.
 *
 * @param failures attempts that failed
 * @param dropped events given up, for their age or for lack of room
 * @param lastError null unless something is failing now
 */
public record WebhookStatus(
        String name,
        String url,
        List<String> events,
        Set<String> agencies,
        int waiting,
        long delivered,
        long failures,
        long dropped,
        @Nullable Instant lastDelivered,
        @Nullable String lastError) {}
