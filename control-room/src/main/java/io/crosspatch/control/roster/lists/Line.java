package io.crosspatch.control.roster.lists;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One record of a CSV file, its cells cleaned. */
record Line(int number, List<String> cells) {
    /** What a spreadsheet shows in place of a value. */
    private static final Pattern FAILED_CELL = Pattern.compile("#N/A|#NAME\\?|#[A-Z]+(/0)?!|#{3,}");

    /** Empty for a column that is not there. */
    String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Up to the last cell with anything in it. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** The first column with anything in it. */
    int indent() {
        int column = 0;
        while (column < cells.size() && cells.get(column).isEmpty()) {
            column++;
        }
        return column;
    }

    long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean isComment() {
        return cell(0).startsWith("#") && !(filled() > 1 && isFailedCell(cell(0)));
    }

    boolean repeats(Line other) {
        return width() == other.width()
                && IntStream.range(0, width()).allMatch(column -> cell(column).equalsIgnoreCase(other.cell(column)));
    }

    static boolean isFailedCell(String cell) {
        return cell.startsWith("#") && FAILED_CELL.matcher(cell).matches();
    }
}
