package io.crosspatch.server.patches;

import io.crosspatch.control.patches.PatchOrder;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A patch that was made in service, as the API gives it.
 *
 * @param trouble why it is out of service; null while it is in
 */
public record MadePatch(
        String name,
        Set<String> agencies,
        List<PatchOrder.Leg> legs,
        @Nullable String encryption,
        String madeBy,
        Instant made,
        boolean inService,
        @Nullable String trouble) {}
