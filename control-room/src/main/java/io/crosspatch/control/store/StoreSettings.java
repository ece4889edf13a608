package io.crosspatch.control.store;

import io.crosspatch.core.config.Section;
import io.crosspatch.transport.security.Password;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Which database holds what changes in service. */
public sealed interface StoreSettings {
    /** H2, in a file in the data folder. */
    record Embedded(Path folder) implements StoreSettings {}

    /** The URL is the driver's own, and so can ask for TLS. */
    record Postgresql(String url, String username, @Nullable Password password) implements StoreSettings {}

    static StoreSettings read(Section top, Path dataFolder) {
        return new Embedded(dataFolder);
    }
}
