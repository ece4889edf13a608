package io.crosspatch.control.store;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.AgroalConnectionPoolConfiguration;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A pool of connections to a database whose tables are up to date. */
final class Database implements AutoCloseable {
    private static final int CONNECTIONS = 8;

    private final AgroalDataSource pool;

    private Database(AgroalDataSource pool) {
        this.pool = pool;
    }

    static Database open(StoreSettings settings) throws SQLException, KeyFileException {
        AgroalDataSource pool;
        if (settings instanceof StoreSettings.Postgresql server) {
            Password password = server.password();
            pool = pool(
                    server.url(),
                    org.postgresql.Driver.class,
                    server.username(),
                    password == null ? "" : new String(password.read()));
        } else {
            Path file = ((StoreSettings.Embedded) settings)
                    .folder()
                    .toAbsolutePath()
                    .resolve("store");
            // By default H2 acknowledges a commit up to half a second before it writes it.
            String url = "jdbc:h2:file:" + file
                    + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE";
            pool = pool(url, org.h2.Driver.class, "crosspatch", "");
        }
        try {
            Migrations.apply(pool);
        } catch (RuntimeException e) {
            pool.close();
            throw new SQLException(e.getMessage(), e);
        }
        return new Database(pool);
    }

    <T extends @Nullable Object> T transact(Store.Work<T> work) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            boolean committed = false;
            try {
                T result = work.run(new Sql(connection));
                connection.commit();
                committed = true;
                return result;
            } finally {
                if (!committed) {
                    connection.rollback();
                }
            }
        }
    }

    @Override
    public void close() {
        pool.close();
    }

    private static AgroalDataSource pool(String url, Class<?> driver, String user, String password)
            throws SQLException {
        return AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                .connectionPoolConfiguration(pool -> pool.maxSize(CONNECTIONS)
                        .minSize(1)
                        .acquisitionTimeout(Duration.ofSeconds(10))
                        .validateOnBorrow(true)
                        .connectionValidator(AgroalConnectionPoolConfiguration.ConnectionValidator.defaultValidator())
                        .connectionFactoryConfiguration(factory -> factory.jdbcUrl(url)
                                .connectionProviderClass(driver)
                                .autoCommit(false)
                                .principal(new NamePrincipal(user))
                                .credential(new SimplePassword(password)))));
    }
}
