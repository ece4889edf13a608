package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.ListKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an import did or, if it is not {@code applied}, would do.
 *
 * @param changes the first few hundred
 */
public record ImportResult(
        String format,
        ListKind list,
        String encoding,
        List<String> columns,
        int rows,
        int added,
        int changed,
        int unchanged,
        List<String> notes,
        boolean applied,
        List<RowChange> changes) {
    public enum Effect {
        ADD,
        CHANGE
    }

    /**
     * One row's effect.
     *
     * @param before the alias that it had
     * @param detail what else changes, if anything does
     */
    public record RowChange(
            int row,
            String id,
            String alias,
            @Nullable String before,
            Effect change,
            @Nullable String detail) {}
}
