package io.crosspatch.control.store;

import io.agroal.api.AgroalDataSource;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.sql.SQLException;
import java.util.Map;

/** PostgreSQL. A parameter in the URL overrides any that is set here. */
record PostgresServer(StoreSettings.Postgresql settings) implements Backend {
    private static final int SILENCE_LIMIT_S = STATEMENT_LIMIT_MS / 1_000 + 5;
    private static final int MIGRATION_SILENCE_LIMIT_S = 600;

    /** The last ends a transaction whose connection was cut, so that its locks go too. */
    private static final String LIMITS = "-c lock_timeout=" + LOCK_LIMIT_MS + " -c statement_timeout="
            + STATEMENT_LIMIT_MS + " -c idle_in_transaction_session_timeout=" + 4 * STATEMENT_LIMIT_MS;

    @Override
    public void prepare() throws SQLException {
        try (AgroalDataSource pool = pool(2)) {
            // The driver's own words for a failure are clearer than Flyway's.
            pool.getConnection().close();
            if (!Migrations.areDue(pool)) {
                return;
            }
        }
        try (AgroalDataSource pool = pool(2, MIGRATION_SILENCE_LIMIT_S, "-c statement_timeout=0")) {
            Migrations.apply(pool);
        }
    }

    @Override
    public AgroalDataSource pool(int size) throws SQLException {
        return pool(size, SILENCE_LIMIT_S, LIMITS);
    }

    private AgroalDataSource pool(int size, int silenceLimitS, String options) throws SQLException {
        Map<String, String> properties = Map.of(
                "ApplicationName", "crosspatch",
                "connectTimeout", "5",
                "loginTimeout", "10",
                "socketTimeout", Integer.toString(silenceLimitS),
                "tcpKeepAlive", "true",
                "logServerErrorDetail", "false",
                "options", options);
        return Pool.of(size, org.postgresql.Driver.class, settings.url(), settings.username(), password(), properties);
    }

    /** Read at each opening, so that a corrected file needs no restart. */
    private String password() throws SQLException {
        Password password = settings.password();
        try {
            return password == null ? "" : new String(password.read());
        } catch (KeyFileException e) {
            throw new SQLException(e.getMessage() + "; " + e.fix(), e);
        }
    }
}
