package io.crosspatch.control.records;

import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Deletes the oldest records and audio, in batches small enough never to hold up the store's other work. */
public final class Retention {
    private static final int BATCH = 200;
    private static final int COUNTED_AT_ONCE = 10_000;

    /** Adding up a large log is slow, so in between the sizes are followed as they change. */
    private static final Duration RECOUNT = Duration.ofDays(1);

    private record Entry(long id, long octets, long audioOctets) {}

    /** The oldest entries, up to and including the last. */
    private record Cut(long last, long octets, long audioOctets) {
        static final Cut NOTHING = new Cut(-1, 0, 0);

        Cut and(Entry entry) {
            return new Cut(entry.id, octets + entry.octets, audioOctets + entry.audioOctets);
        }
    }

    private final Store store;
    private final InstantSource clock;
    private final AtomicLong logOctets = new AtomicLong();
    private final AtomicLong audioOctets = new AtomicLong();
    private Instant counted = Instant.MIN;

    public Retention(Store store, InstantSource clock) {
        this.store = store;
        this.clock = clock;
    }

    /** Deletes one batch of each kind, and gives whether there may be more. It blocks, and is for one thread. */
    public boolean sweep(RecordSettings settings) {
        Instant now = clock.instant();
        if (now.isAfter(counted.plus(RECOUNT))) {
            count();
            counted = now;
        }
        Cut audio = store.transact(sql -> cutAudio(sql, settings.recordings(), now));
        audioOctets.addAndGet(-audio.audioOctets);
        Cut log = store.transact(sql -> cutLog(sql, settings.log(), now));
        logOctets.addAndGet(-log.octets);
        audioOctets.addAndGet(-log.audioOctets);
        int calls = store.transact(sql -> cutCalls(sql, settings.log(), now, log));
        return audio.last >= 0 || log.last >= 0 || calls > 0;
    }

    void logGrew(int octets) {
        logOctets.addAndGet(octets);
    }

    void audioGrew(int octets) {
        audioOctets.addAndGet(octets);
    }

    /** In pieces, since one statement over a large log would run out of time. */
    private void count() {
        Cut total = Cut.NOTHING;
        for (Entry piece = pieceAfter(total.last); piece.id > 0; piece = pieceAfter(total.last)) {
            total = total.and(piece);
        }
        logOctets.set(total.octets);
        audioOctets.set(total.audioOctets);
    }

    /** The sums of the next overs, with the last one's ID, which is 0 if there are none. */
    private Entry pieceAfter(long id) {
        return store.transact(sql -> sql.first(
                        "SELECT MAX(id), SUM(CASE WHEN outcome = 'RUNNING' THEN 0 ELSE octets END), SUM(audio_octets)"
                                + " FROM (SELECT id, outcome, octets, audio_octets FROM overs WHERE id > ? ORDER BY id LIMIT ?) AS piece",
                        row -> new Entry(row.getLong(1), row.getLong(2), row.getLong(3)),
                        id,
                        COUNTED_AT_ONCE)
                .orElseThrow());
    }

    private Cut cutAudio(Sql sql, RecordSettings.Limit limit, Instant now) throws SQLException {
        List<Long> pieces =
                sql.list("SELECT over_id FROM over_audio ORDER BY over_id LIMIT ?", row -> row.getLong(1), BATCH);
        long keptFrom = Ids.firstAt(now.minus(limit.age()));
        Cut cut = Cut.NOTHING;
        for (long id : pieces.stream().distinct().toList()) {
            if (id >= keptFrom && audioOctets.get() - cut.audioOctets <= limit.octets()) {
                break;
            }
            long octets = sql.first("SELECT audio_octets FROM overs WHERE id = ?", row -> row.getLong(1), id)
                    .orElse(0L);
            sql.update("UPDATE overs SET audio_octets = 0 WHERE id = ?", id);
            sql.update("DELETE FROM over_audio WHERE over_id = ?", id);
            cut = cut.and(new Entry(id, 0, octets));
        }
        return cut;
    }

    private Cut cutLog(Sql sql, RecordSettings.Limit limit, Instant now) throws SQLException {
        List<Entry> oldest = sql.list(
                "SELECT id, octets, audio_octets FROM overs ORDER BY id LIMIT ?",
                row -> new Entry(row.getLong(1), row.getLong(2), row.getLong(3)),
                BATCH);
        long keptFrom = Ids.firstAt(now.minus(limit.age()));
        Cut cut = Cut.NOTHING;
        for (Entry entry : oldest) {
            if (entry.id >= keptFrom && logOctets.get() - cut.octets <= limit.octets()) {
                break;
            }
            cut = cut.and(entry);
        }
        sql.update("DELETE FROM over_audio WHERE over_id <= ?", cut.last);
        sql.update("DELETE FROM overs WHERE id <= ?", cut.last);
        return cut;
    }

    /** A call goes once it ended too long ago, or before the last over that has had to make room. */
    private static int cutCalls(Sql sql, RecordSettings.Limit limit, Instant now, Cut log) throws SQLException {
        long beforeMs = Math.max(
                now.minus(limit.age()).toEpochMilli(), Ids.timeOf(log.last).toEpochMilli());
        List<Long> calls =
                sql.list("SELECT id FROM calls WHERE ended_ms < ? LIMIT ?", row -> row.getLong(1), beforeMs, 2 * BATCH);
        sql.batch("DELETE FROM calls WHERE id = ?", calls, id -> new Object[] {id});
        return calls.size();
    }
}
