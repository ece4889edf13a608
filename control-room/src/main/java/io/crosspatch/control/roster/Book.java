package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.User;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The whole roster at one moment. Where a reload has given two users one identity, the configuration's has it, or else the older. */
final class Book {
    final RosterSetup setup;
    final Shelf<Member> members;
    final Shelf<Talkgroup> groups;
    private final Map<Identity, Member> holders;
    private final Map<Talkgroup.Key, Talkgroup> groupsByKey = new HashMap<>();

    private Book(RosterSetup setup, Shelf<Member> members, Shelf<Talkgroup> groups) {
        this.setup = setup;
        this.members = members;
        this.groups = groups;
        this.holders = new HashMap<>(members.entries().size() * 2);
        for (Member member : members.entries()) {
            for (Member.Id id : member.ids()) {
                if (id.identity() != null) {
                    holders.merge(id.identity(), member, (one, other) -> one.id() < other.id() ? one : other);
                }
            }
        }
        groups.entries().forEach(group -> groupsByKey.put(group.key(), group));
    }

    /** The entries must have been resolved under this setup. */
    static Book of(RosterSetup setup, Collection<Member> stored, Collection<Talkgroup> groups) {
        List<Member> members = new ArrayList<>(stored);
        long id = 0;
        for (User user : setup.permanent()) {
            List<Member.Id> ids = new ArrayList<>();
            user.identities().forEach((on, identity) -> {
                RosterSystem system = Objects.requireNonNull(setup.systems().get(on.name()));
                ids.add(new Member.Id(on.name(), system.shortId(identity), on, identity));
            });
            members.add(Member.of(
                    --id,
                    user.alias(),
                    ids,
                    new Member.Rights(user.level(), user.type(), user.permissions(), user.answering(), user.owners())));
        }
        return new Book(setup, Shelf.of(members), Shelf.of(groups));
    }

    /** An entry that means what it did is kept, so that a reload makes little garbage that outlives it. */
    Book under(RosterSetup changed) {
        List<Member> stored = new ArrayList<>();
        for (Member member : members.entries()) {
            if (!member.isPermanent()) {
                List<Member.Id> ids = member.ids().stream()
                        .map(id -> Member.Id.resolve(id.system(), id.id(), changed))
                        .toList();
                stored.add(ids.equals(member.ids()) ? member : member.withIds(ids));
            }
        }
        return of(
                changed,
                stored,
                groups.entries().stream().map(group -> group.resolve(changed)).toList());
    }

    Book with(Edit edit) {
        return new Book(setup, edit.members.applyTo(members), edit.groups.applyTo(groups));
    }

    @Nullable
    Member holder(Identity identity) {
        return holders.get(identity);
    }

    @Nullable
    Talkgroup group(String system, String address) {
        return groupsByKey.get(new Talkgroup.Key(system, address));
    }

    boolean isInForce(Member member, Member.Id id) {
        Member holder = id.identity() == null ? null : holders.get(id.identity());
        return holder != null && holder.id() == member.id();
    }

    /** Each user with the identities that are in force. */
    List<User> users() {
        List<User> users = new ArrayList<>(members.entries().size());
        for (Member member : members.entries()) {
            users.add(
                    isWhole(member)
                            ? member.user()
                            : member.withIds(member.ids().stream()
                                            .filter(id -> isInForce(member, id))
                                            .toList())
                                    .user());
        }
        return users;
    }

    boolean isWhole(Member member) {
        for (Member.Id id : member.ids()) {
            if (!isInForce(member, id)) {
                return false;
            }
        }
        return true;
    }
}
