package io.crosspatch.control.store;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.h2.mvstore.MVStoreException;

/** What a database's error means for the work that met it. */
enum Failure {
    /** It breaks a constraint. */
    CONFLICT,
    /** A value does not fit its column. */
    BAD_VALUE,
    /** The statement itself is at fault. */
    BAD_STATEMENT,
    /** Another transaction is in its way. */
    BUSY,
    TIMED_OUT,
    FULL,
    AWAY;

    private static final int DEEPEST_CAUSE = 10;

    /** SQLSTATE classes: connection, read-only, login, no such database, resources, shutdown, system and corruption. */
    private static final Set<String> AWAY_CLASSES = Set.of("08", "25", "28", "3D", "53", "57", "58", "XX");

    /** PostgreSQL's withdrawn privilege, then H2's closed, locked, corrupt, read-only and out of memory. */
    private static final Set<String> AWAY_STATES =
            Set.of("42501", "90007", "90098", "90121", "90020", "90030", "90097", "90108");

    private static final Set<String> BUSY_STATES = Set.of("40001", "40P01", "55P03", "HYT00", "90131");

    static Failure of(SQLException error) {
        String state = error.getSQLState() == null ? "08000" : error.getSQLState();
        if (state.startsWith("23")) {
            return CONFLICT;
        } else if (state.startsWith("22")) {
            return BAD_VALUE;
        } else if (BUSY_STATES.contains(state)) {
            return BUSY;
        } else if (state.equals("57014")) {
            return TIMED_OUT;
        } else if (state.equals("53100") || causes(error).anyMatch(Failure::isLackOfSpace)) {
            return FULL;
        }
        boolean away = AWAY_STATES.contains(state)
                || AWAY_CLASSES.stream().anyMatch(state::startsWith)
                || causes(error).anyMatch(cause -> cause instanceof IOException || cause instanceof MVStoreException);
        return away ? AWAY : BAD_STATEMENT;
    }

    /** One line, without the statement that H2 appends. */
    static String words(Throwable error) {
        if (error instanceof SQLException sql && of(sql) == FULL) {
            return "its disk is full";
        }
        String message = error instanceof SQLException ? String.valueOf(error.getMessage()) : error.toString();
        return message.split("; SQL statement|\\R", 2)[0];
    }

    /** Whether trying again cannot help. */
    boolean isFinal() {
        return this == CONFLICT || this == BAD_VALUE || this == BAD_STATEMENT;
    }

    private static boolean isLackOfSpace(Throwable cause) {
        return cause instanceof IOException
                && String.valueOf(cause.getMessage())
                        .toLowerCase(Locale.ROOT)
                        .matches(".*(no space left|quota exceeded|file too large).*");
    }

    private static Stream<Throwable> causes(Throwable error) {
        return Stream.iterate(error, cause -> cause != null, Throwable::getCause)
                .limit(DEEPEST_CAUSE);
    }
}
