package io.crosspatch.control;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list.
 *
 * @param next what to pass as {@code after} for the rest, or null at the end
 */
public record Page<T>(List<T> items, @Nullable String next) {
    private static final int USUAL_LIMIT = 100;
    private static final int MOST = 1_000;

    /** Which part is wanted. It goes by key, so that what is added meanwhile shifts nothing. */
    public record Request(int limit, @Nullable String after) {
        /** From a query's parameters, either of which may be absent. */
        public static Request of(@Nullable String limit, @Nullable String after) {
            int count = limit == null ? USUAL_LIMIT : limit.matches("\\d{1,4}") ? Integer.parseInt(limit) : 0;
            if (count < 1 || count > MOST) {
                throw Refusal.invalid("'limit' cannot be '" + limit + "'; give a whole number from 1 to " + MOST);
            }
            return new Request(count, after == null || after.isEmpty() ? null : after);
        }

        /** The page of rows that were fetched in order, with one more than the limit if there are any. */
        public <T> Page<T> cut(List<T> fetched, Function<T, String> key) {
            return fetched.size() <= limit
                    ? new Page<>(fetched, null)
                    : new Page<>(List.copyOf(fetched.subList(0, limit)), key.apply(fetched.get(limit - 1)));
        }

        /** The page of things that are in memory, in the order of their keys. */
        public <T> Page<T> select(Stream<T> all, Function<T, String> key) {
            return cut(
                    all.filter(item -> after == null || key.apply(item).compareTo(after) > 0)
                            .sorted(Comparator.comparing(key))
                            .limit(limit + 1L)
                            .toList(),
                    key);
        }
    }

    public <R> Page<R> map(Function<T, R> view) {
        return new Page<>(items.stream().map(view).toList(), next);
    }
}
