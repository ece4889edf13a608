package io.crosspatch.control.records;

import io.crosspatch.control.Who;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Talker;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What has been said so far of one over on one patch. */
final class Draft {
    /** The kind of system that a tie's legs are on. */
    static final String TIE = "tie";

    final long id;
    PatchLabel patch;
    Claim claim = Claim.heard(null, Urgency.NORMAL);

    @Nullable
    Long call;

    @Nullable
    Location location;

    Notice.@Nullable OverMeasured measured;
    AudioForm form = AudioForm.NONE;
    boolean keepsAudio;
    int pieces;

    private final OverId over;
    private @Nullable Draft original;
    private Notice.@Nullable OverRecord last;

    /** Until it is known to have come in the clear, it is treated as if it had not. */
    private boolean cameClear;

    private boolean begun;
    private boolean hadFloor;
    private boolean lost;
    private long talkingSinceMs;
    private StoredOver.@Nullable Span losing = StoredOver.Span.ALWAYS;

    Draft(long id, PatchLabel patch, OverId over) {
        this.id = id;
        this.patch = patch;
        this.over = over;
    }

    void copies(@Nullable Draft other) {
        original = other;
    }

    void began(Notice.OverBegan notice) {
        begun = true;
        claim = notice.claim();
        cameClear = notice.protection() == Protection.CLEAR && (!isCopy() || (original != null && original.cameClear));
    }

    void won(Talker talker, long epochMs) {
        talking(talker, epochMs);
        losing = lost && losing != null ? new StoredOver.Span(losing.fromMs(), epochMs) : null;
        hadFloor = true;
    }

    void lost(Talker talker, long epochMs) {
        talking(talker, epochMs);
        losing = new StoredOver.Span(losing == null ? epochMs : losing.fromMs(), Long.MAX_VALUE);
        lost = true;
    }

    /** What a leg has heard from its first word is no longer losing audio. */
    void finished(Notice.OverRecord record) {
        last = measured != null && measured.legs().isEmpty() ? withoutVoice(record) : record;
        claim = record.claim();
        if (record.receptions().stream().anyMatch(reception -> reception.heard() == Notice.Heard.ALL)) {
            losing = null;
        }
    }

    boolean hasBegun() {
        return begun;
    }

    boolean hasTalked() {
        return hadFloor || lost;
    }

    boolean isFinished() {
        return last != null;
    }

    boolean isProtected() {
        return !cameClear || patch.protection() != Protection.CLEAR;
    }

    /** Whether whoever can see this record can also see one that says as much. */
    boolean isNoNews() {
        return original != null
                && repeats() != null
                && (original.patch.owners().isCommon()
                        || original.patch.owners().equals(patch.owners()));
    }

    StoredOver stored(long epochMs) {
        Draft root = root();
        List<RecordedOver.Leg> legs = last == null
                ? List.of()
                : last.receptions().stream().map(this::leg).toList();
        Notice.Access access = last == null ? null : last.access();
        RecordedOver record = new RecordedOver(
                id,
                call,
                Ids.timeOf(id),
                patch.name(),
                patch.kind(),
                isCopy() ? over.leg().address() : null,
                patch.owners().agencies(),
                Who.of(claim.talker()),
                root.over.leg().system().name(),
                root.over.leg().address(),
                claim.urgency(),
                claim.level(),
                outcome(),
                last == null ? "" : last.ending(),
                last != null ? last.talkedMs() : hasTalked() ? Math.max(0, epochMs - talkingSinceMs) : 0,
                location == null ? root.location : location,
                legs,
                access == null ? null : access.ms(),
                access != null && access.withSetUp(),
                worst(legs, RecordedOver.Leg::addedDelayMs),
                worst(legs, RecordedOver.Leg::lostMs),
                measured == null ? null : measured.damagedMs(),
                form.shown,
                form.isPlayable(),
                form.note.isEmpty() ? null : form.note);
        return new StoredOver(record, repeats(), Instant.ofEpochMilli(epochMs), losing, form);
    }

    private void talking(Talker talker, long epochMs) {
        claim = claim.withTalker(talker);
        talkingSinceMs = hasTalked() ? talkingSinceMs : epochMs;
    }

    private boolean isCopy() {
        return over.leg().system().kind().equals(TIE);
    }

    private Draft root() {
        return original == null ? this : original.root();
    }

    private Outcome outcome() {
        if (last == null) {
            return Outcome.RUNNING;
        } else if (!last.hadFloor()) {
            return lost ? Outcome.LOSING : Outcome.DENIED;
        } else if (isOnEveryLeg(last, Notice.Heard.NONE)) {
            return Outcome.UNHEARD;
        }
        return isOnEveryLeg(last, Notice.Heard.ALL) ? Outcome.HEARD : Outcome.PARTLY_HEARD;
    }

    /** A copy that a leg missed, or that alone has audio, is news. One that a one-way tie turned away is not. */
    private @Nullable Long repeats() {
        if (original == null || last == null || (form.isStored() && !original.keepsAudio)) {
            return null;
        }
        boolean asExpected = last.hadFloor()
                ? isOnEveryLeg(last, Notice.Heard.ALL)
                : original.lost || last.ending().equals(Cause.RECEIVE_ONLY.words());
        return asExpected ? original.id : null;
    }

    private RecordedOver.Leg leg(Notice.Reception reception) {
        LegId leg = reception.leg();
        Notice.Passage passage = measured == null || leg.system().kind().equals(TIE)
                ? null
                : measured.legs().get(leg);
        return new RecordedOver.Leg(
                leg.system().name(),
                leg.address(),
                reception.heard(),
                reception.reason().isEmpty() ? null : reception.reason(),
                passage == null ? null : passage.meanDelayMs(),
                passage == null ? null : passage.mostDelayMs(),
                passage == null ? null : passage.lostMs());
    }

    /** A talker who lost the floor was held or cut on purpose, which says nothing of the voice path. */
    private @Nullable Long worst(List<RecordedOver.Leg> legs, Function<RecordedOver.Leg, @Nullable Long> figure) {
        return lost
                ? null
                : legs.stream()
                        .map(figure)
                        .filter(Objects::nonNull)
                        .max(Long::compare)
                        .orElse(null);
    }

    /** The patch knows only who was given the talker. With a wrong key, for one, no voice follows. */
    private static Notice.OverRecord withoutVoice(Notice.OverRecord record) {
        List<Notice.Reception> receptions = record.receptions().stream()
                .map(reception -> reception.heard() == Notice.Heard.NONE
                        ? reception
                        : new Notice.Reception(reception.leg(), Notice.Heard.NONE, "there was no voice to send"))
                .toList();
        return new Notice.OverRecord(
                record.over(),
                record.claim(),
                record.hadFloor(),
                record.talkedMs(),
                record.ending(),
                receptions,
                record.access());
    }

    private static boolean isOnEveryLeg(Notice.OverRecord record, Notice.Heard heard) {
        return record.receptions().stream().allMatch(reception -> reception.heard() == heard);
    }
}
