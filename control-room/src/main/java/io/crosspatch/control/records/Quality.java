package io.crosspatch.control.records;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.store.Sql;
import io.crosspatch.control.store.Store;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the overs of a period against clause 6.16 of TS 22.179. */
public final class Quality {
    private static final Duration USUAL_PERIOD = Duration.ofDays(1);
    private static final String CLAUSE = "6.16.1.2";
    private static final Tally.Target ACCESS = new Tally.Target("access", "Access time", 300, 299, 95, CLAUSE);
    private static final Tally.Target IN_EMERGENCY =
            new Tally.Target("access-in-emergency", "Access time in an emergency", 300, 299, 99, CLAUSE);
    private static final Tally.Target WITH_SET_UP =
            new Tally.Target("access-with-set-up", "Access time with call set-up", 1_000, 999, 100, CLAUSE);
    private static final Tally.Target DELAY = new Tally.Target("added-delay", "Added delay", 40, 40, 95, CLAUSE);
    private static final Tally.Target LOSS = new Tally.Target("loss", "Speech lost", 0, 0, 100, CLAUSE);

    public record Report(List<Measure> measures) {}

    private final Store store;
    private final InstantSource clock;

    public Quality(Store store, InstantSource clock) {
        this.store = store;
        this.clock = clock;
    }

    /** With neither end given, the period is the last day. It blocks. */
    public Report report(Caller caller, @Nullable String patch, @Nullable String from, @Nullable String to) {
        Search asked = Search.of(patch, from, to);
        Search search = asked.from() == null && asked.to() == null
                ? Search.of(patch, clock.instant().minus(USUAL_PERIOD).toString(), null)
                : asked;
        List<Object> values = new ArrayList<>();
        String where = " FROM overs WHERE " + search.condition(caller, values);
        return store.transact(sql -> {
            long first = end(sql, where, "id", values);
            long last = end(sql, where, "id DESC", values);
            Tallies tallies = new Tallies(
                    Ids.timeOf(first).toEpochMilli(), Ids.timeOf(last).toEpochMilli());
            sql.each(
                    "SELECT id, distress, access_ms, with_set_up, added_delay_ms, lost_ms" + where
                            + " AND id BETWEEN ? AND ?",
                    tallies::add,
                    Stream.concat(values.stream(), Stream.of(first, last)).toArray());
            return tallies.report();
        });
    }

    private static long end(Sql sql, String where, String order, List<Object> values) throws SQLException {
        return sql.first(
                        "SELECT id" + where + " ORDER BY " + order + " LIMIT 1",
                        row -> row.getLong(1),
                        values.toArray())
                .orElse(0L);
    }

    private static final class Tallies {
        private final Tally access;
        private final Tally inEmergency;
        private final Tally withSetUp;
        private final Tally delay;
        private final Tally loss;

        Tallies(long firstMs, long lastMs) {
            access = new Tally(ACCESS, firstMs, lastMs);
            inEmergency = new Tally(IN_EMERGENCY, firstMs, lastMs);
            withSetUp = new Tally(WITH_SET_UP, firstMs, lastMs);
            delay = new Tally(DELAY, firstMs, lastMs);
            loss = new Tally(LOSS, firstMs, lastMs);
        }

        /** The clause's limits on access and delay are for a call that is up already. */
        void add(ResultSet row) throws SQLException {
            if (row.getBoolean("with_set_up")) {
                add(withSetUp, row, "access_ms");
            } else {
                add(access, row, "access_ms");
                add(delay, row, "added_delay_ms");
                if (row.getBoolean("distress")) {
                    add(inEmergency, row, "access_ms");
                }
            }
            add(loss, row, "lost_ms");
        }

        Report report() {
            return new Report(Stream.of(access, inEmergency, withSetUp, delay, loss)
                    .map(Tally::measure)
                    .toList());
        }

        private static void add(Tally tally, ResultSet row, String column) throws SQLException {
            Long value = OverRows.number(row, column);
            if (value != null) {
                tally.add(new Measure.Point(Ids.timeOf(row.getLong("id")), value, row.getBoolean("distress")));
            }
        }
    }
}
