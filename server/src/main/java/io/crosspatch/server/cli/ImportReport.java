package io.crosspatch.server.cli;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.ImportResult;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Notation;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What {@code roster import} prints. With {@code --json}, nothing but the entries goes to standard output. */
final class ImportReport implements Progress {
    private static final int MOST_SHOWN = 20;
    private static final int STEPS_A_STAGE = 4;
    private static final Pattern DECIMAL = Pattern.compile("[1-9]\\d{0,14}");
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{4}");

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private String told = "";

    ImportReport(PrintWriter out, PrintWriter err, boolean json) {
        this.out = out;
        this.err = err;
        this.json = json;
    }

    /** A few lines a stage, which suit a log as well as a terminal. A small file needs none. */
    @Override
    public void reached(Step step) {
        long part = (long) step.done() * STEPS_A_STAGE / Math.max(1, step.total());
        String mark = step.stage() + part;
        if (step.total() >= ROWS_A_STEP && !mark.equals(told)) {
            told = mark;
            String unit = step.stage().equals("reading") ? " lines" : " entries";
            err.println(step.stage() + ": " + count(step.done()) + " of " + count(step.total()) + unit);
        }
    }

    void note(String text) {
        err.println("note: " + text);
    }

    void checked(RosterFile file, List<RosterFile.Entry> entries, RosterSystem system) {
        file.findings().notes().forEach(this::note);
        if (json) {
            entries(entries, system);
        } else {
            entries.stream()
                    .limit(MOST_SHOWN)
                    .forEach(entry -> out.printf(
                            "%10s  %s%n", entry.address().id(), entry.row().alias()));
            more(entries.size());
        }
        summary()
                .println(rows(entries.size()) + " of " + file.list() + " (" + file.format() + ", " + file.encoding()
                        + ") can be imported. This dry run changed nothing.");
    }

    void result(ImportResult result, String system) {
        result.notes().forEach(this::note);
        if (!json) {
            result.changes().stream().limit(MOST_SHOWN).forEach(change -> out.println(describe(change)));
            more(result.added() + result.changed());
        }
        String verb = result.applied() ? "" : " would be";
        summary()
                .println(rows(result.rows()) + " of " + result.list() + " (" + result.format() + ", "
                        + result.encoding() + ") for system '" + system + "': " + count(result.added()) + verb
                        + " added, " + count(result.changed()) + " changed, " + count(result.unchanged())
                        + " unchanged." + (result.applied() ? "" : " This dry run changed nothing."));
    }

    void entries(List<RosterFile.Entry> entries, RosterSystem system) {
        for (RosterFile.Entry entry : entries) {
            out.write("{\"id\":" + jsonId(entry.address().id(), system.notation()) + ",\"alias\":"
                    + quoted(entry.row().alias()) + "}\n");
        }
        out.flush();
    }

    void refusal(Path file, Refusal refusal) {
        refusal.mistakes()
                .forEach(mistake ->
                        err.println(file + ", " + mistake.where() + ": " + mistake.cause() + "; " + mistake.fix()));
        err.println("crosspatch: " + file + ": " + refusal.getMessage());
    }

    private PrintWriter summary() {
        return json ? err : out;
    }

    private void more(int total) {
        if (total > MOST_SHOWN) {
            out.println("and " + count(total - MOST_SHOWN) + " more");
        }
    }

    private static String describe(ImportResult.RowChange change) {
        boolean renamed = change.before() != null && !change.before().equals(change.alias());
        return String.format(
                Locale.ROOT,
                "%-6s %10s  %s%s%s",
                change.change().name().toLowerCase(Locale.ROOT),
                change.id(),
                change.alias(),
                renamed ? " (was " + change.before() + ")" : "",
                change.detail() == null ? "" : ": " + change.detail());
    }

    /** A decimal number, unless the ID is no number at all. */
    private static String jsonId(String id, Notation notation) {
        if (notation == Notation.HEXADECIMAL && HEX.matcher(id).matches()) {
            return Integer.toString(Integer.parseInt(id, 16));
        }
        return DECIMAL.matcher(id).matches() ? id : quoted(id);
    }

    private static String quoted(String text) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }

    private static String rows(int number) {
        return count(number) + (number == 1 ? " row" : " rows");
    }

    private static String count(int number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
