package io.crosspatch.control.roster.lists;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tidies what people type and spreadsheets save. */
public final class Cells {
    private static final int LONGEST_QUOTATION = 60;
    private static final Pattern BLANKS = Pattern.compile("[\\p{Cc}\\p{Z}]+");

    /** Byte-order marks, zero-width spaces, soft hyphens, and the marks that turn the text after them around. */
    private static final Pattern UNSEEN = Pattern.compile(
            "[\\x{feff}\\x{200b}\\x{2060}\\x{ad}\\x{200e}\\x{200f}\\x{202a}-\\x{202e}\\x{2066}-\\x{2069}]");

    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");

    private Cells() {}

    /** One line of visible text, with nothing around it, that is safe on a terminal and in a log. */
    public static String clean(String text) {
        if (isPlain(text)) {
            return text.strip();
        }
        String seen = UNSEEN.matcher(text).replaceAll("");
        return Normalizer.normalize(BLANKS.matcher(seen).replaceAll(" ").strip(), Normalizer.Form.NFC);
    }

    /** Without case or accents, for searching and sorting. */
    public static String fold(String text) {
        String bare = isPlain(text)
                ? text
                : ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                        .replaceAll("");
        return bare.toLowerCase(Locale.ROOT);
    }

    /** For a message. */
    public static String quote(String text) {
        String shown = clean(text);
        return "'" + (shown.length() > LONGEST_QUOTATION ? shown.substring(0, LONGEST_QUOTATION) + "..." : shown) + "'";
    }

    /** Without the apostrophe or the formula by which a spreadsheet is told to leave a number alone. */
    static String unwrap(String cell) {
        if (cell.startsWith("=\"") && cell.endsWith("\"") && cell.length() > 2) {
            return cell.substring(2, cell.length() - 1).strip();
        }
        return cell.startsWith("'") ? cell.substring(1).strip() : cell;
    }

    /** A name may well begin with an apostrophe, so it loses one only where that guards a formula or a number. */
    static String unwrapName(String cell) {
        boolean guarded = cell.length() > 1
                && cell.charAt(0) == '\''
                && ("=+-@".indexOf(cell.charAt(1)) >= 0 || isDigits(cell.substring(1)));
        return guarded || cell.startsWith("=\"") ? unwrap(cell) : cell;
    }

    static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
