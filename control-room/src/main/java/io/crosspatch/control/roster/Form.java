package io.crosspatch.control.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.lists.Cells;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the mistakes in one request. */
final class Form {
    private final List<Refusal.Mistake> mistakes = new ArrayList<>();

    String required(String field, @Nullable String value, int longest) {
        String text = optional(field, value, longest);
        if (text.isEmpty()) {
            refuse(field, "there is no " + field, "give one");
        }
        return text;
    }

    String optional(String field, @Nullable String value, int longest) {
        String text = value == null ? "" : Cells.clean(value);
        if (text.length() > longest) {
            refuse(field, "the " + field + " is longer than " + longest + " characters", "shorten it");
        }
        return text;
    }

    void refuse(String field, String cause, String fix) {
        mistakes.add(new Refusal.Mistake(field, cause, fix));
    }

    void requireSound() {
        if (!mistakes.isEmpty()) {
            throw new Refusal(Refusal.Kind.INVALID, mistakes.get(0).cause(), mistakes);
        }
    }
}
