package io.crosspatch.control.records;

import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Talker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the gateway has last been told that each talker is. */
final class Whereabouts {
    private static final long FIX_LIFE_MS = 300_000;
    private static final int MOST_FIXES = 20_000;

    private record Fix(Location location, long epochMs) {}

    private record Alert(String patch, Talker talker, Fix fix) {}

    private final List<Alert> alerts = new ArrayList<>();

    /** The oldest comes first. */
    private final Map<Identity, Fix> fixes = new LinkedHashMap<>();

    void take(Notice.Located located, long epochMs) {
        fixes.remove(located.user());
        fixes.put(located.user(), new Fix(located.location(), epochMs));
        if (fixes.size() > MOST_FIXES) {
            fixes.remove(fixes.keySet().iterator().next());
        }
    }

    void take(String patch, Notice.Distress distress, long epochMs) {
        if (distress.kind() == Notice.Distress.Kind.ALERT
                && distress.initiator().identity() != null) {
            alerts.removeIf(alert -> alert.patch.equals(patch) && alert.talker.isSamePerson(distress.initiator()));
            if (distress.ending() == null && distress.location() != null) {
                alerts.add(new Alert(patch, distress.initiator(), new Fix(distress.location(), epochMs)));
            }
        }
    }

    /** The later of the talker's standing alert on that patch and a report of the last five minutes. */
    @Nullable
    Location of(Talker talker, String patch, long epochMs) {
        Fix best = fixes.get(talker.identity());
        if (best != null && epochMs - best.epochMs > FIX_LIFE_MS) {
            best = null;
        }
        for (Alert alert : alerts) {
            if (alert.patch.equals(patch)
                    && alert.talker.isSamePerson(talker)
                    && (best == null || alert.fix.epochMs >= best.epochMs)) {
                best = alert.fix;
            }
        }
        return best == null ? null : best.location;
    }
}
