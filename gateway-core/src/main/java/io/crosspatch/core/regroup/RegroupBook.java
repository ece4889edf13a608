package io.crosspatch.core.regroup;

import io.crosspatch.core.call.Protection;
import io.crosspatch.core.identity.Identity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Which patch each group is in, and which regroup has each patch and user. A patch is in one regroup at most, a
 * regroup is in none, and an announcement patch is in none: so the ties form trees, and no over can come round again.
 */
public final class RegroupBook {
    /** A peer may name groups and users of its own without end. */
    private static final int MOST_REGROUPS = 1_000;

    /** A group, in its technology's canonical spelling. */
    public record GroupKey(String kind, String address) {}

    /** A patch of groups, from the file or made in service. */
    public record StandingPatch(String name, Protection protection, boolean announces, Set<GroupKey> groups) {}

    /** What one regroup takes: whole patches, groups that are in none, and users. */
    public record Parts(Set<String> patches, Set<GroupKey> groups, Set<Identity> users) {}

    private final Map<GroupKey, StandingPatch> patchOfGroup = new HashMap<>();
    private final Map<String, StandingPatch> patches = new HashMap<>();
    private final Map<String, Parts> regroups = new HashMap<>();

    public RegroupBook(List<StandingPatch> standing) {
        setStanding(standing);
    }

    /** No regroup may have a patch that this takes away, or a lone group that it puts in one. */
    public synchronized void setStanding(List<StandingPatch> standing) {
        patches.clear();
        patchOfGroup.clear();
        for (StandingPatch patch : standing) {
            patches.put(patch.name(), patch);
            patch.groups().forEach(group -> patchOfGroup.put(group, patch));
        }
    }

    public synchronized boolean has(String patch) {
        return patches.containsKey(patch);
    }

    public synchronized Optional<StandingPatch> patchOf(GroupKey group) {
        return Optional.ofNullable(patchOfGroup.get(group));
    }

    /** The one protection of all these patches, or {@code usual} if there are none. */
    public synchronized Protection protectionOf(Set<String> names, Protection usual) {
        List<Protection> kinds =
                names.stream().map(name -> patch(name).protection()).distinct().toList();
        if (kinds.size() > 1) {
            throw new RegroupException(
                    RegroupException.Reason.UNSUITABLE,
                    "patches " + String.join(", ", names)
                            + " are not encrypted alike, so one could leak another's voice");
        }
        return kinds.isEmpty() ? usual : kinds.get(0);
    }

    /** Books every part, or throws and books none. */
    public synchronized void book(String name, Parts parts) {
        if (regroups.containsKey(name)) {
            throw new RegroupException(
                    RegroupException.Reason.NAME_IN_USE, "there is already a regroup called " + name);
        }
        if (regroups.size() >= MOST_REGROUPS) {
            throw new RegroupException(
                    RegroupException.Reason.UNSUITABLE,
                    "there are " + MOST_REGROUPS + " regroups, which is the limit; remove one first");
        }
        parts.patches().stream()
                .filter(patch -> patch(patch).announces())
                .findFirst()
                .ifPresent(patch -> {
                    throw new RegroupException(
                            RegroupException.Reason.ALREADY_REGROUPED,
                            "patch " + patch + " announces to other patches, and in a regroup could make a loop");
                });
        regroups.forEach((other, taken) -> {
            requireFree(parts.patches(), taken.patches(), patch -> "patch " + patch, other);
            requireFree(parts.groups(), taken.groups(), group -> "group " + group.address(), other);
            requireFree(parts.users(), taken.users(), user -> "user " + user, other);
        });
        if (parts.patches().size() + parts.groups().size() + parts.users().size() < 2) {
            throw new RegroupException(
                    RegroupException.Reason.UNSUITABLE, "it joins nothing that is not joined already");
        }
        regroups.put(name, parts);
    }

    public synchronized void release(String name) {
        regroups.remove(name);
    }

    private StandingPatch patch(String name) {
        return Objects.requireNonNull(patches.get(name));
    }

    private static <T> void requireFree(Set<T> wanted, Set<T> taken, Function<T, String> describe, String regroup) {
        wanted.stream().filter(taken::contains).findFirst().ifPresent(part -> {
            throw new RegroupException(
                    RegroupException.Reason.ALREADY_REGROUPED,
                    describe.apply(part) + " is already in regroup " + regroup + "; remove that first");
        });
    }
}
