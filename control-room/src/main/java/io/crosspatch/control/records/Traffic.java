package io.crosspatch.control.records;

import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Cause;
import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.capture.PacketMemory;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Cuts one call's packets out of the gateway's recent ones. It blocks, but never a thread that carries calls. */
public final class Traffic {
    /** A call's first packet comes a little before the patch begins it, and its last a little after the end. */
    private static final long LEAD_MS = 2_000;

    private static final long TAIL_MS = 1_000;
    private static final Duration LONGEST_OVER = Duration.ofHours(1);

    /** What the records say of a call's time: the gap between its neighbours on the patch, and every patch's overs. */
    private record Scene(Period free, List<StoredOver> overs) {}

    private final Store store;
    private final PacketMemory memory;
    private final InstantSource clock;

    public Traffic(Store store, PacketMemory memory, InstantSource clock) {
        this.store = store;
        this.memory = memory;
        this.clock = clock;
    }

    /** The call must be one that the caller may see. */
    public CallTraffic of(RecordedCall call) {
        Period life = new Period(call.began(), Objects.requireNonNullElseGet(call.ended(), clock::instant));
        PacketMemory.Excerpt sip = memory.sip();
        // Packets that have just been seen may be of an over whose record is still queued.
        boolean upToDate = store.awaitWritten();
        Scene scene = store.transact(sql -> scene(sql, call, life));
        Period window = life.widened(LEAD_MS, TAIL_MS).within(scene.free);
        AirTime stations = new AirTime(call.id(), scene.overs, clock.instant());
        PacketMemory.Excerpt media = memory.media((time, source) -> source.patch() == null
                ? stations.isOfCall(source, time)
                : call.patch().equals(source.patch()) && window.holds(time));
        List<KeptPacket> packets = new ArrayList<>(new Dialogs(sip.packets(), call.patch()).during(life, window));
        packets.addAll(media.packets());
        packets.sort(Comparator.comparing(KeptPacket::time));
        List<StoredOver> own = scene.overs.stream()
                .filter(stored -> Objects.equals(stored.over().call(), call.id()))
                .toList();
        return new CallTraffic(
                packets,
                window.from(),
                !sip.wholeSince().isAfter(life.from())
                        && !media.wholeSince().isAfter(life.from())
                        && !stations.hasWithheld(),
                own.stream().map(StoredOver::over).toList(),
                !upToDate || scene.overs.stream().anyMatch(stored -> isLosingAudio(stored, call, window)));
    }

    private static boolean isLosingAudio(StoredOver stored, RecordedCall call, Period window) {
        return stored.over().patch().equals(call.patch())
                && stored.losing() != null
                && !isSilentDenial(stored.over())
                && !stored.over().time().isAfter(window.to());
    }

    private static boolean isSilentDenial(RecordedOver over) {
        return over.outcome() == Outcome.DENIED
                && over.durationMs() == 0
                && Stream.of(Cause.FLOOR_TAKEN, Cause.QUEUE_FULL, Cause.WAITED_TOO_LONG)
                        .anyMatch(cause -> cause.words().equals(over.ending()));
    }

    private static Scene scene(Sql sql, RecordedCall call, Period life) throws SQLException {
        Instant earlier = sql.first(
                        "SELECT COALESCE(ended_ms, id / 1000) FROM calls WHERE patch = ? AND id < ?"
                                + " ORDER BY patch, id DESC LIMIT 1",
                        row -> Instant.ofEpochMilli(row.getLong(1)),
                        call.patch(),
                        call.id())
                .orElse(Instant.MIN);
        Instant later = sql.first(
                        "SELECT id FROM calls WHERE patch = ? AND id > ? AND id < ? ORDER BY id LIMIT 1",
                        row -> Ids.timeOf(row.getLong(1)),
                        call.patch(),
                        call.id(),
                        Ids.firstAt(life.to().plusMillis(TAIL_MS + 1)))
                .orElse(Instant.MAX);
        Period near = life.widened(LEAD_MS, LEAD_MS);
        List<StoredOver> overs = sql.list(
                "SELECT * FROM overs WHERE id >= ? AND id < ? AND (finished_ms >= ? OR outcome = 'RUNNING')",
                OverRows::read,
                Ids.firstAt(near.from().minus(LONGEST_OVER)),
                Ids.firstAt(near.to()),
                near.from());
        return new Scene(new Period(earlier, later), overs);
    }
}
