package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What there is to say of a file: notes, and the mistakes for which it is refused, all of them at once. */
public final class Findings {
    private static final int MOST_MISTAKES = 100;
    private static final int MOST_ROWS_NAMED = 5;

    private static final class Tally {
        final List<String> first = new ArrayList<>();
        int count;
    }

    private final List<String> notes = new ArrayList<>();
    private final Map<String, Tally> tallies = new LinkedHashMap<>();
    private final TreeMap<Integer, Refusal.Mistake> mistakes = new TreeMap<>();
    private int refused;
    private String doubt = "";

    public void note(String text) {
        notes.add(text);
    }

    /** Rows with the same note share one line. */
    public void note(int row, String text) {
        Tally tally = tallies.computeIfAbsent(text, key -> new Tally());
        if (tally.count++ < MOST_ROWS_NAMED) {
            tally.first.add(Integer.toString(row));
        }
    }

    public void refuse(int row, String cause, String fix) {
        refused++;
        mistakes.putIfAbsent(row, new Refusal.Mistake("row " + row, cause, fix));
        if (mistakes.size() > MOST_MISTAKES) {
            mistakes.pollLastEntry();
        }
    }

    /** One cause that may be behind many of the mistakes. */
    void doubt(String text) {
        doubt = text + "; ";
    }

    public void requireNoMistakes() {
        if (refused > 0) {
            String count = refused == 1 ? "1 row is" : String.format(Locale.ROOT, "%,d rows are", refused);
            String shown = refused > MOST_MISTAKES ? " (the first " + MOST_MISTAKES + " are listed)" : "";
            throw new Refusal(
                    Refusal.Kind.INVALID,
                    doubt + count + " refused" + shown + ", so nothing is imported",
                    List.copyOf(mistakes.values()));
        }
    }

    public List<String> notes() {
        List<String> all = new ArrayList<>(notes);
        tallies.forEach((text, tally) -> all.add(text
                + (tally.count == 1 ? ": row " : ": rows ")
                + String.join(", ", tally.first)
                + (tally.count > MOST_ROWS_NAMED ? " and " + (tally.count - MOST_ROWS_NAMED) + " more." : ".")));
        return all;
    }

    /** For a mistake past which nothing can be read. */
    static Refusal unreadable(int row, String cause, String fix) {
        return new Refusal(
                Refusal.Kind.INVALID,
                "the file cannot be read, so nothing is imported",
                List.of(new Refusal.Mistake("row " + row, cause, fix)));
    }
}
