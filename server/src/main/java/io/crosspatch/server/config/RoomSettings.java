package io.crosspatch.server.config;

import io.crosspatch.control.access.AccessSettings;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.dispatch.DispatchSettings;
import io.crosspatch.control.records.RecordSettings;
import io.crosspatch.control.store.StoreSettings;
import io.crosspatch.core.config.Section;
import java.nio.file.Path;

/**
 * The control room's part of a configuration.
 *
 * @param data the folder for the embedded store and the command line's token
 */
public record RoomSettings(
        Path data,
        StoreSettings store,
        Agencies agencies,
        AccessSettings access,
        RecordSettings records,
        DispatchSettings dispatch) {

    /** By default {@code north.yaml} keeps its data beside itself, in {@code north-data}. */
    static RoomSettings read(Section top, Path file, Agencies agencies) {
        String usual = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "") + "-data";
        Path data = Path.of(top.get(top.file("data", usual)));
        return new RoomSettings(
                data,
                StoreSettings.read(top, data),
                agencies,
                AccessSettings.read(top, agencies),
                RecordSettings.read(top),
                DispatchSettings.read(top, agencies));
    }
}
