package io.crosspatch.control.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.identity.Owners;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the order for a patch and that for a regroup must both satisfy. */
public final class Orders {
    private static final int LONGEST_NAME = 60;
    private static final int MOST_ITEMS = 1_000;

    /** It must stay one piece of a URL's path, and one line of the log. */
    private static final Pattern UNFIT = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}/\\\\;]|^\\.+$");

    private Orders() {}

    /** The name without the spaces around it, or a {@link Refusal}. The noun is "patch" or "regroup". */
    public static String name(@Nullable String typed, String noun) {
        String name = typed == null
                ? ""
                : Normalizer.normalize(typed, Normalizer.Form.NFC).strip();
        if (name.isEmpty()) {
            throw refusal("name", "the " + noun + " has no name", "give it one, such as 'Mill Road fire'");
        } else if (name.length() > LONGEST_NAME) {
            throw refusal("name", "the name has " + name.length() + " characters", "use at most " + LONGEST_NAME);
        } else if (UNFIT.matcher(name).find()) {
            throw refusal(
                    "name",
                    "the name has a slash, a semicolon or a control character, or is only dots",
                    "leave those out");
        } else if (noun.equals("patch") && name.matches("regroup .*|private \\d+")) {
            throw refusal(
                    "name",
                    "'" + name + "' is how the gateway names a regroup or a private call",
                    "choose another name");
        }
        return name;
    }

    /** One mistake, in one field. */
    public static Refusal refusal(String where, String cause, String fix) {
        return new Refusal(Refusal.Kind.INVALID, cause + "; " + fix, List.of(new Refusal.Mistake(where, cause, fix)));
    }

    static <T> List<T> items(@Nullable List<@Nullable T> given, String field) {
        if (given == null) {
            return List.of();
        } else if (given.size() > MOST_ITEMS) {
            throw refusal(field, "'" + field + "' has " + given.size() + " items", "give at most " + MOST_ITEMS);
        }
        List<T> items = new ArrayList<>();
        for (T item : given) {
            if (item == null) {
                throw refusal(field, "an item of '" + field + "' is null", "remove it");
            }
            items.add(item);
        }
        return items;
    }

    static Owners owners(@Nullable List<String> agencies) {
        return agencies == null ? Owners.EVERYONE : new Owners(Set.copyOf(agencies));
    }
}
