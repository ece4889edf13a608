package io.crosspatch.control.records;

import io.crosspatch.core.call.Notice;
import io.crosspatch.transport.capture.KeptPacket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * An analog station has one stream each way for all its patches, so only the time says whose a packet is. A call gets
 * those from while the station was receiving or sending one of its overs, unless another call's could be among them.
 */
final class AirTime {
    /** An over begins once the radio's ID has been heard, or waited for. */
    private static final long LEAD_MS = 1_000;

    private static final long TAIL_MS = 300;

    private record Stream(String system, boolean inbound) {}

    private final Map<Stream, List<Period>> own = new HashMap<>();
    private final Map<Stream, List<Period>> others = new HashMap<>();

    /** Other calls' overs whose legs are not known, and which any station may have been sending. */
    private final List<Period> unfinished = new ArrayList<>();

    private boolean withheld;

    AirTime(long call, List<StoredOver> overs, Instant now) {
        for (StoredOver stored : overs) {
            RecordedOver over = stored.over();
            boolean ours = Objects.equals(over.call(), call);
            boolean running = over.outcome() == Outcome.RUNNING;
            Period sent = new Period(over.time(), running ? now : stored.finished()).widened(0, TAIL_MS);
            Map<Stream, List<Period>> streams = ours ? own : others;
            if (over.via() == null) {
                Period spoken =
                        new Period(over.time(), running ? now : over.time().plusMillis(over.durationMs()));
                add(streams, new Stream(over.system(), true), spoken.widened(LEAD_MS, TAIL_MS));
            }
            over.legs().stream()
                    .filter(leg -> leg.heard() != Notice.Heard.NONE)
                    .forEach(leg -> add(streams, new Stream(leg.system(), false), sent));
            if (running && !ours) {
                unfinished.add(sent);
            }
        }
    }

    boolean isOfCall(KeptPacket.Source source, Instant time) {
        Stream stream = new Stream(source.system(), source.inbound());
        if (!anyHolds(own.getOrDefault(stream, List.of()), time)) {
            return false;
        }
        boolean shared = anyHolds(others.getOrDefault(stream, List.of()), time)
                || (!source.inbound() && anyHolds(unfinished, time));
        withheld |= shared;
        return !shared;
    }

    boolean hasWithheld() {
        return withheld;
    }

    private static void add(Map<Stream, List<Period>> streams, Stream stream, Period period) {
        streams.computeIfAbsent(stream, unused -> new ArrayList<>()).add(period);
    }

    private static boolean anyHolds(List<Period> periods, Instant time) {
        return periods.stream().anyMatch(period -> period.holds(time));
    }
}
