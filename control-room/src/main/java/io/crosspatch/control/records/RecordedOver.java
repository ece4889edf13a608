package io.crosspatch.control.records;

import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Urgency;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One over on one patch. docs/records.md defines each figure.
 *
 * @param call null if it was refused while there was no call
 * @param via the patch that passed it on to this one, if another did
 * @param system with {@code address}, the leg on which it was spoken, whichever patch that is in
 */
public record RecordedOver(
        long id,
        @Nullable Long call,
        Instant time,
        String patch,
        PatchLabel.Kind patchKind,
        @Nullable String via,
        Set<String> agencies,
        Who who,
        String system,
        String address,
        Urgency urgency,
        int priority,
        Outcome outcome,
        String ending,
        long durationMs,
        @Nullable Location location,
        List<Leg> legs,
        @Nullable Long accessMs,
        boolean withSetUp,
        @Nullable Long addedDelayMs,
        @Nullable Long lostMs,
        @Nullable Long damagedMs,
        Audio audio,
        boolean playable,
        @Nullable String audioNote)
        implements Bulletin.Subject {
    public enum Audio {
        NONE,
        CLEAR,
        ENCRYPTED
    }

    /** The figures are null for a leg that was given no voice, and for a tie. */
    public record Leg(
            String system,
            String address,
            Notice.Heard heard,
            @Nullable String reason,
            @Nullable Long addedDelayMs,
            @Nullable Long mostDelayMs,
            @Nullable Long lostMs) {}
}
