package io.crosspatch.server.roster;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.crosspatch.control.roster.ImportResult;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.server.api.Problem;
import org.jspecify.annotations.Nullable;

/** One line of an import's answer as it goes, with one of the three. The last has the result or the problem. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ImportLine(
        Progress.@Nullable Step progress,
        @Nullable ImportResult result,
        @Nullable Problem problem) {
    public static final String MEDIA_TYPE = "application/x-ndjson";
}
