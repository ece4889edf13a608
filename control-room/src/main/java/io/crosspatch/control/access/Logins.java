package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a password, or a provider's word, into a session. */
public final class Logins {
    private static final Logger LOG = LoggerFactory.getLogger(Logins.class);
    private static final String UNKNOWN = "(no such account)";

    private final Accounts accounts;
    private final Sessions sessions;
    private final Hasher hasher;
    private final Audit audit;
    private final Supplier<Agencies> agencies;
    private final InstantSource clock;
    private final LoginThrottle throttle;
    /** By account, so that a flood can neither fill the store nor hide the guesses at another. */
    private final Allowance failuresTold = new Allowance(10, Duration.ofMinutes(15));

    private final Map<String, Integer> failuresUntold = new HashMap<>();

    public Logins(
            Accounts accounts,
            Sessions sessions,
            Hasher hasher,
            Audit audit,
            Supplier<Agencies> agencies,
            InstantSource clock) {
        this.accounts = accounts;
        this.sessions = sessions;
        this.hasher = hasher;
        this.audit = audit;
        this.agencies = agencies;
        this.clock = clock;
        this.throttle = new LoginThrottle(clock);
    }

    /** After the sessions, from which it learns where the consoles are. */
    public void load() {
        sessions.addresses().forEach(throttle::recognise);
    }

    public Sessions.Opened withPassword(String name, String password, InetAddress from) {
        Account account = prove(name, password, from)
                .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_LOGGED_IN, "the name or the password is wrong"));
        Caller caller = account.rights()
                .caller(account.name(), agencies.get())
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.FORBIDDEN,
                        "your agency, " + account.rights().agency() + ", is no longer in the configuration"));
        throttle.recognise(from);
        return sessions.open(caller, account.stamp(), null, from);
    }

    public Sessions.Opened withProvider(OidcSettings oidc, Oidc.Person person, InetAddress from) {
        Optional<Caller> caller = person.caller(oidc, agencies.get());
        if (caller.isEmpty()) {
            tellFailure(person.name(), "no grant applies", from, Owners.EVERYONE);
            throw person.withoutGrant(oidc);
        }
        throttle.recognise(from);
        return sessions.open(caller.get(), oidc.stamp(), person.memberships(), from);
    }

    /** The account's other sessions end. */
    public void changePassword(Caller by, Session session, String current, String password, InetAddress from) {
        if (!session.isLocal()) {
            throw new Refusal(Refusal.Kind.CONFLICT, "your password is kept by the OIDC provider; change it there");
        }
        PasswordRules.check(session.name(), password);
        Account account = prove(session.name(), current, from)
                .orElseThrow(() -> new Refusal(Refusal.Kind.FORBIDDEN, "the current password is wrong"));
        accounts.setOwnPassword(by, account, password, session);
    }

    private Optional<Account> prove(String name, String password, InetAddress from) {
        Optional<Account> account = accounts.find(name);
        LoginThrottle.Attempt attempt = throttle.begin(name, from);
        boolean wrong = false;
        try {
            wrong = !hasher.matches(
                    attempt.lane(), password, account.map(Account::passwordHash).orElse(null));
        } finally {
            if (!wrong) {
                throttle.refund(attempt);
            }
        }
        if (wrong) {
            // What was typed as a name may be a password, so it is noted only if it is an account's.
            tellFailure(
                    account.map(Account::name).orElse(UNKNOWN),
                    "wrong password",
                    from,
                    account.map(known -> known.rights().owners()).orElse(Owners.EVERYONE));
            return Optional.empty();
        }
        return account;
    }

    private synchronized void tellFailure(String name, String why, InetAddress from, Owners owners) {
        long nowMs = clock.millis();
        if (failuresTold.waitMs(name, nowMs) > 0) {
            failuresUntold.merge(name, 1, Integer::sum);
            return;
        }
        failuresTold.spend(name, nowMs);
        Integer untold = failuresUntold.remove(name);
        String detail = why + ", from " + Addresses.format(from)
                + (untold == null ? "" : " (and " + untold + " more since the last such entry)");
        LOG.warn("A login as {} failed: {}", name, detail);
        audit.note(name, "session.refuse", name, detail, owners);
    }
}
