package io.crosspatch.control.access;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;

/** How people and programs log in. */
public record AccessSettings() {
    public static AccessSettings read(Section top, Agencies agencies) {
        return new AccessSettings();
    }
}
