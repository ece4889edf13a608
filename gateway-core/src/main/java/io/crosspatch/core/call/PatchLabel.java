package io.crosspatch.core.call;

import io.crosspatch.core.identity.Owners;

/** What whoever reads a patch's notices must know of it, even once it has gone. Its name is unique while it lives. */
public record PatchLabel(String name, Kind kind, Owners owners, Protection protection) {
    public enum Kind {
        PATCH,
        REGROUP,
        PRIVATE_CALL
    }

    public PatchLabel ownedBy(Owners changed) {
        return new PatchLabel(name, kind, changed, protection);
    }
}
