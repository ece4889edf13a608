package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** What a password must be. Length counts, and no mix of kinds of character is asked for. */
final class PasswordRules {
    private static final int SHORTEST = 12;
    private static final int LONGEST = 256;
    private static final int FEWEST_DIFFERENT = 5;
    /** How much must be left once the parts that anyone would try first are taken out. */
    private static final int SHORTEST_REMAINDER = 6;

    private static final int SHORTEST_OBVIOUS = 4;
    private static final List<String> WORDS = List.of("crosspatch", "password", "passw0rd", "p@ssw0rd", "changeme");
    private static final List<String> ROWS =
            List.of("01234567890123456789", "9876543210", "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm");

    private PasswordRules() {}

    static void check(String name, String typed) {
        String password = normal(typed);
        int length = password.codePointCount(0, password.length());
        if (length < SHORTEST || length > LONGEST) {
            throw Refusal.invalid("a password has from " + SHORTEST + " to " + LONGEST
                    + " characters; a few unrelated words make a good one");
        }
        if (password.chars().anyMatch(Character::isISOControl)) {
            throw Refusal.invalid("a password cannot hold a tab, a line break or another control character");
        }
        if (password.codePoints().distinct().count() < FEWEST_DIFFERENT
                || remainder(name, password).length() < SHORTEST_REMAINDER) {
            throw Refusal.invalid("that password is too easy to guess: it is little more than the account's name,"
                    + " a word such as 'password', a row of keys or a few characters repeated");
        }
    }

    /** Keyboards differ in how they spell a letter with an accent. */
    static String normal(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKC);
    }

    private static String remainder(String name, String password) {
        String rest = password.toLowerCase(Locale.ROOT);
        if (name.length() >= SHORTEST_OBVIOUS) {
            rest = rest.replace(Names.fold(name), "");
        }
        for (String word : WORDS) {
            rest = rest.replace(word, "");
        }
        StringBuilder kept = new StringBuilder();
        int at = 0;
        while (at < rest.length()) {
            int end = at + 1;
            while (end < rest.length() && isInARow(rest.substring(at, end + 1))) {
                end++;
            }
            kept.append(rest.charAt(at));
            at = end - at >= SHORTEST_OBVIOUS ? end : at + 1;
        }
        return kept.toString();
    }

    private static boolean isInARow(String keys) {
        return ROWS.stream().anyMatch(row -> row.contains(keys));
    }
}
