package io.crosspatch.control.roster;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.roster.lists.Address;
import io.crosspatch.control.roster.lists.BadId;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Owners;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The roster's talkgroups, one at a time. */
public final class Groups {
    /**
     * A talkgroup.
     *
     * @param group as a leg of a patch names it
     * @param address as the board shows it; null if its system is gone
     */
    public record RosterGroup(
            long id,
            String system,
            String group,
            @Nullable String address,
            String alias,
            @Nullable String description,
            @Nullable String category,
            Set<String> agencies) {}

    /** What is null stays as it was, except that a null description or category is none. */
    @JsonIgnoreProperties({"id", "address"})
    public record GroupDraft(
            @Nullable String system,
            @Nullable String group,
            @Nullable String alias,
            @Nullable String description,
            @Nullable String category,
            @Nullable List<String> agencies) {}

    private final Roster roster;

    public Groups(Roster roster) {
        this.roster = roster;
    }

    public Page<RosterGroup> search(Caller caller, @Nullable String query, @Nullable String system, Page.Request page) {
        return roster.book().groups.search(caller, query, system, page).map(Groups::view);
    }

    public RosterGroup get(Caller caller, String id) {
        return view(find(roster.book(), caller, id, Role.VIEWER));
    }

    public RosterGroup add(Caller caller, GroupDraft draft) {
        caller.require(Role.ADMINISTRATOR);
        return roster.alone(book -> {
            RosterSystem system = book.setup.system(caller, draft.system());
            Owners owners = book.setup.owners(caller, draft.agencies(), system.owners());
            Talkgroup group =
                    place(book, caller, book.groups.highestId() + 1, system, draft.group(), names(draft, ""), owners);
            Edit edit = new Edit();
            edit.groups.added.add(group);
            return commit(edit, caller, "roster.group.add", group, describe(group));
        });
    }

    public RosterGroup change(Caller caller, String id, GroupDraft draft) {
        return roster.alone(book -> {
            Talkgroup before = find(book, caller, id, Role.ADMINISTRATOR);
            String system = Optional.ofNullable(draft.system()).orElse(before.system());
            String text = Optional.ofNullable(draft.group()).orElse(before.group());
            Talkgroup.Names names = names(draft, before.names().alias());
            Owners owners = book.setup.changedOwners(caller, draft.agencies(), before.owners());
            Talkgroup group = system.equals(before.system()) && text.equals(before.group())
                    ? Talkgroup.of(before.id(), system, text, before.address(), names, owners)
                    : place(book, caller, before.id(), book.setup.system(caller, system), text, names, owners);
            Edit edit = new Edit();
            edit.groups.change(group);
            return commit(edit, caller, "roster.group.change", group, describe(group) + "; was " + describe(before));
        });
    }

    public void remove(Caller caller, String id) {
        roster.alone(book -> {
            Talkgroup group = find(book, caller, id, Role.ADMINISTRATOR);
            Edit edit = new Edit();
            edit.groups.removed.add(group);
            return commit(edit, caller, "roster.group.remove", group, describe(group));
        });
    }

    private RosterGroup commit(Edit edit, Caller caller, String action, Talkgroup group, String detail) {
        roster.commit(
                edit, new Roster.Deed(caller, action, group.names().alias(), detail, group.owners()), Progress.NONE);
        return view(group);
    }

    private static Talkgroup find(Book book, Caller caller, String id, Role needed) {
        String what = "talkgroup " + Cells.quote(id);
        Talkgroup group = book.groups.find(id).orElseThrow(() -> Refusal.notFound(what));
        caller.require(needed, group.owners(), what);
        return group;
    }

    private static Talkgroup.Names names(GroupDraft draft, String aliasBefore) {
        Form form = new Form();
        Talkgroup.Names names = new Talkgroup.Names(
                form.required("alias", draft.alias() == null ? aliasBefore : draft.alias(), RosterFile.LONGEST_ALIAS),
                form.optional("description", draft.description(), RosterFile.LONGEST_DESCRIPTION),
                form.optional("category", draft.category(), RosterFile.LONGEST_ALIAS));
        form.requireSound();
        return names;
    }

    private static Talkgroup place(
            Book book,
            Caller caller,
            long id,
            RosterSystem system,
            @Nullable String text,
            Talkgroup.Names names,
            Owners owners) {
        Address address;
        try {
            address = system.group(text == null ? "" : Cells.clean(text));
        } catch (BadId e) {
            throw new Refusal(
                    Refusal.Kind.INVALID, e.fault(), List.of(new Refusal.Mistake("group", e.fault(), e.fix())));
        }
        String name = system.id().name();
        Talkgroup other = book.group(name, address.canonical());
        if (other != null && other.id() != id) {
            String listed = caller.sees(other.owners())
                    ? "as " + Cells.quote(other.names().alias())
                    : "by another agency";
            throw new Refusal(
                    Refusal.Kind.CONFLICT, address.id() + " on system '" + name + "' is already listed " + listed);
        }
        return Talkgroup.of(id, name, address.id(), address.canonical(), names, owners);
    }

    private static RosterGroup view(Talkgroup group) {
        Talkgroup.Names names = group.names();
        return new RosterGroup(
                group.id(),
                group.system(),
                group.group(),
                group.address(),
                names.alias(),
                names.description().isEmpty() ? null : names.description(),
                names.category().isEmpty() ? null : names.category(),
                group.owners().agencies());
    }

    private static String describe(Talkgroup group) {
        Talkgroup.Names names = group.names();
        return "'" + names.alias() + "', " + group.group() + " on " + group.system() + ", description '"
                + names.description() + "', category '" + names.category() + "', agencies "
                + group.owners().agencies();
    }
}
