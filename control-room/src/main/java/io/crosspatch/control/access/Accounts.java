package io.crosspatch.control.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The local accounts. A change goes to the store first; a look-up comes from memory, and never blocks. */
public final class Accounts {
    public record AccountView(
            String name, Role role, @Nullable String agency, boolean hearsLosingAudio) {}

    private final Store store;
    private final Audit audit;
    private final Hasher hasher;
    private final Supplier<Agencies> agencies;
    private final Loaded<Account> byName = new Loaded<>("accounts");

    public Accounts(Store store, Audit audit, Hasher hasher, Supplier<Agencies> agencies) {
        this.store = store;
        this.audit = audit;
        this.hasher = hasher;
        this.agencies = agencies;
    }

    public void load() {
        byName.fill(
                store.transact(sql -> sql.list("SELECT * FROM accounts", Account::read)),
                account -> Names.fold(account.name()));
    }

    /** False until they have been loaded. */
    public boolean knownToBeNone() {
        return byName.isFilled() && byName.all().isEmpty();
    }

    public Page<AccountView> list(Caller by, Page.Request page) {
        by.require(Role.ADMINISTRATOR);
        return page.select(
                byName.all().values().stream()
                        .filter(account -> account.rights().isManagedBy(by))
                        .map(Account::view),
                view -> Names.fold(view.name()));
    }

    public AccountView get(Caller by, String name) {
        return managed(by, name).view();
    }

    public AccountView add(Caller by, String typedName, String password, Rights asked) {
        by.require(Role.ADMINISTRATOR);
        String name = Names.checked(typedName);
        Rights rights = asked.givenBy(by, agencies.get());
        rights.requireWithin(by);
        Account account = new Account(name, hash(name, password), null, rights);
        synchronized (this) {
            if (find(name).isPresent()) {
                throw new Refusal(Refusal.Kind.CONFLICT, "the name '" + name + "' is taken");
            }
            return save(by, account, "account.add", rights.describe());
        }
    }

    /**
     * A new password ends the account's sessions.
     *
     * @param current the caller's own session, which goes on
     */
    public AccountView change(
            Caller by,
            String name,
            UnaryOperator<Rights> change,
            @Nullable String password,
            @Nullable Session current) {
        String known = managed(by, name).name();
        String hash = password == null ? null : hash(known, password);
        synchronized (this) {
            Account before = managed(by, name);
            Rights asked = change.apply(before.rights());
            Rights rights = asked.equals(before.rights()) ? asked : asked.givenBy(by, agencies.get());
            if (hash != null || !before.rights().hearsLosingAudio()) {
                rights.requireWithin(by);
            }
            requireAnAdministratorLeft(before, rights);
            String detail = rights.equals(before.rights())
                    ? rights.describe()
                    : "from " + before.rights().describe() + " to " + rights.describe();
            return hash == null
                    ? save(
                            by,
                            new Account(known, before.passwordHash(), before.passwordSession(), rights),
                            "account.change",
                            detail)
                    : save(
                            by,
                            new Account(known, hash, current == null ? null : current.digest(), rights),
                            "account.change",
                            "new password; " + detail);
        }
    }

    /** Only the command line, which can always make another, may remove the last administrator. */
    public synchronized void remove(Caller by, String name, boolean evenIfLast) {
        Account account = managed(by, name);
        if (!evenIfLast || !by.equals(Caller.LOCAL)) {
            requireAnAdministratorLeft(account, null);
        }
        store.transact(sql -> {
            audit.record(
                    sql,
                    by,
                    "account.remove",
                    account.name(),
                    account.rights().describe(),
                    account.rights().owners());
            return sql.update("DELETE FROM accounts WHERE folded_name = ?", Names.fold(name));
        });
        byName.all().remove(Names.fold(name));
    }

    Optional<Account> find(String name) {
        return Optional.ofNullable(byName.all().get(Names.fold(name)));
    }

    /** For its owner, who has just shown the password that {@code proven} has. */
    void setOwnPassword(Caller by, Account proven, String password, Session current) {
        String hash = hash(proven.name(), password);
        synchronized (this) {
            Account now = find(proven.name())
                    .filter(account -> account.passwordHash().equals(proven.passwordHash()))
                    .orElseThrow(() -> new Refusal(Refusal.Kind.CONFLICT, "the account has just been changed"));
            save(by, new Account(now.name(), hash, current.digest(), now.rights()), "account.password", "");
        }
    }

    private String hash(String name, String password) {
        PasswordRules.check(name, password);
        return hasher.hash(password);
    }

    private Account managed(Caller by, String name) {
        by.require(Role.ADMINISTRATOR);
        return find(name)
                .filter(account -> account.rights().isManagedBy(by))
                .orElseThrow(() -> Refusal.notFound("account called '" + name + "'"));
    }

    private void requireAnAdministratorLeft(Account changing, @Nullable Rights after) {
        String agency = changing.rights().agency();
        Predicate<Rights> takesOver = rights -> rights.role() == Role.ADMINISTRATOR
                && (rights.agency() == null || rights.agency().equals(agency));
        if (changing.rights().role() == Role.ADMINISTRATOR
                && (after == null || !takesOver.test(after))
                && byName.all().values().stream()
                        .noneMatch(other -> !other.equals(changing) && takesOver.test(other.rights()))) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "'" + changing.name() + "' is the last administrator of "
                            + (agency == null ? "the whole gateway" : agency) + "; make another first");
        }
    }

    private AccountView save(Caller by, Account account, String action, String detail) {
        String key = Names.fold(account.name());
        Rights rights = account.rights();
        Owners owners = find(key).map(before -> before.rights().owners()).orElse(Owners.EVERYONE);
        store.transact(sql -> {
            audit.record(sql, by, action, account.name(), detail, owners.with(rights.owners()));
            sql.update("DELETE FROM accounts WHERE folded_name = ?", key);
            return sql.update(
                    "INSERT INTO accounts (folded_name, name, password_hash, password_session, role_name, agency,"
                            + " hears_losing_audio) VALUES (?, ?, ?, ?, ?, ?, ?)",
                    key,
                    account.name(),
                    account.passwordHash(),
                    account.passwordSession(),
                    rights.role().name(),
                    rights.agency(),
                    rights.hearsLosingAudio());
        });
        byName.all().put(key, account);
        return account.view();
    }
}
