package io.crosspatch.control.patches;

import io.crosspatch.core.identity.Owners;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A patch that is to be made in service. It comes from a request, so any part may be missing.
 *
 * @param agencies whose it is; the owners of its systems are never left out
 * @param encryption as in the file
 */
public record PatchOrder(
        @Nullable String name,
        @Nullable List<String> agencies,
        @Nullable List<@Nullable Leg> legs,
        @Nullable String encryption) {

    /** Each part is as in the file, where {@code listensOnly} is {@code receive-only}. */
    public record Leg(
            @Nullable String system,
            @Nullable String group,
            boolean listensOnly,
            @Nullable String home) {
        @Override
        public String toString() {
            return system
                    + (group == null || group.isBlank() ? "" : "/" + group)
                    + (listensOnly ? " (listens only)" : "");
        }
    }

    public List<Leg> legsGiven() {
        return Orders.items(legs, "legs");
    }

    /** With its name as it was accepted, and the agencies that it was made for. */
    public PatchOrder accepted(String acceptedName, Owners owners) {
        return new PatchOrder(acceptedName, List.copyOf(owners.agencies()), legs, encryption);
    }

    public Owners owners() {
        return Orders.owners(agencies);
    }
}
