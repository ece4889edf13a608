package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names of accounts and tokens. None has brackets, so none can pass for another kind of caller in the audit trail. */
final class Names {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} ._@'-]{0,63}");

    private Names() {}

    static String checked(String typed) {
        String name = tidy(typed);
        if (!NAME.matcher(name).matches()) {
            throw Refusal.invalid(
                    "a name is up to 64 letters, digits, spaces and the signs . _ @ ' -, and begins with a letter or digit");
        }
        if (fold(name).equals(Caller.LOCAL.name())) {
            throw Refusal.invalid("the name '" + name + "' is the gateway's own; choose another");
        }
        return name;
    }

    /** What two spellings of one name have in common. */
    static String fold(String typed) {
        return tidy(typed).toLowerCase(Locale.ROOT);
    }

    private static String tidy(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKC).strip().replaceAll(" +", " ");
    }
}
