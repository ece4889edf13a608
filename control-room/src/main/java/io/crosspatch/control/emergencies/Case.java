package io.crosspatch.control.emergencies;

import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Notice.Distress.Kind;
import io.crosspatch.core.identity.Talker;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** An emergency that is open, with what the patch has said of it. */
final class Case {
    Emergency view;
    final List<Part> parts;
    /** Its patch, and those that it has spread to. */
    final Set<String> reached = new HashSet<>();
    /** As the patch last named them, which is by the roster's entry if there is one. */
    Talker person;

    Case(Emergency view, List<Part> parts) {
        this.view = view;
        this.parts = new ArrayList<>(parts);
        reached.add(view.patch());
        this.person = Talker.of(parts.stream()
                .map(Part::initiator)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null));
    }

    boolean isOf(Talker talker) {
        return person.isSamePerson(talker)
                || parts.stream().anyMatch(part -> Objects.equals(part.initiator(), talker.identity()));
    }

    /** Some radios raise an emergency first, and are named only when they talk. An alert is somebody else's. */
    boolean isNamedBy(Notice.Distress notice) {
        return person.identity() == null
                && Part.of(notice).isDeclaredState()
                && parts.stream()
                        .anyMatch(part -> part.isDeclaredState() && part.leg().equals(notice.leg()));
    }

    /** A copy comes by a tie, whose address is the patch at its other end. */
    boolean isCopiedBy(Notice.Distress copy) {
        return isOf(copy.initiator()) && reached.contains(copy.leg().address());
    }

    /** The patch may know the person both by name and as somebody unknown. */
    List<Talker> initiators() {
        boolean alsoUnnamed = person.identity() != null && parts.stream().anyMatch(part -> part.initiator() == null);
        return alsoUnnamed ? List.of(person, Talker.UNKNOWN) : List.of(person);
    }

    /** Gives whether there was such a part. */
    boolean remove(Notice.Distress notice) {
        boolean named = notice.initiator().identity() != null;
        return parts.removeIf(part -> part.kind() == notice.kind() && (part.initiator() != null) == named);
    }

    /** An alert is shown as such while the emergency beside it is only implied. */
    Kind kind() {
        if (parts.stream().anyMatch(part -> part.kind() == Kind.EMERGENCY && !part.implied())) {
            return Kind.EMERGENCY;
        }
        return parts.stream().allMatch(part -> part.kind() == Kind.IMMINENT_PERIL) ? Kind.IMMINENT_PERIL : Kind.ALERT;
    }
}
