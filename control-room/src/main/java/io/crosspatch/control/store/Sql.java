package io.crosspatch.control.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One transaction's statements. Times are milliseconds since 1970, which every database keeps alike. */
public final class Sql {
    private static final int BATCH_ROWS = 1_000;

    @FunctionalInterface
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    @FunctionalInterface
    public interface Visitor {
        void visit(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private boolean changed;

    Sql(Connection connection) {
        this.connection = connection;
    }

    /** Gives the number of rows changed. */
    public int update(String statement, @Nullable Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            int rows = bind(prepared, values).executeUpdate();
            changed |= rows > 0;
            return rows;
        }
    }

    public <T> void batch(String statement, Iterable<T> items, Function<T, @Nullable Object[]> values)
            throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            changed = true;
            int waiting = 0;
            for (T item : items) {
                bind(prepared, values.apply(item)).addBatch();
                if (++waiting % BATCH_ROWS == 0) {
                    prepared.executeBatch();
                }
            }
            prepared.executeBatch();
        }
    }

    public <T> List<T> list(String query, Row<T> reader, @Nullable Object... values) throws SQLException {
        List<T> rows = new ArrayList<>();
        each(query, row -> rows.add(reader.read(row)), values);
        return rows;
    }

    public <T> Optional<T> first(String query, Row<T> reader, @Nullable Object... values) throws SQLException {
        return list(query, reader, values).stream().findFirst();
    }

    public void each(String query, Visitor visitor, @Nullable Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(query)) {
            prepared.setFetchSize(BATCH_ROWS);
            try (ResultSet rows = bind(prepared, values).executeQuery()) {
                while (rows.next()) {
                    visitor.visit(rows);
                }
            }
        }
    }

    boolean hasChanged() {
        return changed;
    }

    private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value instanceof String text) {
                // PostgreSQL refuses this one character, and a peer's text must not cost the whole row.
                value = text.replace('\0', '\uFFFD');
            }
            statement.setObject(i + 1, value instanceof Instant time ? (Object) time.toEpochMilli() : value);
        }
        return statement;
    }
}
