package io.crosspatch.control.board;

import io.crosspatch.control.news.Bulletin;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A system, and the groups that the gateway is attached to on it.
 *
 * @param since when it last went up or down
 */
public record SystemView(
        String name, String kind, Set<String> agencies, boolean up, String detail, Instant since, List<Group> groups)
        implements Bulletin.Subject {
    public record Group(String address, String patch, boolean up, String detail) {}

    /** Without the groups that are in patches which the caller may not see. */
    public SystemView withOnly(Predicate<String> patches) {
        return new SystemView(
                name,
                kind,
                agencies,
                up,
                detail,
                since,
                groups.stream().filter(group -> patches.test(group.patch())).toList());
    }
}
