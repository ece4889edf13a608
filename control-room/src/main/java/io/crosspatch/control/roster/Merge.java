package io.crosspatch.control.roster;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.roster.ImportResult.Effect;
import io.crosspatch.control.roster.ImportResult.RowChange;
import io.crosspatch.control.roster.lists.Address;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.Findings;
import io.crosspatch.control.roster.lists.ListKind;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.control.roster.lists.Row;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out what a file changes: only what it gives. An empty cell leaves what was there, and nothing is removed. */
final class Merge {
    private static final int MOST_SHOWN = 200;
    private static final Permissions SILENCED = Permissions.DEFAULT.with(Permission.TALK, false);

    final Edit edit = new Edit();
    final List<RowChange> shown = new ArrayList<>();
    int added;
    int changed;

    private final Book book;
    private final Caller caller;
    private final RosterSystem system;
    private final Owners owners;
    private final boolean adopts;
    private final Findings findings;
    private long lastMember;
    private long lastGroup;

    /** New entries go to {@code owners}. If it {@code adopts}, so do those that were common. */
    Merge(Book book, Caller caller, RosterSystem system, Owners owners, boolean adopts, Findings findings) {
        this.book = book;
        this.caller = caller;
        this.system = system;
        this.owners = owners;
        this.adopts = adopts && caller.agency() == null;
        this.findings = findings;
        this.lastMember = book.members.highestId();
        this.lastGroup = book.groups.highestId();
    }

    void take(RosterFile.Entry entry) {
        if (entry.row().list() == ListKind.RADIOS) {
            takeRadio(entry.row(), entry.address());
        } else {
            takeGroup(entry.row(), entry.address());
        }
    }

    private void takeRadio(Row row, Address address) {
        Member.Id id = Member.Id.of(system, address.id(), address.canonical());
        Member before = book.holder(Objects.requireNonNull(id.identity()));
        if (before == null) {
            boolean silenced = Boolean.FALSE.equals(row.enabled());
            Member.Rights usual = Member.Rights.usual(owners);
            String alias = given(row.alias(), address.id());
            edit.members.added.add(
                    Member.of(++lastMember, alias, List.of(id), silenced ? with(usual, SILENCED, owners) : usual));
            count(row, address, alias, null, silenced ? List.of("may not talk") : List.of());
            return;
        }
        String was = before.user().alias();
        String alias = given(row.alias(), was);
        Permissions permissions = before.user().permissions();
        List<String> details = new ArrayList<>();
        if (row.enabled() != null && row.enabled() != permissions.allow(Permission.TALK)) {
            permissions = permissions.with(Permission.TALK, row.enabled());
            details.add(row.enabled() ? "may talk again" : "may no longer talk");
        }
        Owners after = before.isPermanent() ? before.owners() : adopt(before.owners(), details);
        boolean differs = !alias.equals(was) || !details.isEmpty();
        if (before.isPermanent() && differs && caller.sees(before.owners())) {
            findings.note(row.number(), "Left as the configuration has it");
        } else if (mayChange(row, before.owners(), differs)) {
            edit.members.change(Member.of(before.id(), alias, before.ids(), with(before.rights(), permissions, after)));
            count(row, address, alias, was, details);
        }
    }

    private void takeGroup(Row row, Address address) {
        String name = system.id().name();
        Talkgroup before = book.group(name, address.canonical());
        if (before == null) {
            Talkgroup.Names names =
                    new Talkgroup.Names(given(row.alias(), address.id()), row.description(), row.category());
            edit.groups.added.add(Talkgroup.of(++lastGroup, name, address.id(), address.canonical(), names, owners));
            count(row, address, names.alias(), null, List.of());
            return;
        }
        Talkgroup.Names was = before.names();
        Talkgroup.Names names = new Talkgroup.Names(
                given(row.alias(), was.alias()),
                given(row.description(), was.description()),
                given(row.category(), was.category()));
        List<String> details = new ArrayList<>();
        if (!names.description().equals(was.description())) {
            details.add("description " + Cells.quote(names.description()));
        }
        if (!names.category().equals(was.category())) {
            details.add("category " + Cells.quote(names.category()));
        }
        Owners after = adopt(before.owners(), details);
        if (mayChange(row, before.owners(), !names.equals(was) || !details.isEmpty())) {
            edit.groups.change(Talkgroup.of(before.id(), name, before.group(), before.address(), names, after));
            count(row, address, names.alias(), was.alias(), details);
        }
    }

    /** An entry that the caller cannot see is refused even if it is the same, or an import could test guesses at it. */
    private boolean mayChange(Row row, Owners of, boolean differs) {
        if (!caller.may(differs ? Role.ADMINISTRATOR : Role.VIEWER, of)) {
            findings.refuse(
                    row.number(),
                    Cells.quote(row.id()) + " is listed already, and is not your agency's to change",
                    "remove the row");
            return false;
        }
        return differs;
    }

    private Owners adopt(Owners before, List<String> details) {
        if (!adopts || !before.isCommon()) {
            return before;
        }
        details.add("agency " + String.join(", ", owners.agencies()));
        return owners;
    }

    private void count(Row row, Address address, String alias, @Nullable String before, List<String> details) {
        added += before == null ? 1 : 0;
        changed += before == null ? 0 : 1;
        if (shown.size() < MOST_SHOWN) {
            shown.add(new RowChange(
                    row.number(),
                    address.id(),
                    alias,
                    before,
                    before == null ? Effect.ADD : Effect.CHANGE,
                    details.isEmpty() ? null : String.join("; ", details)));
        }
    }

    private static String given(String cell, String otherwise) {
        return cell.isEmpty() ? otherwise : cell;
    }

    private static Member.Rights with(Member.Rights rights, Permissions permissions, Owners owners) {
        return new Member.Rights(rights.level(), rights.type(), permissions, rights.answering(), owners);
    }
}
