package io.crosspatch.control.roster;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.User;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The roster's tables, for one transaction. An entry's ID says which page it is on. */
final class RosterTables {
    private static final String USERS = "users";
    private static final String GROUPS = "groups";
    private static final int PAGE_ENTRIES = 1_000;

    /** After these comes a system and an ID for each of a user's IDs. */
    private static final int USER_FIELDS = 7;

    private final Sql sql;

    // A hundred thousand entries have a handful of these between them.
    private final Map<String, Permissions> permissionsRead = new HashMap<>();
    private final Map<Permissions, String> permissionsWritten = new HashMap<>();
    private final Map<String, Owners> owners = new HashMap<>();

    RosterTables(Sql sql) {
        this.sql = sql;
    }

    long revision() throws SQLException {
        return sql.first("SELECT revision FROM roster_revision", row -> row.getLong(1))
                .orElseThrow();
    }

    /** Takes the next revision, unless somebody else has. */
    boolean advance(long revision) throws SQLException {
        return sql.update("UPDATE roster_revision SET revision = revision + 1 WHERE revision = ?", revision) == 1;
    }

    Book read(RosterSetup setup) throws SQLException {
        return Book.of(
                setup,
                read(USERS, fields -> member(fields, setup)),
                read(GROUPS, fields -> group(fields).resolve(setup)));
    }

    /** Writes the pages that the edit touched, as the book now has them. */
    void write(Edit edit, Book after, Progress progress) throws SQLException {
        write(USERS, pages(edit.members, after.members), this::fields, progress);
        write(GROUPS, pages(edit.groups, after.groups), RosterTables::fields, progress);
    }

    private <T> List<T> read(String list, Function<List<String>, T> entry) throws SQLException {
        List<T> entries = new ArrayList<>();
        sql.each(
                "SELECT entries FROM roster_pages WHERE list = ?",
                row -> CsvReader.builder()
                        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .ofCsvRecord(row.getString(1))
                        .forEach(record -> entries.add(entry.apply(record.getFields()))),
                list);
        return entries;
    }

    private static <T extends Listed> Map<Long, List<T>> pages(Edit.Of<T> edit, Shelf<T> shelf) {
        Map<Long, List<T>> pages = new TreeMap<>();
        for (Iterable<T> touched : List.of(edit.added, edit.changed.values(), edit.removed)) {
            touched.forEach(entry -> pages.computeIfAbsent(entry.id() / PAGE_ENTRIES, page -> new ArrayList<>()));
        }
        for (T entry : shelf.entries()) {
            List<T> page = entry.id() < 0 ? null : pages.get(entry.id() / PAGE_ENTRIES);
            if (page != null) {
                page.add(entry);
            }
        }
        return pages;
    }

    private <T> void write(String list, Map<Long, List<T>> pages, Function<T, List<String>> fields, Progress progress)
            throws SQLException {
        int total = pages.values().stream().mapToInt(List::size).sum();
        int done = 0;
        for (Map.Entry<Long, List<T>> page : pages.entrySet()) {
            StringWriter text = new StringWriter();
            try (CsvWriter csv = CsvWriter.builder().build(text)) {
                for (T entry : page.getValue()) {
                    csv.writeRecord(fields.apply(entry));
                    progress.count("storing", ++done, total);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            sql.update("DELETE FROM roster_pages WHERE list = ? AND page = ?", list, page.getKey());
            if (!page.getValue().isEmpty()) {
                sql.update(
                        "INSERT INTO roster_pages (list, page, entries) VALUES (?, ?, ?)",
                        list,
                        page.getKey(),
                        text.toString());
            }
        }
    }

    private List<String> fields(Member member) {
        User user = member.user();
        List<String> fields = new ArrayList<>();
        fields.add(Long.toString(member.id()));
        fields.add(user.alias());
        fields.add(Objects.toString(user.level(), ""));
        fields.add(Objects.toString(user.type(), ""));
        fields.add(permissionsWritten.computeIfAbsent(
                user.permissions(),
                set -> set.granted().stream().sorted().map(Permission::name).collect(Collectors.joining(" "))));
        fields.add(user.answering().name());
        fields.add(OwnersColumn.write(user.owners()));
        for (Member.Id id : member.ids()) {
            fields.add(id.system());
            fields.add(id.id());
        }
        return fields;
    }

    private static List<String> fields(Talkgroup group) {
        Talkgroup.Names names = group.names();
        return List.of(
                Long.toString(group.id()),
                group.system(),
                group.group(),
                names.alias(),
                names.description(),
                names.category(),
                OwnersColumn.write(group.owners()));
    }

    private Member member(List<String> fields, RosterSetup setup) {
        List<Member.Id> ids = new ArrayList<>();
        for (int i = USER_FIELDS; i < fields.size(); i += 2) {
            ids.add(Member.Id.resolve(fields.get(i), fields.get(i + 1), setup));
        }
        Member.Rights rights = new Member.Rights(
                fields.get(2).isEmpty() ? null : Integer.valueOf(fields.get(2)),
                fields.get(3).isEmpty() ? null : fields.get(3),
                permissionsRead.computeIfAbsent(fields.get(4), RosterTables::permissions),
                User.Answering.valueOf(fields.get(5)),
                owners.computeIfAbsent(fields.get(6), OwnersColumn::read));
        return Member.of(Long.parseLong(fields.get(0)), fields.get(1), ids, rights);
    }

    private Talkgroup group(List<String> fields) {
        return Talkgroup.of(
                Long.parseLong(fields.get(0)),
                fields.get(1),
                fields.get(2),
                null,
                new Talkgroup.Names(fields.get(3), fields.get(4), fields.get(5)),
                owners.computeIfAbsent(fields.get(6), OwnersColumn::read));
    }

    private static Permissions permissions(String names) {
        return new Permissions(Arrays.stream(names.split(" ", 0))
                .filter(name -> !name.isEmpty())
                .map(Permission::valueOf)
                .collect(Collectors.toSet()));
    }
}
