package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Sql;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.User;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The roster's tables, for one transaction. */
final class RosterTables {
    private final Sql sql;

    // A hundred thousand rows have a handful of these between them.
    private final Map<String, Permissions> permissionsRead = new HashMap<>();
    private final Map<Permissions, String> permissionsWritten = new HashMap<>();
    private final Map<String, Owners> owners = new HashMap<>();

    private int written;

    RosterTables(Sql sql) {
        this.sql = sql;
    }

    Book read(RosterSetup setup) throws SQLException {
        return Book.of(
                setup,
                sql.list("SELECT * FROM roster_users", row -> member(row, setup)),
                sql.list("SELECT * FROM roster_groups", row -> group(row).resolve(setup)));
    }

    void write(Edit edit, Progress progress) throws SQLException {
        int total = edit.size();
        Runnable count = () -> progress.count("storing", ++written, total);
        write(
                "roster_users",
                List.of("alias", "ids", "priority", "participant_type", "permissions", "answering", "agencies"),
                edit.members,
                this::values,
                count);
        write(
                "roster_groups",
                List.of("system_name", "group_id", "alias", "description", "category", "agencies"),
                edit.groups,
                RosterTables::values,
                count);
    }

    /** The values are those of the columns, and then the key. */
    private <T extends Listed> void write(
            String table, List<String> columns, Edit.Of<T> edit, Function<T, @Nullable Object[]> values, Runnable count)
            throws SQLException {
        batch("DELETE FROM " + table + " WHERE id = ?", edit.removed, entry -> new Object[] {entry.id()}, count);
        batch(
                "UPDATE " + table + " SET " + String.join(" = ?, ", columns) + " = ? WHERE id = ?",
                edit.changed.values(),
                values,
                count);
        batch(
                "INSERT INTO " + table + " (" + String.join(", ", columns) + ", id) VALUES ("
                        + "?, ".repeat(columns.size()) + "?)",
                edit.added,
                values,
                count);
    }

    private <T> void batch(
            String statement, Collection<T> entries, Function<T, @Nullable Object[]> values, Runnable count)
            throws SQLException {
        if (!entries.isEmpty()) {
            sql.batch(statement, entries, entry -> {
                count.run();
                return values.apply(entry);
            });
        }
    }

    private @Nullable Object[] values(Member member) {
        User user = member.user();
        StringBuilder ids = new StringBuilder();
        member.ids()
                .forEach(id ->
                        ids.append(id.id()).append(' ').append(id.system()).append('\n'));
        String permissions = permissionsWritten.computeIfAbsent(
                user.permissions(),
                set -> set.granted().stream().sorted().map(Permission::name).collect(Collectors.joining(" ")));
        return new @Nullable Object[] {
            user.alias(),
            ids.toString(),
            user.level(),
            user.type(),
            permissions,
            user.answering().name(),
            OwnersColumn.write(user.owners()),
            member.id()
        };
    }

    private static @Nullable Object[] values(Talkgroup group) {
        Talkgroup.Names names = group.names();
        return new Object[] {
            group.system(),
            group.group(),
            names.alias(),
            names.description(),
            names.category(),
            OwnersColumn.write(group.owners()),
            group.id()
        };
    }

    private Member member(ResultSet row, RosterSetup setup) throws SQLException {
        List<Member.Id> ids = new ArrayList<>();
        for (String line : row.getString("ids").split("\n", 0)) {
            int space = line.indexOf(' ');
            ids.add(Member.Id.resolve(line.substring(space + 1), line.substring(0, space), setup));
        }
        Permissions permissions = permissionsRead.computeIfAbsent(
                row.getString("permissions"),
                names -> new Permissions(Arrays.stream(names.split(" ", 0))
                        .filter(name -> !name.isEmpty())
                        .map(Permission::valueOf)
                        .collect(Collectors.toSet())));
        Member.Rights rights = new Member.Rights(
                row.getObject("priority", Integer.class),
                row.getString("participant_type"),
                permissions,
                User.Answering.valueOf(row.getString("answering")),
                owners(row));
        return Member.of(row.getLong("id"), row.getString("alias"), ids, rights);
    }

    private Talkgroup group(ResultSet row) throws SQLException {
        return Talkgroup.of(
                row.getLong("id"),
                row.getString("system_name"),
                row.getString("group_id"),
                null,
                new Talkgroup.Names(row.getString("alias"), row.getString("description"), row.getString("category")),
                owners(row));
    }

    private Owners owners(ResultSet row) throws SQLException {
        return owners.computeIfAbsent(row.getString("agencies"), OwnersColumn::read);
    }
}
