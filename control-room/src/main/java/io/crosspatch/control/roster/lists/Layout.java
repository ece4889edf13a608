package io.crosspatch.control.roster.lists;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a CSV file keeps what.
 *
 * @param header null if there is none
 * @param firstRow where the entries may begin
 * @param list null if nothing shows it
 */
record Layout(
        String format,
        @Nullable Line header,
        int firstRow,
        Columns columns,
        @Nullable ListKind list,
        @Nullable Base base) {
    static final String CSV = "CSV";
    static final String RADIO_REFERENCE = "RadioReference";
    static final String TRUNK_RECORDER = "trunk-recorder";
    static final String UNIT_TAGS = "trunk-recorder unit tags";
    static final String DVM = "DVM radio list";

    static final int ABSENT = -1;

    /**
     * Each counts from 0, or is {@link #ABSENT}.
     *
     * @param hex the ID again, which is only compared
     * @param width past which a row must be empty
     */
    record Columns(int id, int alias, int hex, int description, int category, int enabled, int width) {}

    List<String> names() {
        return header == null ? List.of() : header.cells().subList(0, header.width());
    }
}
