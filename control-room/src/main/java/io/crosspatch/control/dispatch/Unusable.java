package io.crosspatch.control.dispatch;

import io.crosspatch.core.config.Section;

/** A file that a webhook or route needs cannot be used. Neither text holds a secret. */
final class Unusable extends Exception {
    private static final long serialVersionUID = 1L;

    private final String why;
    private final String fix;

    Unusable(String why, String fix) {
        super(why + "; " + fix);
        this.why = why;
        this.fix = fix;
    }

    String words() {
        return why + "; " + fix;
    }

    void noteAt(Section section, String key) {
        section.reject(key, why, fix);
    }
}
