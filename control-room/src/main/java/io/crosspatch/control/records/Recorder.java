package io.crosspatch.control.records;

import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.identity.Talker;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the records out of the patches' notices. It belongs to the notices' thread, and never waits for the store. */
@SuppressWarnings("FutureReturnValueIgnored") // The store raises the alarm for a write that fails.
public final class Recorder {
    static final String KILLED = "the gateway stopped without warning";

    /** Finished overs stay among them for a while, since a copy on another patch can begin late. */
    private static final int MOST_DRAFTS = 10_000;

    private record Key(String patch, OverId over) {}

    private static final class Call {
        final long id;
        final long number;
        Talker caller;
        int overs;

        Call(long id, long number, Talker caller) {
            this.id = id;
            this.number = number;
            this.caller = caller;
        }
    }

    private final Store store;
    private final Bulletins bulletins;
    private final Retention retention;
    private final Predicate<PatchLabel> keepsAudio;
    private final Ids ids = new Ids();
    private final Whereabouts whereabouts = new Whereabouts();
    private final Map<String, Call> calls = new HashMap<>();

    /** The one that has gone longest unmentioned comes first. */
    private final Map<Key, Draft> drafts = new LinkedHashMap<>(16, 0.75f, true);

    private volatile @Nullable Seal seal;

    /** Its first write closes whatever the last run left running, at the time when that was last heard of. */
    public Recorder(Store store, Bulletins bulletins, Retention retention, Predicate<PatchLabel> keepsAudio) {
        this.keepsAudio = keepsAudio;
        this.store = store;
        this.bulletins = bulletins;
        this.retention = retention;
        store.writeBehind("the records that a crash cut short", sql -> {
            sql.update("UPDATE overs SET outcome = 'CUT_SHORT', ending = ? WHERE outcome = 'RUNNING'", KILLED);
            sql.update("""
                    UPDATE calls SET ending = ?,
                    ended_ms = COALESCE((SELECT MAX(finished_ms) FROM overs WHERE call_id = calls.id), id / 1000)
                    WHERE ended_ms IS NULL""", KILLED);
        });
    }

    /** Safe on any thread. With no seal, protected audio is not stored. */
    public void sealWith(@Nullable Seal changed) {
        seal = changed;
    }

    public void take(Logged logged) {
        Notice notice = logged.notice();
        if (notice instanceof Notice.CallBegan began) {
            begin(logged, began);
        } else if (notice instanceof Notice.CallEnded ended) {
            end(logged, ended.reason());
        } else if (notice instanceof Notice.Distress distress) {
            whereabouts.take(logged.patch().name(), distress, logged.epochMs());
        } else if (notice instanceof Notice.Located located) {
            whereabouts.take(located, logged.epochMs());
        } else if (notice instanceof Notice.OverCopied copied) {
            Draft original = drafts.get(new Key(copied.over().leg().address(), copied.original()));
            draft(logged, copied.over()).copies(original);
        } else if (notice instanceof Notice.OverBegan began) {
            draft(logged, began.over()).began(began);
        } else if (notice instanceof Notice.FloorWon won) {
            Draft draft = draft(logged, won.over());
            draft.won(won.talker(), logged.epochMs());
            save(update(draft, logged));
        } else if (notice instanceof Notice.Losing losing) {
            Draft draft = draft(logged, losing.over());
            draft.lost(losing.talker(), logged.epochMs());
            save(update(draft, logged));
        } else if (notice instanceof Notice.OverAudio audio) {
            keep(draft(logged, audio.over()), audio, logged.epochMs());
        } else if (notice instanceof Notice.OverMeasured measured) {
            draft(logged, measured.over()).measured = measured;
        } else if (notice instanceof Notice.OverRecord record) {
            finish(draft(logged, record.over()), record, logged);
        }
    }

    private void begin(Logged logged, Notice.CallBegan began) {
        // There is one still open only if the notice of its end was dropped.
        end(logged, "its end was not recorded");
        Call call = new Call(ids.next(logged.epochMs()), logged.call(), began.caller());
        calls.put(logged.patch().name(), call);
        tell(Topic.CALL_BEGAN, call, logged, null);
    }

    private void end(Logged logged, String ending) {
        Call call = calls.remove(logged.patch().name());
        if (call != null) {
            tell(Topic.CALL_ENDED, call, logged, ending);
        }
    }

    private void tell(Topic topic, Call call, Logged logged, @Nullable String ending) {
        PatchLabel patch = logged.patch();
        Instant time = Instant.ofEpochMilli(logged.epochMs());
        RecordedCall record = new RecordedCall(
                call.id,
                patch.name(),
                patch.owners().agencies(),
                Ids.timeOf(call.id),
                ending == null ? null : time,
                Who.of(call.caller),
                ending,
                call.overs);
        store.writeBehind("a call's record", sql -> CallRows.save(sql, record));
        bulletins.publish(new Bulletin(topic, time, patch.owners(), record));
    }

    private Draft draft(Logged logged, OverId over) {
        Key key = new Key(logged.patch().name(), over);
        Draft draft = drafts.get(key);
        // A patch that is made again under the same name numbers its overs afresh.
        if (draft == null || draft.isFinished() || (draft.hasBegun() && logged.notice() instanceof Notice.OverBegan)) {
            draft = new Draft(ids.next(logged.epochMs()), logged.patch(), over);
            draft.keepsAudio = keepsAudio.test(logged.patch());
            drafts.put(key, draft);
            if (drafts.size() > MOST_DRAFTS) {
                drafts.remove(drafts.keySet().iterator().next());
            }
        }
        return draft;
    }

    private StoredOver update(Draft draft, Logged logged) {
        draft.patch = logged.patch();
        Call call = calls.get(logged.patch().name());
        if (call != null && call.number == logged.call()) {
            draft.call = call.id;
            call.caller = call.caller.identity() == null ? draft.claim.talker() : call.caller;
            call.overs += draft.isFinished() ? 1 : 0;
        }
        Location place = whereabouts.of(draft.claim.talker(), draft.patch.name(), logged.epochMs());
        draft.location = place == null ? draft.location : place;
        return draft.stored(logged.epochMs());
    }

    private void save(StoredOver running) {
        store.writeBulk("an over's record", OverRows.octets(running.over()), sql -> OverRows.save(sql, running));
    }

    /** The news waits for the write, so that whoever hears it can fetch the over and its audio. */
    private void finish(Draft draft, Notice.OverRecord record, Logged logged) {
        draft.finished(record);
        StoredOver stored = update(draft, logged);
        boolean news = !draft.isNoNews();
        int octets = OverRows.octets(stored.over());
        store.writeBulk("an over's record", octets, sql -> OverRows.save(sql, stored))
                .whenComplete((nothing, failure) -> {
                    retention.logGrew(failure == null ? octets : 0);
                    if (news && failure == null) {
                        bulletins.publish(
                                new Bulletin(Topic.OVER_RECORDED, stored.finished(), stored.owners(), stored.over()));
                    }
                });
    }

    private void keep(Draft draft, Notice.OverAudio audio, long epochMs) {
        if (!draft.hasBegun()) {
            return;
        }
        boolean opaque = draft.patch.protection().isEndToEnd();
        Seal sealing = draft.isProtected() && !opaque ? seal : null;
        if (draft.isProtected() && !opaque && sealing == null) {
            draft.form = draft.form.isStored() ? draft.form : AudioForm.NO_KEY;
            return;
        }
        draft.form = opaque ? AudioForm.END_TO_END : sealing == null ? AudioForm.CLEAR : AudioForm.SEALED;
        int piece = draft.pieces++;
        byte[] tape = sealing == null ? audio.tape() : sealing.close(draft.id, piece, audio.tape());
        StoredOver running = draft.stored(epochMs);
        long id = draft.id;
        store.writeBulk("an over's audio", tape.length, sql -> {
                    OverRows.save(sql, running);
                    sql.update(
                            "INSERT INTO over_audio VALUES (?, ?, ?, ?, ?, ?)",
                            id,
                            piece,
                            audio.codec().name(),
                            epochMs - audio.ageMs(),
                            sealing == null ? null : sealing.keyName(),
                            tape);
                    sql.update("UPDATE overs SET audio_octets = audio_octets + ? WHERE id = ?", tape.length, id);
                })
                .thenRun(() -> retention.audioGrew(tape.length));
    }
}
