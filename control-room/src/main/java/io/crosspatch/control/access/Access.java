package io.crosspatch.control.access;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import java.time.InstantSource;
import java.util.function.Supplier;

/** The parts that decide who gets in, wired together. Each reads the settings as they are at that moment. */
public record Access(Accounts accounts, Sessions sessions, Tokens tokens, Logins logins, Oidc oidc) {
    public static Access of(
            Store store, Hasher hasher, Supplier<AccessSettings> settings, Supplier<Agencies> agencies, Clocks clocks) {
        InstantSource clock = clocks.wall();
        Audit audit = new Audit(store, clock);
        Accounts accounts = new Accounts(store, audit, hasher, agencies);
        Sessions sessions = new Sessions(store, audit, accounts, settings, agencies, clocks);
        return new Access(
                accounts,
                sessions,
                new Tokens(store, audit, agencies, clock),
                new Logins(accounts, sessions, hasher, audit, agencies, clocks.steady()),
                new Oidc(settings, agencies, clock));
    }

    /** Once the store has opened. */
    public void load() {
        accounts.load();
        tokens.load();
        sessions.load();
        logins.load();
    }
}
