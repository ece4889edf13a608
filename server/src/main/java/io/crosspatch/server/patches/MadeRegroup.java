package io.crosspatch.server.patches;

import io.crosspatch.control.patches.RegroupOrder;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A regroup, as the API gives it.
 *
 * @param patch the name of its own patch; null while it is out of service
 * @param patches those that are in it, whether it named them or their groups
 * @param signalled whether a peer or a user asked for it, and not a dispatcher
 * @param trouble why it is out of service; null while it is in
 */
public record MadeRegroup(
        String name,
        @Nullable String patch,
        Set<String> agencies,
        List<String> patches,
        List<RegroupOrder.Group> groups,
        List<RegroupOrder.User> users,
        String madeBy,
        Instant made,
        boolean signalled,
        boolean inService,
        @Nullable String trouble) {}
