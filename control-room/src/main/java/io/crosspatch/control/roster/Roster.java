package io.crosspatch.control.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.User;
import java.util.List;
import java.util.Objects;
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

    private record Stored(long revision, Book book) {}

    private final Store store;
    private final Audit audit;
    private final Consumer<List<User>> directory;
    private RosterSetup setup;
    private long revision;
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
        Stored stored = store.transact(sql -> {
            RosterTables tables = new RosterTables(sql);
            return new Stored(tables.revision(), tables.read(current));
        });
        revision = stored.revision();
        open(stored.book());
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

    synchronized RosterSetup setup() {
        return setup;
    }

    /** A roster that could not be read at the start is tried again by whoever needs it. */
    Book book() {
        if (book == null) {
            load();
        }
        return Objects.requireNonNull(book);
    }

    /**
     * No other change comes between the work's look at the book and its {@link #commit}. The store may be ahead of the
     * book: another process may share it, or a commit may have been kept although its answer was lost.
     */
    synchronized <T> T alone(Function<Book, T> work) {
        if (store.transact(sql -> new RosterTables(sql).revision()) != revision) {
            load();
        }
        return work.apply(book());
    }

    synchronized Book commit(Edit edit, Deed deed, Progress progress) {
        Book changed = book().with(edit);
        long read = revision;
        store.transact(sql -> {
            RosterTables tables = new RosterTables(sql);
            if (!tables.advance(read)) {
                throw new Refusal(Refusal.Kind.CONFLICT, "the roster has just been changed from elsewhere; try again");
            }
            tables.write(edit, changed, progress);
            audit.record(sql, deed.by(), deed.action(), deed.subject(), deed.detail(), deed.owners());
            return true;
        });
        revision++;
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
