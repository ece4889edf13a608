package io.crosspatch.control.records;

import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One call on one patch.
 *
 * @param ended null while it runs
 * @param who its caller, or else its first talker who was named
 */
public record RecordedCall(
        long id,
        String patch,
        Set<String> agencies,
        Instant began,
        @Nullable Instant ended,
        Who who,
        @Nullable String ending,
        int overs)
        implements Bulletin.Subject {}
