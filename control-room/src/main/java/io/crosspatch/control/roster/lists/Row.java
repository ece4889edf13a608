package io.crosspatch.control.roster.lists;

import org.jspecify.annotations.Nullable;

/**
 * One radio or talkgroup of a file. Text that the file does not give is empty.
 *
 * @param number the line on which it starts
 * @param id as the file has it
 * @param enabled whether the radio may talk, if the file says
 */
public record Row(
        int number,
        ListKind list,
        String id,
        String alias,
        String description,
        String category,
        @Nullable Boolean enabled) {}
