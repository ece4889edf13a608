package io.crosspatch.control.emergencies;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import org.jspecify.annotations.Nullable;

/**
 * One of the states that make up an {@link Emergency}: a person commonly has both an alert and an emergency call. It is
 * stored as JSON, so its components keep their names.
 */
public record Part(Notice.Distress.Kind kind, @Nullable Identity initiator, LegId leg, boolean implied) {
    static Part of(Notice.Distress notice) {
        return new Part(
                notice.kind(),
                notice.initiator().identity(),
                notice.leg(),
                notice.basis() == Notice.Distress.Basis.IMPLIED);
    }

    boolean isDeclaredState() {
        return kind != Notice.Distress.Kind.ALERT && !implied;
    }

    /** What makes a patch stand as it did. */
    Event restoration(@Nullable Location location) {
        return new Event.DistressRestored(leg, Claim.heard(initiator, Urgency.EMERGENCY), kind, location, implied);
    }
}
