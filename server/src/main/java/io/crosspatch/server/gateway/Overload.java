package io.crosspatch.server.gateway;

import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;

/** Makes a fault of each call that finds no room, and so an alarm and a warning. */
final class Overload {
    private Overload() {}

    /** The detail names no call, so that the log can give any number of them one line and a count. */
    static void report(Logged logged, Faults faults) {
        if (logged.notice() instanceof Notice.NoCapacity lack) {
            faults.report(Fault.NO_CAPACITY, "'" + lack.limit().setting() + "' is used up");
        }
    }
}
