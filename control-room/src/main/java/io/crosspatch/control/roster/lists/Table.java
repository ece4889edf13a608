package io.crosspatch.control.roster.lists;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Separated values, with whichever separator makes sense of them. */
record Table(String content, char separator) {
    /** The header must be among these, and they settle the layout. */
    private static final int HEAD_LINES = 100;

    /** The comma is last, since it alone is common inside a name or a number. */
    private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

    /** Excel's way to name the separator. Saving the file again may have quoted or padded it. */
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])[^\\r\\n]*");

    static Table of(String saved, Hints hints) {
        String content = OneColumnSheet.undo(saved, HEAD_LINES);
        Matcher declared = DECLARED.matcher(content);
        if (declared.lookingAt()) {
            return new Table(
                    content.substring(declared.end()), declared.group(1).charAt(0));
        }
        Table best = new Table(content, ',');
        long bestScore = 0;
        for (char separator : SEPARATORS) {
            Table table = new Table(content, separator);
            long score =
                    table.head().stream().mapToLong(line -> sense(line, hints)).sum();
            if (score > bestScore) {
                best = table;
                bestScore = score;
            }
        }
        return best;
    }

    /** The first lines that have anything in them. A mistake in quoting is left for {@link #read} to report. */
    List<Line> head() {
        List<Line> head = new ArrayList<>();
        scan(false, line -> head.add(line) && head.size() < HEAD_LINES);
        return head;
    }

    /** Passes on every line that has anything in it, for as long as the reader wants more. */
    void read(Predicate<Line> reader) {
        scan(true, reader);
    }

    private void scan(boolean strict, Predicate<Line> reader) {
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                // Trimming would take a tab before a quoted cell for a space.
                .trimWhitespacesAroundQuotes(separator != '\t' && content.indexOf('"') >= 0)
                .allowUnclosedQuote(!strict)
                .ofCsvRecord(content)
                .iterator();
        int next = 1;
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                int number = (int) record.getStartingLineNumber();
                next = number + 1;
                List<String> cells = new ArrayList<>(record.getFieldCount());
                for (int i = 0; i < record.getFieldCount(); i++) {
                    String field = record.getField(i);
                    if (field.indexOf('\n') >= 0 || field.indexOf('\r') >= 0) {
                        next += Text.lineAt(field, field.length()) - 1;
                        if (strict && hasSwallowedARow(field, i)) {
                            throw Findings.unreadable(
                                    number,
                                    "a quotation mark here takes in the rows after it",
                                    "remove or close it, or keep the cell to one line");
                        }
                    }
                    cells.add(Cells.clean(field));
                }
                Line line = new Line(number, cells);
                if (line.width() > 0 && !reader.test(line)) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            if (strict) {
                throw Findings.unreadable(
                        next,
                        "a quotation mark is not closed where its cell ends, or the row is far too long",
                        "put the whole cell in quotation marks, and double any inside it");
            }
        }
    }

    /**
     * Two stray quotation marks make valid CSV of the rows between them. Such a row has an ID, and its cells reach as far
     * as the column where the marks are. The second line of a real note seldom has both.
     */
    private boolean hasSwallowedARow(String field, int column) {
        return field.lines()
                .skip(1)
                .map(line -> line.split(Pattern.quote(String.valueOf(separator)), -1))
                .filter(cells -> cells.length > Math.max(1, column))
                .flatMap(Arrays::stream)
                .anyMatch(cell -> IdColumn.isNumberOrUri(cell.strip()));
    }

    /** A known header counts for more than any number of IDs, and an ID for more than a line that merely splits. */
    private static long sense(Line line, Hints hints) {
        if (line.filled() < 2) {
            return 0;
        }
        boolean hasId = line.cells().stream().anyMatch(IdColumn::isNumberOrUri);
        return new Header(line, hints).isComplete() ? HEAD_LINES * HEAD_LINES * 2L : hasId ? HEAD_LINES : 1;
    }
}
