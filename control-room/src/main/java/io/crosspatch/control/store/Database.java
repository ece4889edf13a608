package io.crosspatch.control.store;

import io.agroal.api.AgroalDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Connections to a database whose tables are up to date. The writer has its own, which no request can take. */
final class Database implements AutoCloseable {
    private static final int REQUEST_CONNECTIONS = 8;

    /** The database failed as it committed, so the transaction may or may not have been kept. */
    static final class InDoubt extends SQLException {
        private static final long serialVersionUID = 1L;

        InDoubt(SQLException cause) {
            super(cause.getMessage(), cause.getSQLState(), cause);
        }
    }

    private final Backend backend;
    private final AgroalDataSource requests;
    private final AgroalDataSource writer;

    Database(Backend backend) throws SQLException {
        backend.prepare();
        this.backend = backend;
        this.requests = backend.pool(REQUEST_CONNECTIONS);
        this.writer = backend.pool(1);
    }

    <T extends @Nullable Object> T forRequest(Store.Work<T> work) throws SQLException {
        return transact(requests, work);
    }

    <T extends @Nullable Object> T forWriter(Store.Work<T> work) throws SQLException {
        return transact(writer, work);
    }

    @Override
    public void close() {
        requests.close();
        writer.close();
    }

    private <T extends @Nullable Object> T transact(AgroalDataSource pool, Store.Work<T> work) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            Sql sql = new Sql(connection);
            T result;
            try {
                result = work.run(sql);
            } catch (SQLException | RuntimeException | Error e) {
                rollBack(connection, e);
                throw e;
            }
            commit(connection, sql.hasChanged());
            return result;
        }
    }

    private void commit(Connection connection, boolean changed) throws SQLException {
        try {
            connection.commit();
            if (changed) {
                backend.sync(connection);
            }
        } catch (SQLException e) {
            throw changed ? new InDoubt(e) : e;
        }
    }

    private static void rollBack(Connection connection, Throwable cause) {
        try {
            connection.rollback();
        } catch (SQLException e) {
            cause.addSuppressed(e);
        }
    }
}
