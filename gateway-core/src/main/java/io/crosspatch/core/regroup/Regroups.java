package io.crosspatch.core.regroup;

import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.identity.Owners;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The operator's way to regroup. Safe on any thread, and never blocks. */
public interface Regroups {
    /**
     * A regroup that is in service.
     *
     * @param patch its own
     * @param tied the patches that are in it, whether it named them or their groups
     * @param askedBy who asked for it by signalling; null if the operator did
     */
    record Summary(
            RegroupRequest request,
            PatchLabel patch,
            List<String> tied,
            @Nullable String askedBy) {}

    /** Told, in order, of what peers and users do by signalling. It must not block. */
    interface Watcher {
        void made(Summary regroup, String by);

        /** Also for a name that no regroup in service has, since one of that name may be stored. */
        void tornDown(String name, String by);
    }

    /** Done means that every part is joined to the regroup. */
    default void create(RegroupRequest request, Outcome outcome) {
        create(request, owners -> true, outcome);
    }

    /** It is refused unless {@code mayUse} accepts the owners of every patch, system and user that it turns out to take. */
    void create(RegroupRequest request, Predicate<Owners> mayUse, Outcome outcome);

    /** Done means that every patch is as it was before. */
    void remove(String name, Outcome outcome);

    /** In the order of their names. */
    List<Summary> summaries();

    default List<RegroupRequest> list() {
        return summaries().stream().map(Summary::request).toList();
    }

    /** The one watcher, which is first told of those that stand already. */
    void watch(Watcher watcher);

    /** Told once, on any thread, how a request ended. */
    @FunctionalInterface
    interface Outcome {
        /** The refusal is null if it was done. */
        void settled(@Nullable RegroupException refusal);
    }
}
