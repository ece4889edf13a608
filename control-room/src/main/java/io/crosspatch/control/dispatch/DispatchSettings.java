package io.crosspatch.control.dispatch;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;

/** The webhooks, and the agency's own routes. */
public record DispatchSettings() {
    public static DispatchSettings read(Section top, Agencies agencies) {
        return new DispatchSettings();
    }
}
