package io.crosspatch.control.emergencies;

import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.identity.Owners;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One person's call for help on one patch. It is open until it has both ended and been acknowledged.
 *
 * @param system where it was raised, with {@code address}
 * @param location the latest that the person's radio has reported
 */
public record Emergency(
        long id,
        Notice.Distress.Kind kind,
        Who who,
        String system,
        String address,
        String patch,
        Set<String> agencies,
        @Nullable Location location,
        Instant raised,
        @Nullable Instant acknowledged,
        @Nullable String acknowledgedBy,
        @Nullable Instant ended,
        @Nullable String ending)
        implements Bulletin.Subject {
    public Owners owners() {
        return new Owners(agencies);
    }

    Emergency describedAs(Notice.Distress.Kind newKind, Who named, Owners owners, @Nullable Location place) {
        return new Emergency(
                id,
                newKind,
                named,
                system,
                address,
                patch,
                owners.agencies(),
                place,
                raised,
                acknowledged,
                acknowledgedBy,
                ended,
                ending);
    }

    Emergency acknowledgedAt(@Nullable Instant time, @Nullable String by) {
        return new Emergency(
                id, kind, who, system, address, patch, agencies, location, raised, time, by, ended, ending);
    }

    Emergency endedAt(Instant time, String reason) {
        return new Emergency(
                id,
                kind,
                who,
                system,
                address,
                patch,
                agencies,
                location,
                raised,
                acknowledged,
                acknowledgedBy,
                time,
                reason);
    }
}
