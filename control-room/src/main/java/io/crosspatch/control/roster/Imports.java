package io.crosspatch.control.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.control.roster.lists.ListKind;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.identity.Owners;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes a system's radios or talkgroups by the list, all or nothing. */
public final class Imports {
    /** With no agencies, new entries are the caller's agency's, or else the system's. */
    public record Request(@Nullable String system, Hints hints, List<String> agencies, boolean dryRun) {}

    /** A file with no mistakes of its own. */
    public record Checked(
            Caller caller,
            Request request,
            RosterSystem system,
            Owners owners,
            RosterFile file,
            List<RosterFile.Entry> entries) {}

    private final Roster roster;

    public Imports(Roster roster) {
        this.roster = roster;
    }

    /** One runs at a time, which also bounds the memory that imports take. */
    public synchronized ImportResult run(Caller caller, Request request, byte[] content, Progress progress) {
        return apply(check(caller, request, content, progress), progress);
    }

    /** The half of an import that needs no store, and holds up no other change. */
    public Checked check(Caller caller, Request request, byte[] content, Progress progress) {
        caller.require(Role.ADMINISTRATOR);
        RosterSetup setup = roster.setup();
        RosterSystem system = setup.system(caller, request.system());
        Owners owners = setup.owners(caller, request.agencies(), system.owners());
        RosterFile file = RosterFile.read(content, request.hints(), system.id().kind(), progress);
        return new Checked(caller, request, system, owners, file, file.check(system, progress));
    }

    public ImportResult apply(Checked checked, Progress progress) {
        Caller caller = checked.caller();
        Request request = checked.request();
        RosterSystem system = checked.system();
        Owners owners = checked.owners();
        RosterFile file = checked.file();
        List<RosterFile.Entry> entries = checked.entries();
        return roster.alone(book -> {
            if (!system.equals(book.setup.systems().get(system.id().name()))) {
                throw new Refusal(Refusal.Kind.CONFLICT, "the configuration has just been reloaded; try again");
            }
            Merge merge =
                    new Merge(book, caller, system, owners, !request.agencies().isEmpty(), file.findings());
            entries.forEach(merge::take);
            file.findings().requireNoMistakes();

            ImportResult result = new ImportResult(
                    file.format(),
                    file.list(),
                    file.encoding(),
                    file.columns(),
                    entries.size(),
                    merge.added,
                    merge.changed,
                    entries.size() - merge.added - merge.changed,
                    file.findings().notes(),
                    !request.dryRun(),
                    List.copyOf(merge.shown));
            if (!request.dryRun()) {
                String detail = result.list() + " from " + result.format() + ": " + result.added() + " added, "
                        + result.changed() + " changed, " + result.unchanged() + " unchanged";
                roster.commit(
                        merge.edit,
                        new Roster.Deed(caller, "roster.import", system.id().name(), detail, owners),
                        progress);
            }
            return result;
        });
    }

    /**
     * The way back from a wrong import, or from a system that is gone: removes its stored radios or talkgroups, as far
     * as they are the caller's. A user with an ID on another system stays, without this one.
     */
    public void clear(Caller caller, String system, ListKind list) {
        caller.require(Role.ADMINISTRATOR);
        roster.alone(book -> {
            Edit edit = new Edit();
            if (list == ListKind.TALKGROUPS) {
                edit.groups.removed.addAll(callersOn(book.groups, caller, system));
            } else {
                callersOn(book.members, caller, system).forEach(member -> unlist(member, system, edit));
            }
            if (edit.size() == 0) {
                throw new Refusal(
                        Refusal.Kind.NOT_FOUND, "no stored " + list + " of yours are on system " + Cells.quote(system));
            }
            Owners owners = book.setup.agencies().ownersFor(caller, null, Role.ADMINISTRATOR);
            Roster.Deed deed = new Roster.Deed(caller, "roster.clear", system, edit.size() + " " + list, owners);
            return roster.commit(edit, deed, Progress.NONE);
        });
    }

    private static <T extends Listed> List<T> callersOn(Shelf<T> shelf, Caller caller, String system) {
        return shelf.entries().stream()
                .filter(entry -> entry.isOn(system) && caller.may(Role.ADMINISTRATOR, entry.owners()))
                .toList();
    }

    private static void unlist(Member member, String system, Edit edit) {
        if (member.isPermanent()) {
            return;
        }
        List<Member.Id> others =
                member.ids().stream().filter(id -> !id.system().equals(system)).toList();
        if (others.isEmpty()) {
            edit.members.removed.add(member);
        } else {
            edit.members.change(member.withIds(others));
        }
    }
}
