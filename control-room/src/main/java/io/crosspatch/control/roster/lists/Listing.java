package io.crosspatch.control.roster.lists;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What any format comes to.
 *
 * @param columns the header, if there is one
 * @param base of the IDs, if the header or the format says
 * @param technology the kind of system that the file speaks of, if it shows
 */
record Listing(
        String format,
        List<String> columns,
        List<Row> rows,
        @Nullable Base base,
        @Nullable String technology) {}
