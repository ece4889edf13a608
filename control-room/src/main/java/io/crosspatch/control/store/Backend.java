package io.crosspatch.control.store;

import io.agroal.api.AgroalDataSource;
import java.sql.Connection;
import java.sql.SQLException;

/** What differs between the two databases. */
sealed interface Backend permits H2File, PostgresServer {
    int LOCK_LIMIT_MS = 10_000;
    int STATEMENT_LIMIT_MS = 30_000;

    static Backend of(StoreSettings settings) {
        return settings instanceof StoreSettings.Postgresql server
                ? new PostgresServer(server)
                : new H2File(((StoreSettings.Embedded) settings).folder());
    }

    /** Brings the tables up to date. The message of a failure is for the operator. */
    void prepare() throws SQLException;

    AgroalDataSource pool(int size) throws SQLException;

    /** Returns once what has been committed would outlive a power cut. */
    default void sync(Connection connection) throws SQLException {}

    /** {@link Long#MAX_VALUE} if it cannot be known. */
    default long freeOctets() {
        return Long.MAX_VALUE;
    }

    /** Lets another process have the database. */
    default void release() {}
}
