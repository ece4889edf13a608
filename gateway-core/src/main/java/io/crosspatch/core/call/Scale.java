package io.crosspatch.core.call;

import io.crosspatch.core.identity.User;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of a technology's kinds of priority, on which a larger number is higher: a column of the priority table.
 *
 * @param key the column's name in the configuration
 * @param defaults the number for each level at which it changes
 */
public record Scale(String key, Governs governs, int lowest, int highest, Map<Integer, Integer> defaults) {
    public enum Governs {
        /** The setting up of a call. An urgent call has its urgency's level here. */
        CALL,
        /** Who talks. */
        FLOOR
    }

    /** A scale on which the number for each of our 30 levels is that level over {@code divisor}. */
    public static Scale proportional(String key, Governs governs, int lowest, int highest, int divisor) {
        Map<Integer, Integer> defaults = new HashMap<>();
        for (int level = User.LOWEST_LEVEL; level <= User.HIGHEST_LEVEL; level++) {
            if (level == User.LOWEST_LEVEL || level % divisor == 0) {
                defaults.put(level, level / divisor);
            }
        }
        return new Scale(key, governs, lowest, highest, Map.copyOf(defaults));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scale scale && key.equals(scale.key);
    }

    /** A scale is looked up for each voice packet, and its key is enough. */
    @Override
    public int hashCode() {
        return key.hashCode();
    }
}
