package io.crosspatch.core.call;

import io.crosspatch.core.identity.SystemId;

/** The dispatchers' consoles, which a patch takes for users of one more system. */
public final class Consoles {
    public static final String KIND = "console";
    public static final SystemId SYSTEM = new SystemId("console", KIND);

    private Consoles() {}
}
