package io.crosspatch.control.access;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who is logged in. They are held in memory and written behind, so a console works on while the store is away. */
@SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
public final class Sessions {
    /** A control room may share one account among its screens. */
    private static final int MOST_PER_NAME = 100;

    private static final long LONGEST_UNSTORED_MS = TimeUnit.MINUTES.toMillis(5);

    /** The secret goes into the cookie, and is kept nowhere else. */
    public record Opened(String secret, Session session, Caller caller) {}

    public record SessionView(
            String id, String name, Role role, @Nullable String agency, String address, Instant began, Instant seen) {}

    private final Store store;
    private final Audit audit;
    private final Accounts accounts;
    private final Supplier<AccessSettings> settings;
    private final Supplier<Agencies> agencies;
    private final Clocks clocks;
    private final Loaded<Session> byDigest = new Loaded<>("sessions");

    public Sessions(
            Store store,
            Audit audit,
            Accounts accounts,
            Supplier<AccessSettings> settings,
            Supplier<Agencies> agencies,
            Clocks clocks) {
        this.store = store;
        this.audit = audit;
        this.accounts = accounts;
        this.settings = settings;
        this.agencies = agencies;
        this.clocks = clocks;
    }

    /** What a request with this cookie must send back to change anything. */
    public static String csrfToken(String secret) {
        return Secrets.derive("csrf", secret);
    }

    /** After the accounts. */
    public void load() {
        // A session may have begun and ended while the store was away.
        store.awaitWritten();
        byDigest.fill(
                store.transact(sql -> sql.list("SELECT * FROM sessions", row -> Session.read(row, clocks.offsetMs()))),
                Session::digest);
        sweep();
    }

    public Optional<Session> find(String secret) {
        String digest = Secrets.digest(secret);
        return Optional.ofNullable(byDigest.soFar().get(digest))
                .or(() -> Optional.ofNullable(byDigest.all().get(digest)));
    }

    /** Who it is now, or empty if it has ended. Asking counts as use. It never blocks. */
    public Optional<Caller> caller(Session session) {
        Optional<Caller> caller = rightsOf(session).flatMap(rights -> rights.caller(session.name(), agencies.get()));
        if (caller.isPresent()) {
            touch(session);
        }
        return caller;
    }

    public void close(Caller by, Session session) {
        drop(session);
        audit.record(by, "session.close", session.name(), "from " + session.address(), Owners.EVERYONE);
    }

    public Page<SessionView> list(Caller by, Page.Request page) {
        by.require(Role.ADMINISTRATOR);
        return page.select(
                byDigest.soFar().values().stream()
                        .flatMap(session -> rightsOf(session)
                                .filter(rights -> rights.isManagedBy(by))
                                .map(rights -> view(session, rights))
                                .stream()),
                view -> view.name() + " " + view.id());
    }

    /** Logs someone else out. */
    public void end(Caller by, String id) {
        by.require(Role.ADMINISTRATOR);
        for (Session session : byDigest.soFar().values()) {
            Rights rights = Secrets.idOf(session.digest()).equals(id)
                    ? rightsOf(session).orElse(null)
                    : null;
            if (rights != null && rights.isManagedBy(by)) {
                drop(session);
                audit.record(by, "session.end", session.name(), "from " + session.address(), rights.owners());
                return;
            }
        }
        throw Refusal.notFound("session '" + id + "'");
    }

    Opened open(Caller caller, String stamp, @Nullable List<String> memberships, InetAddress from) {
        String secret = Secrets.fresh();
        long nowMs = clocks.steady().millis();
        Session session = new Session(
                Secrets.digest(secret),
                caller.name(),
                stamp,
                memberships,
                Addresses.format(from),
                Instant.ofEpochMilli(nowMs),
                new AtomicLong(nowMs),
                new AtomicLong(nowMs));
        synchronized (this) {
            sweep();
            makeRoomFor(caller.name());
            byDigest.soFar().put(session.digest(), session);
            store.writeBehind("a session", sql -> session.insert(sql, clocks.offsetMs()));
        }
        audit.record(caller, "session.open", caller.name(), "from " + session.address(), Owners.EVERYONE);
        return new Opened(secret, session, caller);
    }

    Stream<InetAddress> addresses() {
        return byDigest.soFar().values().stream().flatMap(session -> Addresses.literal(session.address()).stream());
    }

    private Optional<Rights> rightsOf(Session session) {
        long nowMs = clocks.steady().millis();
        AccessSettings now = settings.get();
        if (!byDigest.soFar().containsKey(session.digest())
                || nowMs - session.seenMs().get() >= now.sessionIdleMs()) {
            return Optional.empty();
        }
        List<String> memberships = session.memberships();
        if (memberships == null) {
            return accounts.find(session.name())
                    .filter(account -> account.stamp().equals(session.stamp())
                            || session.digest().equals(account.passwordSession()))
                    .map(Account::rights);
        }
        return Optional.ofNullable(now.oidc())
                .filter(oidc -> oidc.stamp().equals(session.stamp())
                        && nowMs - session.began().toEpochMilli() < oidc.sessionLimitMs())
                .flatMap(oidc -> oidc.rightsFor(memberships));
    }

    private void touch(Session session) {
        long nowMs = clocks.steady().millis();
        session.seenMs().set(nowMs);
        long storedMs = session.storedSeenMs().get();
        if (nowMs - storedMs >= Math.min(LONGEST_UNSTORED_MS, settings.get().sessionIdleMs() / 4)
                && session.storedSeenMs().compareAndSet(storedMs, nowMs)) {
            store.writeBehind(
                    "a session's last use",
                    sql -> sql.update(
                            "UPDATE sessions SET seen_ms = ? WHERE digest = ?",
                            nowMs + clocks.offsetMs(),
                            session.digest()));
        }
    }

    private void sweep() {
        byDigest.soFar().values().stream()
                .filter(session -> rightsOf(session).isEmpty())
                .forEach(this::drop);
    }

    private void makeRoomFor(String name) {
        List<Session> held = byDigest.soFar().values().stream()
                .filter(session -> session.name().equals(name))
                .toList();
        if (held.size() >= MOST_PER_NAME) {
            drop(Collections.min(
                    held, Comparator.comparingLong(session -> session.seenMs().get())));
        }
    }

    private void drop(Session session) {
        byDigest.soFar().remove(session.digest());
        store.writeBehind(
                "the end of a session", sql -> sql.update("DELETE FROM sessions WHERE digest = ?", session.digest()));
    }

    private SessionView view(Session session, Rights rights) {
        long offsetMs = clocks.offsetMs();
        return new SessionView(
                Secrets.idOf(session.digest()),
                session.name(),
                rights.role(),
                rights.agency(),
                session.address(),
                session.began().plusMillis(offsetMs),
                Instant.ofEpochMilli(session.seenMs().get() + offsetMs));
    }
}
