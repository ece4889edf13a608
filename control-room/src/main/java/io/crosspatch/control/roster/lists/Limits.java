package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import java.util.Locale;

/** The most that one file may hold. */
public record Limits(int octets, int rows) {
    public static final Limits OF_A_FILE = new Limits(32 << 20, 250_000);

    public void requireOctets(long count) {
        if (count > octets) {
            throw tooLarge((octets >> 20) + " MiB");
        }
    }

    void requireRows(int count) {
        if (count > rows) {
            throw tooLarge(String.format(Locale.ROOT, "%,d rows", rows));
        }
    }

    private static Refusal tooLarge(String limit) {
        return new Refusal(
                Refusal.Kind.TOO_LARGE, "the file is past the limit of " + limit + "; split it, and import each part");
    }
}
