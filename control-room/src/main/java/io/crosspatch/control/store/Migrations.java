package io.crosspatch.control.store;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.flywaydb.core.internal.resource.classpath.ClassPathResource;
import org.jspecify.annotations.Nullable;

/** The store's tables, the same on both databases. They are listed, since a packaged class path cannot be searched. */
final class Migrations implements ResourceProvider {
    private static final String FOLDER = "io/crosspatch/control/store/";
    private static final List<String> FILES = List.of(
            "V1__audit.sql",
            "V2__accounts.sql",
            "V3__roster.sql",
            "V4__patches.sql",
            "V5__emergencies.sql",
            "V6__records.sql",
            "V7__webhooks.sql");

    private Migrations() {}

    static void apply(DataSource database) {
        Flyway.configure(Migrations.class.getClassLoader())
                .dataSource(database)
                .resourceProvider(new Migrations())
                .javaMigrationClassProvider(List::of)
                .load()
                .migrate();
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
