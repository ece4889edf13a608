package io.crosspatch.core.config;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one declaration of a setting.
 *
 * @param expected what a valid value is, to follow the word "write"
 * @param example a valid value, which is also the default unless the setting is read as required or optional
 * @param parser throws {@link IllegalArgumentException} for a bad value
 * @param form as much of the parser's rule as an editor can check
 */
public record Setting<T>(String key, String expected, String example, Function<String, T> parser, Form form) {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|min|h)");

    public sealed interface Form {
        record Text() implements Form {}

        record Flag() implements Form {}

        record Whole(int min, int max) implements Form {}

        record Matching(String pattern) implements Form {}

        record Choice(List<String> words) implements Form {}
    }

    public Setting(String key, String expected, String example, Function<String, T> parser) {
        this(key, expected, example, parser, new Form.Text());
    }

    public static Setting<Integer> integer(String key, int example, int min, int max) {
        Function<String, Integer> parser = text -> {
            int value = Integer.parseInt(text);
            require(value >= min && value <= max);
            return value;
        };
        String expected = "a whole number from " + min + " to " + max;
        return new Setting<>(key, expected, Integer.toString(example), parser, new Form.Whole(min, max));
    }

    /** A time with its unit, read as milliseconds. */
    public static Setting<Long> millis(String key, String example, String min, String max) {
        Function<String, Long> parser = text -> {
            long value = parseMillis(text);
            require(value >= parseMillis(min) && value <= parseMillis(max));
            return value;
        };
        String expected = "a time from " + min + " to " + max + " (units: ms, s, min, h)";
        return new Setting<>(key, expected, example, parser, new Form.Matching(DURATION.pattern()));
    }

    public static Setting<Boolean> flag(String key, boolean example) {
        Function<String, Boolean> parser = text -> {
            String word = text.toLowerCase(Locale.ROOT);
            require(List.of("true", "yes", "on", "false", "no", "off").contains(word));
            return List.of("true", "yes", "on").contains(word);
        };
        return new Setting<>(key, "true or false", Boolean.toString(example), parser, new Form.Flag());
    }

    /** One of an enum's constants, written in lower case with hyphens. */
    public static <E extends Enum<E>> Setting<E> choice(String key, E example, E[] values) {
        return choice(key, example, List.of(values), Setting::word);
    }

    /** One of some values, each written as its word in lower case. */
    public static <V> Setting<V> choice(String key, V example, List<V> values, Function<V, String> word) {
        List<String> words = values.stream().map(word).toList();
        Function<String, V> parser = text -> {
            int index = words.indexOf(text.toLowerCase(Locale.ROOT));
            require(index >= 0);
            return values.get(index);
        };
        return new Setting<>(
                key, "one of " + String.join(", ", words), word.apply(example), parser, new Form.Choice(words));
    }

    public static Setting<String> text(String key, String expected, String example) {
        return new Setting<>(key, expected, example, text -> text);
    }

    /** For parsers: rejects the value unless {@code valid}. */
    public static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
    }

    public T exampleValue() {
        return parser.apply(example);
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static long parseMillis(String text) {
        Matcher matcher = DURATION.matcher(text.toLowerCase(Locale.ROOT));
        require(matcher.matches());
        long unitMs = switch (matcher.group(2)) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "min" -> 60_000;
            default -> 3_600_000;
        };
        return Math.round(Double.parseDouble(matcher.group(1)) * unitMs);
    }
}
