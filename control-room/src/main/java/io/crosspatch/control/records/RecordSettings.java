package io.crosspatch.control.records;

import io.crosspatch.core.config.Section;

/** What is recorded, and for how long. */
public record RecordSettings() {
    public static RecordSettings read(Section top) {
        return new RecordSettings();
    }
}
