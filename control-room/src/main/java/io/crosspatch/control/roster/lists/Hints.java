package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file. Whatever is null, the file must show for itself.
 *
 * @param idColumn a header, or a column's number from 1
 * @param aliasList one list of an sdrtrunk playlist
 * @param offset what the file has added to every ID
 */
public record Hints(
        @Nullable ListKind list,
        @Nullable Base base,
        @Nullable String idColumn,
        @Nullable String aliasColumn,
        @Nullable String aliasList,
        @Nullable Charset encoding,
        long offset) {
    public static final Hints NONE = new Hints(null, null, null, null, null, null, 0);

    /** The hints as they were typed. */
    public record Words(
            @Nullable String list,
            @Nullable String base,
            @Nullable String idColumn,
            @Nullable String aliasColumn,
            @Nullable String aliasList,
            @Nullable String encoding,
            @Nullable String offset) {}

    public static Hints read(Words words) {
        String list = given(words.list());
        String base = given(words.base());
        String encoding = given(words.encoding());
        String offset = given(words.offset());
        return new Hints(
                list == null ? null : list(list),
                base == null ? null : base(base),
                given(words.idColumn()),
                given(words.aliasColumn()),
                given(words.aliasList()),
                encoding == null ? null : encoding(encoding),
                offset == null ? 0 : offset(offset));
    }

    private static @Nullable String given(@Nullable String value) {
        return value == null || value.isBlank() ? null : Cells.clean(value);
    }

    private static ListKind list(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "radios" -> ListKind.RADIOS;
            case "talkgroups" -> ListKind.TALKGROUPS;
            default -> throw refusal("list", word, "radios or talkgroups");
        };
    }

    private static Base base(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "decimal", "dec", "10" -> Base.DECIMAL;
            case "hex", "hexadecimal", "16" -> Base.HEX;
            default -> throw refusal("base", word, "decimal or hex");
        };
    }

    private static Charset encoding(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw refusal("encoding", name, "a name such as UTF-8, windows-1250 or IBM850");
        }
    }

    private static long offset(String number) {
        if (!number.matches("\\d{1,12}")) {
            throw refusal("offset", number, "a whole number such as 80000000");
        }
        return Long.parseLong(number);
    }

    private static Refusal refusal(String hint, String value, String expected) {
        return Refusal.invalid("the " + hint + " cannot be " + Cells.quote(value) + "; give " + expected);
    }
}
