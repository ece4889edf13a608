package io.crosspatch.control.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;

class MigrationsTest {
    /** Flyway's checksums. A store that was made with another is refused, so a line is only ever added. */
    private static final String RELEASED = """
            V1__audit.sql -1727466131
            V2__accounts.sql -1791736125
            V3__roster.sql 1135035462
            V4__patches.sql -1834904849
            V5__emergencies.sql 2114978946
            V6__records.sql 390693967
            V7__webhooks.sql -614728339
            V8__last_batch.sql -975146419
            """;

    @Test
    void noMigrationHasChangedSinceItWasReleased() {
        JdbcDataSource empty = new JdbcDataSource();
        empty.setURL("jdbc:h2:mem:");

        assertThat(Stream.of(Migrations.configure(empty).load().info().all())
                        .map(migration -> Path.of(migration.getScript()).getFileName() + " " + migration.getChecksum()))
                .as("change the tables with a new migration, and add its line to RELEASED")
                .containsExactlyElementsOf(RELEASED.lines().toList());
    }

    @Test
    void everyMigrationIsListed() {
        assertThat(Path.of("src/main/resources", Migrations.FOLDER).toFile().list())
                .containsExactlyInAnyOrderElementsOf(Migrations.FILES);
    }
}
