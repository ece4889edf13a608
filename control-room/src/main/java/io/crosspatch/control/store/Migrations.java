package io.crosspatch.control.store;

import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.api.resource.LoadableResource;
import org.flywaydb.core.internal.resource.classpath.ClassPathResource;
import org.jspecify.annotations.Nullable;

/** The store's tables, the same on both databases. They are listed, since a packaged class path cannot be searched. */
final class Migrations implements ResourceProvider {
    static final String FOLDER = "io/crosspatch/control/store/";
    static final List<String> FILES = List.of(
            "V1__audit.sql",
            "V2__accounts.sql",
            "V3__roster.sql",
            "V4__patches.sql",
            "V5__emergencies.sql",
            "V6__records.sql",
            "V7__webhooks.sql",
            "V8__last_batch.sql");

    private Migrations() {}

    static void apply(DataSource database) throws SQLException {
        try {
            configure(database).load().migrate();
        } catch (FlywayException e) {
            throw failure(e);
        }
    }

    /** Throws if the tables are not those of this version or an earlier one. */
    static boolean areDue(DataSource database) throws SQLException {
        try {
            return areDue(configure(database).load());
        } catch (FlywayException e) {
            throw failure(e);
        }
    }

    private static boolean areDue(Flyway flyway) throws SQLException {
        MigrationInfoService info = flyway.info();
        for (MigrationInfo applied : info.applied()) {
            if (applied.getState() == MigrationState.FUTURE_SUCCESS) {
                throw new SQLException(
                        "it was last used by a newer version of Crosspatch, and is left untouched; run that version, or restore a backup from before it");
            } else if (!applied.isChecksumMatching()) {
                throw new SQLException("its tables were made by a build whose " + applied.getScript()
                        + " differs, and are left untouched; run that build, or start with an empty store");
            }
        }
        return info.pending().length > 0;
    }

    /** The database's own error says more than Flyway's report of it. */
    private static SQLException failure(FlywayException error) {
        Throwable cause = error.getCause() instanceof SQLException sql ? sql : error;
        return new SQLException("its tables cannot be brought up to date: " + Failure.words(cause), error);
    }

    static FluentConfiguration configure(DataSource database) {
        return Flyway.configure(Migrations.class.getClassLoader())
                .dataSource(database)
                .resourceProvider(new Migrations())
                .javaMigrationClassProvider(List::of);
    }

    @Override
    public @Nullable LoadableResource getResource(String name) {
        return FILES.contains(name) ? load(name) : null;
    }

    @Override
    public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
        return FILES.stream()
                .filter(name -> name.startsWith(prefix) && !prefix.isEmpty())
                .map(Migrations::load)
                .toList();
    }

    private static LoadableResource load(String name) {
        return new ClassPathResource(null, FOLDER + name, Migrations.class.getClassLoader(), StandardCharsets.UTF_8);
    }
}
