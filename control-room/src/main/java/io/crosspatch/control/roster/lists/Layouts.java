package io.crosspatch.control.roster.lists;

import static io.crosspatch.control.roster.lists.Layout.ABSENT;

import io.crosspatch.control.Refusal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds a CSV file's layout from its first lines: by a header, or else by the shape of a known format. */
final class Layouts {
    private static final Pattern MODE = Pattern.compile("(?i)[ADMT]E?|E");
    private static final Pattern FLAG = Pattern.compile("[01]([.,]0+)?");

    private final List<Line> head;
    private final Hints hints;

    private Layouts(List<Line> head, Hints hints) {
        this.head = head;
        this.hints = hints;
    }

    static Layout find(List<Line> head, Hints hints) {
        Layouts layouts = new Layouts(head, hints);
        if (Header.position(hints.idColumn()) != ABSENT) {
            return layouts.byPosition(Header.position(hints.idColumn()));
        }
        // DVM's own file explains its columns in a comment, which is no header.
        return layouts.byHeader(line -> !line.isComment() || line.cell(0).equals("#"))
                .or(() -> layouts.byShape().filter(layout -> layout.format().equals(Layout.DVM)))
                .or(() -> layouts.byHeader(Line::isComment))
                .or(layouts::byShape)
                .orElseThrow(layouts::unknown);
    }

    private Optional<Layout> byHeader(Predicate<Line> candidate) {
        return head.stream()
                .filter(candidate)
                .map(line -> new Header(line, hints))
                .filter(Header::isComplete)
                .max(Comparator.comparingLong(Header::knownNames))
                .map(Header::layout);
    }

    private Layout byPosition(int id) {
        Line first = head.stream()
                .filter(line -> !line.isComment() && isEntry(line, id))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("there are no IDs in column " + (id + 1)));
        Optional<Line> header = headerAbove(first);
        if (header.isPresent()) {
            return new Header(header.get(), hints).layout();
        }
        int alias = Header.position(hints.aliasColumn());
        if (alias == ABSENT) {
            throw Refusal.invalid("the file has no header, so give --alias-column a number too");
        }
        Layout.Columns columns = new Layout.Columns(id, alias, ABSENT, ABSENT, ABSENT, ABSENT, Integer.MAX_VALUE);
        return new Layout(Layout.CSV, null, first.number(), columns, null, null);
    }

    private Optional<Layout> byShape() {
        List<Line> entries = head.stream()
                .filter(line -> !line.isComment())
                .dropWhile(line -> !isEntry(line, line.indent()) && !isEntry(line, line.indent() + 1))
                .toList();
        boolean mapped = hints.idColumn() != null || hints.aliasColumn() != null;
        if (mapped || entries.isEmpty() || hasUnknownHeader(entries.get(0))) {
            return Optional.empty();
        }
        int row = entries.get(0).number();
        int left = entries.stream().mapToInt(Line::indent).min().orElseThrow();
        for (int mode : List.of(left + 2, left + 3)) {
            if (most(entries, line -> MODE.matcher(line.cell(mode)).matches() && line.width() > left + 3)) {
                int alias = mode == left + 2 ? left + 3 : left + 2;
                Layout.Columns columns =
                        new Layout.Columns(left, alias, left + 1, left + 4, left + 6, ABSENT, left + 10);
                String format = mode == left + 2 ? Layout.TRUNK_RECORDER : Layout.RADIO_REFERENCE;
                return Optional.of(new Layout(format, null, row, columns, ListKind.TALKGROUPS, Base.DECIMAL));
            }
        }
        if (most(entries, line -> FLAG.matcher(line.cell(left + 1)).matches() && isEntry(line, left))) {
            Layout.Columns columns = new Layout.Columns(left, left + 2, ABSENT, ABSENT, ABSENT, left + 1, left + 4);
            return Optional.of(new Layout(Layout.DVM, null, row, columns, ListKind.RADIOS, null));
        }
        if (!most(entries, line -> line.width() <= left + 2) || entries.stream().allMatch(line -> line.filled() < 2)) {
            return Optional.empty();
        }
        boolean idFirst = !most(
                entries,
                line -> IdColumn.isNumberOrUri(line.cell(left + 1))
                        && !IdColumn.isNumberOrUri(line.cell(left))
                        && !IdColumn.isPattern(line.cell(left)));
        Layout.Columns columns = new Layout.Columns(
                idFirst ? left : left + 1, idFirst ? left + 1 : left, ABSENT, ABSENT, ABSENT, ABSENT, left + 2);
        return Optional.of(new Layout(Layout.UNIT_TAGS, null, row, columns, null, null));
    }

    /** A title has one cell. A line with more, just above the entries, names their columns. */
    private Optional<Line> headerAbove(Line entry) {
        return head.stream()
                .filter(line -> line.number() < entry.number() && !line.isComment())
                .reduce((earlier, later) -> later)
                .filter(line -> line.filled() > 1);
    }

    /** A title may have a separator in it too. It then names no column, and is narrower than the entries or apart. */
    private boolean hasUnknownHeader(Line entry) {
        return headerAbove(entry)
                .filter(line -> new Header(line, hints).knownNames() > 0
                        || (line.width() >= entry.width() && line.number() + 1 == entry.number()))
                .isPresent();
    }

    private Refusal unknown() {
        return head.stream()
                .filter(line -> !line.isComment())
                .max(Comparator.<Line>comparingLong(line -> new Header(line, hints).knownNames())
                        .thenComparingLong(Line::filled))
                .map(line -> new Header(line, hints).incomplete())
                .orElseGet(() -> Refusal.invalid("the file lists no radios or talkgroups"));
    }

    /** Generous, so that a first entry with a mistyped ID is refused and not passed over as a title. */
    private static boolean isEntry(Line line, int id) {
        return IdColumn.isNumberOrUri(line.cell(id)) || (line.filled() > 1 && IdColumn.resemblesId(line.cell(id)));
    }

    private static boolean most(List<Line> lines, Predicate<Line> suits) {
        return lines.stream().filter(suits).count() * 2 > lines.size();
    }
}
