package io.crosspatch.server.cli;

import io.crosspatch.control.Page;
import io.crosspatch.control.access.Accounts;
import io.crosspatch.control.access.Hasher;
import io.crosspatch.control.access.Rights;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.server.access.AccountsResource;
import io.crosspatch.server.access.LocalKey;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.RoomSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The accounts as the command line reaches them: through the gateway if it is running, and otherwise in the store. */
sealed interface AccountBook extends AutoCloseable {
    Accounts.AccountView add(String name, String password, Rights rights);

    void setPassword(String name, String password);

    void remove(String name, boolean evenIfLast);

    Page<Accounts.AccountView> list(@Nullable String after);

    @Override
    default void close() {}

    static AccountBook open(Configuration configuration) {
        return LocalApi.ifRunning(configuration)
                .<AccountBook>map(InGateway::new)
                .orElseGet(() -> InStore.open(configuration.room()));
    }

    record InGateway(LocalApi api) implements AccountBook {
        record NewPassword(String password) {}

        record Listing(
                List<Accounts.AccountView> items, @Nullable String next) {}

        @Override
        public Accounts.AccountView add(String name, String password, Rights rights) {
            return api.send(
                    "POST",
                    "/accounts",
                    new AccountsResource.NewAccount(
                            name, password, rights.role(), rights.agency(), rights.hearsLosingAudio()),
                    Accounts.AccountView.class);
        }

        @Override
        public void setPassword(String name, String password) {
            api.send("PUT", "/accounts/" + LocalApi.encode(name), new NewPassword(password));
        }

        @Override
        public void remove(String name, boolean evenIfLast) {
            api.send("DELETE", "/accounts/" + LocalApi.encode(name) + "?force=" + evenIfLast, null);
        }

        @Override
        public Page<Accounts.AccountView> list(@Nullable String after) {
            Listing listing = api.send(
                    "GET",
                    "/accounts" + (after == null ? "" : "?after=" + LocalApi.encode(after)),
                    null,
                    Listing.class);
            return new Page<>(listing.items(), listing.next());
        }
    }

    record InStore(Store store, Accounts accounts) implements AccountBook {
        static InStore open(RoomSettings room) {
            InstantSource clock = InstantSource.system();
            try {
                LocalKey.makePrivate(room.data());
            } catch (IOException e) {
                throw new UncheckedIOException("the data folder " + room.data() + " cannot be made", e);
            }
            Store store = Store.open(room.store(), new Alarms(new Bulletins(), clock));
            try {
                store.tried().join();
                Accounts accounts = new Accounts(store, new Audit(store, clock), new Hasher(), room::agencies);
                accounts.load();
                return new InStore(store, accounts);
            } catch (RuntimeException e) {
                store.close();
                throw e;
            }
        }

        @Override
        public Accounts.AccountView add(String name, String password, Rights rights) {
            return accounts.add(Caller.LOCAL, name, password, rights);
        }

        @Override
        public void setPassword(String name, String password) {
            accounts.change(Caller.LOCAL, name, same -> same, password, null);
        }

        @Override
        public void remove(String name, boolean evenIfLast) {
            accounts.remove(Caller.LOCAL, name, evenIfLast);
        }

        @Override
        public Page<Accounts.AccountView> list(@Nullable String after) {
            return accounts.list(Caller.LOCAL, Page.Request.of(null, after));
        }

        @Override
        public void close() {
            store.close();
        }
    }
}
