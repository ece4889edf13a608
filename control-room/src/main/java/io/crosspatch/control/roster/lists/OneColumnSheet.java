package io.crosspatch.control.roster.lists;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A spreadsheet that expects semicolons opens a comma-separated file with each row in one cell. Saving it again pads the
 * rows with semicolons, or puts them in quotation marks.
 */
final class OneColumnSheet {
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+(?:\"\"[^\"]*+)*+)\";*+");
    private static final Pattern PADDED = Pattern.compile("[^;]++;++");

    private OneColumnSheet() {}

    /** The file as it was before, line for line. The first lines show whether that happened to it. */
    static String undo(String content, int linesToJudge) {
        List<String> head = content.lines()
                .filter(line -> !withoutPadding(line).isBlank())
                .limit(linesToJudge)
                .toList();
        boolean resaved = head.stream().filter(OneColumnSheet::isOneCell).count() * 2 > head.size();
        return resaved ? content.lines().map(OneColumnSheet::restore).collect(Collectors.joining("\n")) : content;
    }

    private static boolean isOneCell(String line) {
        return line.contains(",")
                && (PADDED.matcher(line).matches() || QUOTED.matcher(line).matches());
    }

    private static String restore(String line) {
        Matcher quoted = QUOTED.matcher(line);
        return quoted.matches() ? quoted.group(1).replace("\"\"", "\"") : withoutPadding(line);
    }

    private static String withoutPadding(String line) {
        int end = line.length();
        while (end > 0 && line.charAt(end - 1) == ';') {
            end--;
        }
        return line.substring(0, end);
    }
}
