package io.crosspatch.control.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.User;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The configuration's users and the stored ones, as one. It is held whole in memory, and readers take no lock. A change
 * is stored first, with its audit entry, and only then takes effect.
 */
public final class Roster {
    private static final Logger LOG = LoggerFactory.getLogger(Roster.class);

    /** What the audit trail says of a change. */
    record Deed(Caller by, String action, String subject, String detail, Owners owners) {}

    private final Store store;
    private final Audit audit;
    private final Consumer<List<User>> directory;
    private RosterSetup setup;
    private volatile @Nullable Book book;

    /** {@code directory} is given every user, whenever any has changed. */
    public Roster(Store store, Audit audit, RosterSetup setup, Consumer<List<User>> directory) {
        this.store = store;
        this.audit = audit;
        this.setup = setup;
        this.directory = directory;
    }

    /** Reads the store. Until then only the configuration's users are in force. */
    public synchronized void load() {
        RosterSetup current = setup;
        open(store.transact(sql -> new RosterTables(sql).read(current)));
    }

    public synchronized void configure(RosterSetup changed) {
        setup = changed;
        Book before = book;
        if (before == null) {
            directory.accept(changed.permanent());
        } else {
            open(before.under(changed));
        }
    }

    /** A roster that could not be read at the start is tried again by whoever needs it. */
    Book book() {
        if (book == null) {
            load();
        }
        Book current = book;
        if (current == null) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the roster has not been read from the store");
        }
        return current;
    }

    /** No other change comes between the work's look at the book and its {@link #commit}. */
    synchronized <T> T alone(Function<Book, T> work) {
        return work.apply(book());
    }

    synchronized Book commit(Edit edit, Deed deed, Progress progress) {
        Book changed = book().with(edit);
        store.transact(sql -> {
            new RosterTables(sql).write(edit, progress);
            audit.record(sql, deed.by(), deed.action(), deed.subject(), deed.detail(), deed.owners());
            return true;
        });
        book = changed;
        if (edit.members.size() > 0) {
            directory.accept(changed.users());
        }
        return changed;
    }

    private void open(Book opened) {
        book = opened;
        directory.accept(opened.users());
        List<Member> dormant = opened.members.entries().stream()
                .filter(member -> !opened.isWhole(member))
                .toList();
        if (!dormant.isEmpty()) {
            LOG.warn(
                    "Stored users with an ID that is not in force, as its system is gone or another user has it: {}, such as '{}'",
                    dormant.size(),
                    dormant.get(0).user().alias());
        }
    }
}
