package io.crosspatch.control.roster.lists;

import static io.crosspatch.control.roster.lists.Layout.ABSENT;

import io.crosspatch.control.Refusal;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line, taken as the names of the columns. */
final class Header {
    /** Far more than any export has. It bounds the work on a file that is no table. */
    private static final int MOST_COLUMNS = 1_000;

    private final Line line;
    private final Hints hints;
    private final List<Heading> headings;

    Header(Line line, Hints hints) {
        this.line = line;
        this.hints = hints;
        this.headings =
                line.cells().stream().limit(MOST_COLUMNS).map(Heading::of).toList();
    }

    /** A column's number from 0, if that is how the user named it. */
    static int position(@Nullable String named) {
        return named != null && named.matches("[1-9]\\d{0,2}") ? Integer.parseInt(named) - 1 : ABSENT;
    }

    /** Whether it has a column for the ID and another for the alias. */
    boolean isComplete() {
        List<Integer> ids = idColumns();
        return !IdColumn.isNumberOrUri(line.cell(line.indent()))
                && !ids.isEmpty()
                && !aliasColumns(ids.get(0)).isEmpty();
    }

    long knownNames() {
        return headings.stream().filter(Heading::isKnown).count();
    }

    Layout layout() {
        List<Integer> ids = idColumns();
        int id = only(ids, "ID", "--id-column");
        int alias = only(aliasColumns(id), "alias", "--alias-column");
        Heading heading = heading(id);
        if (hints.idColumn() == null) {
            requireAgreement(id);
        }
        boolean scanner = heading.base() != null && heading(alias).key().equals("alphatag");
        ListKind list = heading.list() != null ? heading.list() : heading(alias).list();
        int hex = heading.base() == Base.HEX
                ? ABSENT
                : first(column -> heading(column).base() == Base.HEX
                        && Objects.equals(heading(column).list(), heading.list()));
        return new Layout(
                format(scanner),
                line,
                line.number() + 1,
                new Layout.Columns(
                        id,
                        alias,
                        hex,
                        named("description"),
                        named("category"),
                        named("enabled"),
                        line.cells().size()),
                list == null && (scanner || (heading.base() != null && named("category") != ABSENT))
                        ? ListKind.TALKGROUPS
                        : list,
                heading.base());
    }

    /** Says what is missing, and what there is to choose from. */
    Refusal incomplete() {
        boolean noId = idColumns().isEmpty();
        String wanted = noId ? hints.idColumn() : hints.aliasColumn();
        String cause = wanted != null
                ? "there is no column called " + Cells.quote(wanted)
                : "no column's name shows that it holds the " + (noId ? "ID" : "alias");
        return Refusal.invalid(cause + "; row " + line.number() + " has "
                + names(IntStream.range(0, Math.min(line.width(), 30)).boxed().toList(), ", ")
                + ". Choose with --id-column and --alias-column, by name or by number");
    }

    private String format(boolean scanner) {
        if (named("tgnumber") != ABSENT && named("frequency") != ABSENT) {
            return Layout.TRUNK_RECORDER;
        }
        boolean recorder = named("priority") != ABSENT || named("preferrednac") != ABSENT;
        return !scanner ? Layout.CSV : recorder ? Layout.TRUNK_RECORDER : Layout.RADIO_REFERENCE;
    }

    /** A hint settles what a header leaves open. One that contradicts the header is more likely a slip. */
    private void requireAgreement(int id) {
        Heading heading = heading(id);
        boolean otherList =
                heading.idRank() == Heading.CERTAIN && hints.list() != null && hints.list() != heading.list();
        boolean otherBase = heading.base() != null && hints.base() != null && hints.base() != heading.base();
        if (otherList || otherBase) {
            throw Refusal.invalid("the IDs are headed " + Cells.quote(line.cell(id)) + ", yet were said to be "
                    + (otherList ? hints.list() : hints.base())
                    + "; leave that out, or insist by naming the column with --id-column");
        }
    }

    private List<Integer> idColumns() {
        if (hints.idColumn() != null) {
            return mapped(hints.idColumn());
        }
        int taken = hints.aliasColumn() == null
                ? ABSENT
                : mapped(hints.aliasColumn()).stream().findFirst().orElse(ABSENT);
        Base wanted = hints.base() == null ? Base.DECIMAL : hints.base();
        return best(column -> {
            Heading heading = heading(column);
            if (heading.idRank() == 0 || column == taken) {
                return 0;
            }
            boolean otherList = hints.list() != null && heading.list() != null && heading.list() != hints.list();
            int base = heading.base() == wanted ? 2 : heading.base() == null ? 1 : 0;
            return (otherList ? 0 : 100) + heading.idRank() * 3 + base;
        });
    }

    private List<Integer> aliasColumns(int id) {
        if (hints.aliasColumn() != null) {
            return mapped(hints.aliasColumn());
        }
        ListKind list = hints.list() != null ? hints.list() : heading(id).list();
        return best(column -> {
            Heading heading = heading(column);
            boolean otherList = list != null && heading.list() != null && heading.list() != list;
            return column == id || otherList ? 0 : heading.aliasRank();
        });
    }

    private List<Integer> mapped(String name) {
        if (position(name) != ABSENT) {
            return List.of(position(name));
        }
        String key = Heading.key(name);
        return columns(column -> line.cell(column).equalsIgnoreCase(name)
                || (!key.isEmpty() && heading(column).key().equals(key)));
    }

    private int only(List<Integer> candidates, String what, String flag) {
        if (candidates.isEmpty()) {
            throw incomplete();
        } else if (candidates.size() > 1) {
            throw Refusal.invalid(
                    "the " + what + " could be in " + names(candidates, " or ") + "; choose with " + flag);
        }
        return candidates.get(0);
    }

    private List<Integer> best(IntUnaryOperator rank) {
        int highest = IntStream.range(0, headings.size()).map(rank).max().orElse(0);
        return columns(column -> highest > 0 && rank.applyAsInt(column) == highest);
    }

    private int named(String key) {
        return first(column -> heading(column).key().equals(key));
    }

    private int first(IntPredicate suits) {
        return columns(suits).stream().findFirst().orElse(ABSENT);
    }

    private List<Integer> columns(IntPredicate suits) {
        return IntStream.range(0, headings.size()).filter(suits).boxed().toList();
    }

    private Heading heading(int column) {
        return column < headings.size() ? headings.get(column) : Heading.of("");
    }

    private String names(List<Integer> columns, String between) {
        return columns.stream()
                .map(column -> "column " + (column + 1) + " " + Cells.quote(line.cell(column)))
                .collect(Collectors.joining(between));
    }
}
