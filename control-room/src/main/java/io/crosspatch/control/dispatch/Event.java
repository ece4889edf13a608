package io.crosspatch.control.dispatch;

import io.crosspatch.control.Json;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.core.identity.Owners;
import java.time.Instant;

/**
 * A bulletin as it leaves the gateway.
 *
 * @param id the same at every attempt and for every receiver
 * @param type its topic's label
 */
record Event(String id, String type, Instant time, Owners owners, String json) {
    /** The body, in the form that Standard Webhooks advises. */
    record Payload(String id, String type, Instant timestamp, Bulletin.Subject data) {}

    /** Events of one kind never wait for those of another. */
    enum Kind {
        EMERGENCY,
        ALARM,
        CALL
    }

    static Event of(String id, String type, Instant time, Owners owners, Bulletin.Subject data) {
        return new Event(id, type, time, owners, Json.write(new Payload(id, type, time, data)));
    }

    Kind kind() {
        return type.startsWith("emergency.") ? Kind.EMERGENCY : type.startsWith("alarm.") ? Kind.ALARM : Kind.CALL;
    }

    /** Whether a viewer of one of these agencies could see it. */
    boolean isFor(Owners audience, Agencies agencies) {
        return audience.isCommon()
                || audience.agencies().stream()
                        .anyMatch(agency -> agencies.caller(agency, Role.VIEWER, agency, false)
                                .sees(owners));
    }
}
