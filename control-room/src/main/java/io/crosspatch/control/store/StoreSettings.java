package io.crosspatch.control.store;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Which database holds what changes in service. */
public sealed interface StoreSettings {
    /** H2, in a file in the data folder. */
    record Embedded(Path folder) implements StoreSettings {}

    /** The URL is the driver's own, and so can ask for TLS. */
    record Postgresql(String url, String username, @Nullable Password password) implements StoreSettings {
        private static final Setting<String> URL =
                Setting.text("url", "the address of a database", "postgresql://db.example.org:5432/crosspatch");
        private static final Setting<String> USERNAME = Setting.text("username", "a PostgreSQL role", "crosspatch");

        /** No message repeats the URL, in case it holds a password. */
        private static Postgresql read(Section store) {
            String url = store.required(URL).replaceFirst("^(?i)(jdbc:)?postgres(ql)?://", "jdbc:postgresql://");
            if (url.toLowerCase(Locale.ROOT).matches("[^?]*@.*|.*[?&;]password=.*")) {
                store.reject(
                        URL.key(),
                        "the store's 'url' has a user or a password in it",
                        "take them out, and give 'username' and 'password-file'");
            } else if (!url.matches("jdbc:postgresql://[^/?\\s]+/[^/?\\s]+(\\?\\S*)?")
                    || org.postgresql.Driver.parseURL(url, null) == null) {
                store.reject(
                        URL.key(),
                        "the store's 'url' does not name a PostgreSQL server and database",
                        "write one such as " + URL.example() + ", or remove 'store' to use the embedded store");
            }
            boolean hasPassword = store.has(Password.FILE_KEY) || store.has(Password.VARIABLE_KEY);
            return new Postgresql(
                    url,
                    store.get(USERNAME),
                    hasPassword ? Password.of(store, "'store'", "store.password", "CROSSPATCH_STORE_PASSWORD") : null);
        }
    }

    static StoreSettings read(Section top, Path dataFolder) {
        if (!top.has("store")) {
            return new Embedded(dataFolder);
        }
        Section store = top.section("store");
        if (!store.isSound()) {
            return new Embedded(dataFolder);
        }
        Postgresql server = Postgresql.read(store);
        store.rejectUnknownKeys();
        return server;
    }

    /** Notes a password that cannot be read. It does not connect. */
    default void verify(Section top) {
        try {
            if (this instanceof Postgresql server && server.password() != null) {
                server.password().read();
            }
        } catch (KeyFileException e) {
            Section store = top.section("store");
            String key = store.has(Password.FILE_KEY) ? Password.FILE_KEY : Password.VARIABLE_KEY;
            store.reject(key, String.valueOf(e.getMessage()), e.fix());
        }
    }
}
