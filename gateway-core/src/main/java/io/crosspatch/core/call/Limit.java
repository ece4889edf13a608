package io.crosspatch.core.call;

/** What the gateway can run out of. */
public enum Limit {
    CALLS("capacity"),
    TRANSCODING("transcoding-capacity");

    private final String setting;

    Limit(String setting) {
        this.setting = setting;
    }

    /** Its key in the configuration. */
    public String setting() {
        return setting;
    }
}
