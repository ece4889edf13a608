package io.crosspatch.control.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.store.StoreSettings;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Each database that the store runs on. */
public enum Engine {
    H2,
    POSTGRESQL;

    /** Held, since a logger that nothing refers to forgets its level. */
    private static final Logger FLYWAY = Logger.getLogger("org.flywaydb");

    static {
        FLYWAY.setLevel(Level.SEVERE);
    }

    /** The same folder gives the same database again. */
    public StoreSettings settings(Path folder) {
        return this == H2
                ? new StoreSettings.Embedded(folder)
                : Postgres.shared().database(folder.toString());
    }

    /** Returns once it is open. */
    public Store open(Path folder) {
        Alarms alarms = new Alarms(new Bulletins(), InstantSource.system());
        Store store = Store.open(settings(folder), alarms);
        store.tried().join();
        assertThat(alarms.standing()).isEmpty();
        return store;
    }
}
