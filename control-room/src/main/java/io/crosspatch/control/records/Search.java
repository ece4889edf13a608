package io.crosspatch.control.records;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.OwnersColumn;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Which overs are wanted, as a query's parameters give it. One that is null or blank is no condition. */
public record Search(
        @Nullable String text,
        @Nullable String patch,
        @Nullable String system,
        @Nullable String call,
        @Nullable String from,
        @Nullable String to,
        @Nullable String outcome,
        @Nullable String emergency) {
    private static final int LONGEST_TEXT = 200;
    private static final int LAST_YEAR = 9999;

    public Search {
        text = given(text);
        patch = given(patch);
        system = given(system);
        call = given(call);
        from = given(from);
        to = given(to);
        outcome = given(outcome);
        emergency = given(emergency);
    }

    public static Search of(@Nullable String patch, @Nullable String from, @Nullable String to) {
        return new Search(null, patch, null, null, from, to, null, null);
    }

    /** For the audit trail. */
    String describe() {
        List<String> parts = new ArrayList<>();
        String[] names = {"q", "patch", "system", "call", "from", "to", "outcome", "emergency"};
        @Nullable String[] values = {text, patch, system, call, from, to, outcome, emergency};
        for (int i = 0; i < names.length; i++) {
            if (values[i] != null) {
                parts.add(names[i] + "=" + values[i]);
            }
        }
        return parts.isEmpty() ? "all" : String.join(", ", parts);
    }

    /** A condition on the overs that the caller may see. Adds its parameters to {@code values}. */
    String condition(Caller caller, List<Object> values) {
        StringBuilder where = new StringBuilder(OwnersColumn.reachedBy(caller, Role.VIEWER, values));
        Clause and = (clause, value) -> {
            where.append(" AND ").append(clause);
            values.add(value);
        };
        if (outcome == null) {
            and.add("outcome <> ?", Outcome.RUNNING.name());
        } else {
            and.add("outcome = ?", Outcome.parse(outcome).name());
        }
        if (patch != null) {
            and.add("patch = ?", patch);
        }
        if (system != null) {
            and.add("system_name = ?", system);
        }
        if (call != null) {
            and.add("call_id = ?", Ids.parse("call", call));
        }
        if (from != null) {
            and.add("id >= ?", Ids.firstAt(time("from", from)));
        }
        if (to != null) {
            and.add("id < ?", Ids.firstAt(time("to", to)));
        }
        if (from != null && to != null && time("from", from).isAfter(time("to", to))) {
            throw Refusal.invalid("'from' is after 'to'");
        }
        if (onlyDistress()) {
            and.add("distress = ?", true);
        }
        for (String word : words()) {
            and.add("words LIKE ? ESCAPE '!'", "%" + word.replaceAll("[!%_]", "!$0") + "%");
        }
        return where.toString();
    }

    /** The column whose index suits it best, with the ID after it; or none. */
    @Nullable
    String leadingColumn() {
        if (call != null) {
            return "call_id";
        } else if (onlyDistress()) {
            return "distress";
        }
        return patch != null ? "patch" : outcome != null ? "outcome" : null;
    }

    boolean onlyDistress() {
        if (emergency != null && !emergency.matches("(?i)true|false")) {
            throw Refusal.invalid("'emergency' cannot be '" + emergency + "'; give true or false");
        }
        return Boolean.parseBoolean(emergency);
    }

    private interface Clause {
        void add(String clause, Object value);
    }

    private List<String> words() {
        if (text != null && text.length() > LONGEST_TEXT) {
            throw Refusal.invalid("'q' is longer than " + LONGEST_TEXT + " characters");
        }
        return text == null
                ? List.of()
                : List.of(text.strip().toLowerCase(Locale.ROOT).split("\\s+", 0));
    }

    /** An offset's plus sign arrives as a space if the query did not encode it. */
    private static Instant time(String name, String text) {
        Refusal refusal =
                Refusal.invalid("'" + name + "' cannot be '" + text + "'; give a time such as 2026-03-01T08:00:00Z");
        try {
            OffsetDateTime time = OffsetDateTime.parse(text.strip().replace(' ', '+'));
            if (Math.abs(time.getYear()) > LAST_YEAR) {
                throw refusal;
            }
            return time.toInstant();
        } catch (DateTimeParseException e) {
            throw refusal;
        }
    }

    private static @Nullable String given(@Nullable String parameter) {
        return parameter == null || parameter.isBlank() ? null : parameter;
    }
}
