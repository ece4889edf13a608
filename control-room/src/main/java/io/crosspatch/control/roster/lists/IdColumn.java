package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.identity.Notation;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a file's IDs into what their system expects. It undoes what a spreadsheet did only where no digit is in doubt. */
final class IdColumn {
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{1,15}");
    private static final Pattern MARKED_HEX = Pattern.compile("0[xX](\\p{XDigit}{1,15})");
    private static final Pattern WHOLE = Pattern.compile("\\+?(\\d{1,18})(?:[.,]0+)?");
    private static final Pattern GROUPED =
            Pattern.compile("([1-9]\\d{0,2}([., '\u2019])(?:\\d{2,3}\\2){0,3}\\d{3})(?:(?!\\2)[.,]0+)?");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\d(?:[.,]\\d{1,20}[eE]\\+?|[eE]\\+)\\d{1,2}");
    private static final Pattern URI = Pattern.compile("(?i)<?sips?:\\S+");
    private static final Pattern PATTERN =
            Pattern.compile("/.*/|[\\d^(\\[\\\\.].*([\\[\\]()\\\\*?|$]|\\.[.+]).*|\\.[*+]|\\d+\\.");
    private static final int HIGHEST_IN_HEX = 0xffff;
    private static final String CHOOSE = "say which with --base decimal or --base hex";

    private final Notation notation;
    private final @Nullable Base base;
    private final long offset;
    private final Findings findings;
    private final String groupingMarks;

    IdColumn(List<Row> rows, @Nullable Base declared, long offset, Notation notation, Findings findings) {
        this.notation = notation;
        this.base = declared == null && notation == Notation.HEXADECIMAL ? settle(rows, findings) : declared;
        this.offset = offset;
        this.findings = findings;
        this.groupingMarks = groupingMarks(rows);
        if (declared == null
                && notation == Notation.DECIMAL
                && rows.stream().anyMatch(row -> Cells.isDigits(row.id()))) {
            findings.note(
                    "The file does not say how its IDs are written, and they are read as decimal. If they are hexadecimal, give --base hex.");
        }
    }

    static boolean isNumberOrUri(String cell) {
        String id = Cells.unwrap(cell);
        return WHOLE.matcher(id).matches()
                || GROUPED.matcher(id).matches()
                || MARKED_HEX.matcher(id).matches()
                || isUri(id);
    }

    static boolean isUri(String id) {
        return URI.matcher(id).matches();
    }

    static boolean resemblesId(String cell) {
        return (HEX.matcher(cell).matches() && !Heading.of(cell).isKnown())
                || isPattern(cell)
                || (cell.chars().anyMatch(Character::isDigit) && !cell.contains(" "));
    }

    /** Whether it could be an ID with a slip in it, or a whole row that has the wrong separator. */
    static boolean mayBeMistyped(String cell) {
        String id = Cells.unwrap(cell);
        return id.isEmpty() || Character.isDigit(id.charAt(0)) || id.contains("@") || resemblesId(id);
    }

    /** One of trunk-recorder's regular expressions. */
    static boolean isPattern(String cell) {
        return cell.length() < 200 && PATTERN.matcher(cell).matches();
    }

    /** The ID in its system's notation. What is no number is left for the system to judge. */
    String spell(String id) throws BadId {
        Matcher marked = Cells.isDigits(id) ? null : MARKED_HEX.matcher(id);
        if (marked != null && marked.matches()) {
            return spell(id, Long.parseLong(marked.group(1), 16));
        } else if (base == Base.HEX) {
            return fromHex(id);
        }
        return notation == Notation.TEXT && offset == 0 ? withoutFraction(id) : fromDecimal(id);
    }

    private String fromHex(String id) throws BadId {
        String digits = withoutFraction(id);
        if (HEX.matcher(digits).matches()) {
            return notation == Notation.HEXADECIMAL && offset == 0 ? digits : spell(id, Long.parseLong(digits, 16));
        } else if (SCIENTIFIC.matcher(id).matches() || GROUPED.matcher(id).matches()) {
            throw new BadId(
                    Cells.quote(id) + " is a hexadecimal ID that a spreadsheet has taken for a number",
                    "export the list again, with the column formatted as text");
        }
        return id;
    }

    private String fromDecimal(String id) throws BadId {
        if (Cells.isDigits(id)) {
            return id.length() > 18 ? id : spell(id, Long.parseLong(id));
        }
        Matcher grouped = GROUPED.matcher(id);
        Matcher whole = WHOLE.matcher(id);
        if (grouped.matches()) {
            if (whole.matches() && !groupingMarks.contains(grouped.group(2))) {
                throw new BadId(
                        Cells.quote(id) + " could be " + whole.group(1) + " or " + whole.group(1) + "000",
                        "write the ID with digits alone");
            }
            return spell(id, Long.parseLong(grouped.group(1).replace(grouped.group(2), "")));
        } else if (whole.matches()) {
            return spell(id, Long.parseLong(whole.group(1)));
        } else if (SCIENTIFIC.matcher(id).matches()) {
            BigDecimal value = new BigDecimal(id.replace(',', '.'));
            if (value.scale() < 0) {
                throw new BadId(
                        Cells.quote(id) + " has been rounded by a spreadsheet, and its last digits are lost",
                        "export the list again, with the column formatted as text");
            }
            String digits = value.stripTrailingZeros().toPlainString();
            return Cells.isDigits(digits) ? fromDecimal(digits) : id;
        } else if (HEX.matcher(id).matches()) {
            if (base == null) {
                findings.doubt("it is ambiguous whether the IDs are decimal or hexadecimal: " + CHOOSE);
            }
            throw new BadId(
                    Cells.quote(id) + " is no decimal number",
                    "correct it, or give --base hex if every ID is hexadecimal");
        }
        return id;
    }

    private String spell(String id, long written) throws BadId {
        long value = written - offset;
        if (value < 0) {
            throw new BadId(Cells.quote(id) + " is less than the offset of " + offset, "correct it, or --offset");
        } else if (notation != Notation.HEXADECIMAL) {
            return Long.toString(value);
        } else if (value > HIGHEST_IN_HEX) {
            throw new BadId(Cells.quote(id) + " is out of range for four hexadecimal digits", "correct it, or --base");
        }
        return String.format(Locale.ROOT, "%04X", value);
    }

    private static String withoutFraction(String id) {
        Matcher whole = WHOLE.matcher(id);
        return whole.matches() && !GROUPED.matcher(id).matches() ? whole.group(1) : id;
    }

    /** Radios show an MDC ID in hexadecimal, and scanners log it in decimal. Only a letter tells them apart. */
    private static Base settle(List<Row> rows, Findings findings) {
        List<Row> bare = rows.stream()
                .filter(row -> HEX.matcher(withoutFraction(row.id())).matches())
                .toList();
        if (bare.stream().anyMatch(row -> !Cells.isDigits(withoutFraction(row.id())))) {
            findings.note("Some IDs have letters, so all are read as hexadecimal.");
        } else if (!bare.isEmpty()) {
            throw Refusal.invalid("it is ambiguous whether the IDs are decimal or hexadecimal: "
                    + Cells.quote(bare.get(0).id()) + " on row " + bare.get(0).number()
                    + " could be as the radio shows it (hex) or as a scanner logs it (decimal); " + CHOOSE);
        }
        return Base.HEX;
    }

    /** 12,000 alone could be twelve, but not in a column that also has 12,345. */
    private static String groupingMarks(List<Row> rows) {
        StringBuilder marks = new StringBuilder();
        for (Row row : rows) {
            Matcher grouped = Cells.isDigits(row.id()) ? null : GROUPED.matcher(row.id());
            if (grouped != null
                    && grouped.matches()
                    && !WHOLE.matcher(row.id()).matches()
                    && marks.indexOf(grouped.group(2)) < 0) {
                marks.append(grouped.group(2));
            }
        }
        return marks.toString();
    }
}
