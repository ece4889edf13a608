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
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The roster's users, one at a time. */
public final class Users {
    /** A user, who is {@code permanent} if the configuration lists them. */
    public record RosterUser(
            long id,
            String alias,
            List<UserId> ids,
            Set<String> agencies,
            @Nullable Integer priority,
            @Nullable String type,
            List<Permission> permissions,
            User.Answering answering,
            boolean permanent) {}

    /**
     * An ID on one system.
     *
     * @param address as the board and the records show it
     * @param inForce false if its system is gone, or the configuration has given the ID to another user
     */
    public record UserId(String system, String id, @Nullable String address, boolean inForce) {}

    /** What is null stays as it was, except that a null priority or type is none. */
    @JsonIgnoreProperties({"id", "permanent"})
    public record UserDraft(
            @Nullable String alias,
            @Nullable List<IdDraft> ids,
            @Nullable List<String> agencies,
            @Nullable Integer priority,
            @Nullable String type,
            @Nullable List<Permission> permissions,
            User.@Nullable Answering answering) {}

    @JsonIgnoreProperties({"address", "inForce"})
    public record IdDraft(String system, String id) {}

    private final Roster roster;

    public Users(Roster roster) {
        this.roster = roster;
    }

    public Page<RosterUser> search(Caller caller, @Nullable String query, @Nullable String system, Page.Request page) {
        Book book = roster.book();
        return book.members.search(caller, query, system, page).map(member -> view(book, member));
    }

    public RosterUser get(Caller caller, String id) {
        Book book = roster.book();
        return view(book, find(book, caller, id, Role.VIEWER));
    }

    public RosterUser add(Caller caller, UserDraft draft) {
        caller.require(Role.ADMINISTRATOR);
        return roster.alone(book -> {
            Member blank = Member.of(book.members.highestId() + 1, "", List.of(), Member.Rights.usual(Owners.EVERYONE));
            Member member = fill(book, caller, blank, draft);
            Edit edit = new Edit();
            edit.members.added.add(member);
            return commit(edit, caller, "roster.user.add", member, describe(member));
        });
    }

    public RosterUser change(Caller caller, String id, UserDraft draft) {
        return roster.alone(book -> {
            Member before = changeable(book, caller, id);
            Member member = fill(book, caller, before, draft);
            Edit edit = new Edit();
            edit.members.change(member);
            return commit(edit, caller, "roster.user.change", member, describe(member) + "; was " + describe(before));
        });
    }

    public void remove(Caller caller, String id) {
        roster.alone(book -> {
            Member member = changeable(book, caller, id);
            Edit edit = new Edit();
            edit.members.removed.add(member);
            return commit(edit, caller, "roster.user.remove", member, describe(member));
        });
    }

    private RosterUser commit(Edit edit, Caller caller, String action, Member member, String detail) {
        Roster.Deed deed = new Roster.Deed(caller, action, member.user().alias(), detail, member.owners());
        return view(roster.commit(edit, deed, Progress.NONE), member);
    }

    private static Member find(Book book, Caller caller, String id, Role needed) {
        String what = "user " + Cells.quote(id);
        Member member = book.members.find(id).orElseThrow(() -> Refusal.notFound(what));
        caller.require(needed, member.owners(), what);
        return member;
    }

    private static Member changeable(Book book, Caller caller, String id) {
        Member member = find(book, caller, id, Role.ADMINISTRATOR);
        if (member.isPermanent()) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    Cells.quote(member.user().alias()) + " is listed in the configuration; edit that, and reload it");
        }
        return member;
    }

    private static Member fill(Book book, Caller caller, Member before, UserDraft draft) {
        Form form = new Form();
        User was = before.user();
        String alias =
                form.required("alias", draft.alias() == null ? was.alias() : draft.alias(), RosterFile.LONGEST_ALIAS);
        List<Member.Id> ids = draft.ids() == null ? before.ids() : ids(book, caller, before, draft.ids(), form);
        if (ids.isEmpty() && (draft.ids() == null || draft.ids().isEmpty())) {
            form.refuse("ids", "the user has no ID on any system", "give a system and an ID");
        }
        Integer level = draft.priority();
        if (level != null && (level < User.LOWEST_LEVEL || level > User.HIGHEST_LEVEL)) {
            form.refuse(
                    "priority",
                    "the priority cannot be " + level,
                    "give a number from " + User.LOWEST_LEVEL + " to " + User.HIGHEST_LEVEL + ", or none");
        }
        String type =
                form.optional("type", draft.type(), RosterFile.LONGEST_ALIAS).toLowerCase(Locale.ROOT);
        if (!type.isEmpty() && !type.equals(was.type()) && !book.setup.types().contains(type)) {
            form.refuse(
                    "type",
                    "the priority table has no participant type " + Cells.quote(type),
                    Spelling.advice(type, book.setup.types().stream().sorted().toList()));
        }
        form.requireSound();

        Permissions permissions =
                draft.permissions() == null ? was.permissions() : new Permissions(Set.copyOf(draft.permissions()));
        Owners owners = before.ids().isEmpty()
                ? book.setup.owners(caller, draft.agencies(), ownersOfSystems(book, ids))
                : book.setup.changedOwners(caller, draft.agencies(), was.owners());
        User.Answering answering = draft.answering() == null ? was.answering() : draft.answering();
        return Member.of(
                before.id(),
                alias,
                ids,
                new Member.Rights(level, type.isEmpty() ? null : type, permissions, answering, owners));
    }

    /** An ID that the user has already is not checked again, so one on a system that is gone blocks no other edit. */
    private static List<Member.Id> ids(Book book, Caller caller, Member before, List<IdDraft> drafts, Form form) {
        List<Member.Id> ids = new ArrayList<>();
        for (IdDraft draft : drafts) {
            String name = draft.system();
            String text = Cells.clean(draft.id());
            Optional<Member.Id> kept = before.ids().stream()
                    .filter(id -> id.system().equals(name) && id.id().equals(text))
                    .findFirst();
            if (ids.stream().anyMatch(id -> id.system().equals(name))) {
                form.refuse("ids", "the user has two IDs on system '" + name + "'", "list each radio as a user");
            } else if (kept.isPresent()) {
                ids.add(kept.get());
            } else {
                try {
                    ids.add(claim(book, caller, before, book.setup.system(caller, name), text));
                } catch (BadId e) {
                    form.refuse("ids", e.fault(), e.fix());
                }
            }
        }
        return ids;
    }

    private static Member.Id claim(Book book, Caller caller, Member member, RosterSystem system, String text)
            throws BadId {
        Address address = system.radio(text);
        Member.Id id = Member.Id.of(system, address.id(), address.canonical());
        Member holder = book.holder(Objects.requireNonNull(id.identity()));
        if (holder != null && holder.id() != member.id()) {
            String whose =
                    caller.sees(holder.owners()) ? Cells.quote(holder.user().alias()) : "another agency's user";
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    address.id() + " on system '" + system.id() + "' already belongs to " + whose);
        }
        return id;
    }

    private static Owners ownersOfSystems(Book book, List<Member.Id> ids) {
        return ids.stream()
                .map(id -> Objects.requireNonNull(book.setup.systems().get(id.system()))
                        .owners())
                .reduce(Owners.EVERYONE, Owners::with);
    }

    private static RosterUser view(Book book, Member member) {
        User user = member.user();
        List<UserId> ids = member.ids().stream()
                .map(id -> new UserId(
                        id.system(),
                        id.id(),
                        id.identity() == null ? null : id.identity().address(),
                        book.isInForce(member, id)))
                .toList();
        return new RosterUser(
                member.id(),
                user.alias(),
                ids,
                user.owners().agencies(),
                user.level(),
                user.type(),
                user.permissions().granted().stream().sorted().toList(),
                user.answering(),
                member.isPermanent());
    }

    private static String describe(Member member) {
        User user = member.user();
        List<String> parts = new ArrayList<>(List.of("'" + user.alias() + "'"));
        member.ids().forEach(id -> parts.add(id.id() + " on " + id.system()));
        if (user.level() != null) {
            parts.add("priority " + user.level());
        }
        if (user.type() != null) {
            parts.add("type " + user.type());
        }
        parts.add("answers " + word(user.answering()));
        parts.add("permissions "
                + user.permissions().granted().stream()
                        .sorted()
                        .map(Users::word)
                        .toList());
        parts.add("agencies " + user.owners().agencies());
        return String.join(", ", parts);
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
