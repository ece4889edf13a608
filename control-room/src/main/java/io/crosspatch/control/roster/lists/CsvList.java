package io.crosspatch.control.roster.lists;

import static io.crosspatch.control.roster.lists.Layout.ABSENT;

import io.crosspatch.control.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads plain CSV, and the lists of RadioReference, trunk-recorder and DVM that are CSV too. */
final class CsvList {
    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand )?totals?\\b.*|\\(?[\\d,.]+ (rows?|records?|radios?|talkgroups?)\\b.*");
    private static final Pattern YES = Pattern.compile("(?i)1([.,]0+)?|y|yes|true|enabled|active");
    private static final Pattern NO = Pattern.compile("(?i)0([.,]0+)?|n|no|false|disabled|inactive");

    private final Layout layout;
    private final Layout.Columns columns;
    private final ListKind list;
    private final Findings findings;
    private final List<Row> rows = new ArrayList<>();

    private CsvList(Layout layout, ListKind list, Findings findings) {
        this.layout = layout;
        this.columns = layout.columns();
        this.list = list;
        this.findings = findings;
    }

    static Listing read(String content, Hints hints, Findings findings, Progress progress) {
        Table table = Table.of(content, hints);
        Layout layout = layout(table, hints);
        Line header = layout.header();
        String idName = header == null ? "" : header.cell(layout.columns().id());
        if (header != null) {
            findings.note("The ID is taken from the column " + Cells.quote(idName) + ", and the alias from "
                    + Cells.quote(header.cell(layout.columns().alias())) + ".");
        }
        ListKind list = hints.list() != null ? hints.list() : layout.list();
        if (list == null) {
            findings.note(
                    "The file does not say what it lists, and is read as radios. For talkgroups, give --list talkgroups.");
        }
        CsvList reader = new CsvList(layout, list == null ? ListKind.RADIOS : list, findings);
        int lines = Text.lineAt(content, content.stripTrailing().length());
        int[] read = {0};
        table.read(line -> {
            Limits.OF_A_FILE.requireRows(++read[0] - layout.firstRow() + 1);
            progress.count("reading", read[0], lines);
            reader.take(line);
            return true;
        });
        String key = Heading.key(idName);
        String technology =
                key.matches(".*(ssi|tsi)(dec|decimal|hex)?") ? "tetra" : key.contains("mdc") ? "analog" : null;
        return new Listing(layout.format(), layout.names(), reader.rows, layout.base(), technology);
    }

    private static Layout layout(Table table, Hints hints) {
        List<Line> head = table.head();
        try {
            return Layouts.find(head, hints);
        } catch (Refusal unknown) {
            // A stray quotation mark that cut the head short is the better explanation.
            int last = head.isEmpty() ? 0 : head.get(head.size() - 1).number();
            table.read(line -> line.number() <= last);
            throw unknown;
        }
    }

    private void take(Line line) {
        Line header = layout.header();
        String id = Cells.unwrap(line.cell(columns.id()));
        if (line.number() < layout.firstRow() && !lacksOnlyItsId(line, id)) {
            passOver(line, id);
        } else if (Cells.isDigits(id) || !isAside(line, id)) {
            // A spreadsheet pads its header as wide as its rows. A row that is wider still has a stray separator.
            if (line.cells().size() > columns.width()
                    && line.width() > (header == null ? columns.width() : header.width())) {
                findings.refuse(
                        line.number(),
                        "the row of " + Cells.quote(id) + " has more cells than the file has columns",
                        "put quotation marks around a cell that has the separator in it");
                return;
            }
            if (Line.isFailedCell(line.cell(columns.alias()))) {
                findings.refuse(
                        line.number(),
                        "the alias of " + Cells.quote(id) + " is the spreadsheet error " + line.cell(columns.alias()),
                        "type the name again, in a column formatted as text");
            }
            compareHex(line, id);
            rows.add(new Row(
                    line.number(),
                    list,
                    id,
                    Cells.unwrapName(line.cell(columns.alias())),
                    Cells.unwrapName(line.cell(columns.description())),
                    Cells.unwrapName(line.cell(columns.category())),
                    enabled(line)));
        }
    }

    /** With no header, such a first entry would pass for a title. But a title begins at the left. */
    private boolean lacksOnlyItsId(Line line, String id) {
        return layout.header() == null
                && id.isEmpty()
                && line.indent() > columns.id()
                && !line.cell(columns.alias()).isEmpty();
    }

    /** Sorting a sheet can leave its header among the entries. */
    private void passOver(Line line, String id) {
        Line header = layout.header();
        if (line.isComment() || line.equals(header)) {
            return;
        }
        boolean asFull = header != null && line.filled() * 2 > header.filled();
        if (asFull && IdColumn.isNumberOrUri(id) && !line.cell(columns.alias()).isEmpty()) {
            findings.refuse(line.number(), Cells.quote(id) + " is above the header", "move the header to the top");
        } else {
            findings.note(line.number(), "Skipped as a title");
        }
    }

    private boolean isAside(Line line, String id) {
        Line header = layout.header();
        String note;
        if (line.isComment() && (columns.id() == 0 || line.filled() == 1)) {
            note = "Skipped as a comment";
        } else if (header != null && line.repeats(header)) {
            note = "Skipped as the header again";
        } else if (TOTAL.matcher(id).matches()) {
            note = "Skipped as a total";
        } else if (layout.format().equals(Layout.UNIT_TAGS) && IdColumn.isPattern(id)) {
            note = "Skipped as a pattern, since the roster lists each radio by itself";
        } else if (isRemark(line)) {
            note = "Skipped as a heading or a remark";
        } else {
            return false;
        }
        findings.note(line.number(), note);
        return true;
    }

    /** Words alone on a row. Under the aliases they are an entry that lacks its ID, and are refused. */
    private boolean isRemark(Line line) {
        int column = line.indent();
        return line.filled() == 1 && column != columns.alias() && !IdColumn.mayBeMistyped(line.cell(column));
    }

    private void compareHex(Line line, String id) {
        String hex = line.cell(columns.hex());
        if (!hex.isEmpty() && Cells.isDigits(id) && id.length() < 18) {
            String expected = Long.toHexString(Long.parseLong(id));
            String given = hex.toLowerCase(Locale.ROOT);
            int padding = given.length() - expected.length();
            if (!given.endsWith(expected)
                    || !given.substring(0, padding).chars().allMatch(c -> "0x'".indexOf(c) >= 0)) {
                findings.note(line.number(), "The hexadecimal column disagrees, and the decimal one is trusted");
            }
        }
    }

    private @Nullable Boolean enabled(Line line) {
        String flag = columns.enabled() == ABSENT || list != ListKind.RADIOS ? "" : line.cell(columns.enabled());
        if (flag.isEmpty()) {
            return null;
        }
        boolean enabled = YES.matcher(flag).matches();
        if (NO.matcher(flag).matches()) {
            findings.note(line.number(), "Disabled in the file, so not allowed to talk");
        } else if (!enabled) {
            findings.refuse(
                    line.number(), Cells.quote(flag) + " does not say whether the radio is enabled", "write 1 or 0");
        }
        return enabled;
    }
}
