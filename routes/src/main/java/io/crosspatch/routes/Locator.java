package io.crosspatch.routes;

import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds the system on which a user or group really is, from the name that another system has for it. */
final class Locator {
    record Place(SystemId system, Identity identity, Talker talker) {}

    private final Directory directory;
    private volatile Map<SystemId, SystemPlan<?, ?>> plans = Map.of();

    Locator(Directory directory) {
        this.directory = directory;
    }

    void setSystems(Collection<? extends LiveSystem<?, ?>> systems) {
        Map<SystemId, SystemPlan<?, ?>> changed = new LinkedHashMap<>();
        systems.forEach(system -> changed.put(system.id(), system.plan()));
        plans = changed;
    }

    Talker resolve(SystemId system, Identity heard) {
        return directory.resolve(system, heard);
    }

    Optional<Identity> nameOn(SystemId system, Talker talker, long nowMs) {
        return directory.nameOn(system, talker, nowMs);
    }

    /** The user whom one system names, on any other. Another technology comes first, and then the user's own home. */
    Optional<Place> elsewhere(SystemId asking, Identity heard) {
        Talker talker = directory.resolve(asking, heard);
        User user = talker.user();
        if (user != null) {
            return user.identities().entrySet().stream()
                    .map(listed -> new Place(listed.getKey(), listed.getValue(), talker))
                    .filter(place -> !place.system().equals(asking))
                    .min(Comparator.<Place, Boolean>comparing(
                                    place -> place.system().kind().equals(asking.kind()))
                            .thenComparing(place -> !isHome(place.system(), place.identity())));
        }
        Identity own = Objects.requireNonNull(talker.identity());
        return homeOf(own).filter(home -> !home.equals(asking)).map(home -> new Place(home, own, talker));
    }

    /** The user on the system named, unless the name there stands in for a user of another. */
    Optional<Place> wherever(SystemId system, Identity heard) {
        Talker talker = directory.resolve(system, heard);
        boolean standIn = !heard.equals(talker.identity());
        Optional<Place> here = Optional.of(new Place(system, heard, talker)).filter(place -> !standIn);
        return isHome(system, heard) && !standIn
                ? here
                : elsewhere(system, heard).or(() -> here);
    }

    /** The system that an address shows to be its home, or else the only one of its technology. */
    Optional<SystemId> homeOf(Identity identity) {
        List<SystemId> ofKind = plans.keySet().stream()
                .filter(system -> system.kind().equals(identity.kind()))
                .toList();
        return ofKind.stream()
                .filter(system -> isHome(system, identity))
                .findFirst()
                .or(() -> ofKind.stream().filter(only -> ofKind.size() == 1).findFirst());
    }

    private boolean isHome(SystemId system, Identity identity) {
        SystemPlan<?, ?> plan = plans.get(system);
        return plan != null && plan.isHomeOf(identity.address());
    }
}
