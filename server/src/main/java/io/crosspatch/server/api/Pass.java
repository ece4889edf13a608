package io.crosspatch.server.api;

import io.crosspatch.control.agency.Caller;
import java.util.Optional;

/** What a request showed to get in. */
@FunctionalInterface
public interface Pass {
    /** Empty once it has expired or been withdrawn, so a stream asks again as it goes. It never blocks. */
    Optional<Caller> caller();
}
