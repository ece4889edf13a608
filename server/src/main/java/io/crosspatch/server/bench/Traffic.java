package io.crosspatch.server.bench;

import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps the plan's number of overs going. As each ends, the next begins on another lane, which has been resting. */
final class Traffic {
    /** A new over is pressed this much before the last ends, so that waiting for the floor never thins the load. */
    private static final long OVERLAP_MS = 60;
    /** A station's over ends only after its hang time, and it is then deaf for as long again. */
    private static final long REST_MS = 1_300;

    private static final long HANG_UP_MS = 300;
    private static final long POLL_MS = 100;
    /** An over that has not ended this long after it should have is judged as it stands. */
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(10);

    private static final int OVERS_A_CALL = 4;
    private static final int EMERGENCY_LANES = 24;
    private static final long EMERGENCY_EVERY_MS = 250;
    /** The emergency lapses before its lane is used again, so that each is a new one. */
    private static final String EMERGENCY_RULES = "emergency-timeout: 1s, ";

    private final Plan plan;
    private final Map<Direction, Course> courses;
    private final Agenda agenda;
    private final Random random;
    private final Map<Direction, Deque<Lane>> rested = new LinkedHashMap<>();
    private final Deque<Lane> emergencyLanes = new ArrayDeque<>();

    /** Adds the lanes that it needs to the testbed. */
    Traffic(Plan plan, Testbed testbed, Map<Direction, Course> courses, Agenda agenda) {
        this.plan = plan;
        this.courses = courses;
        this.agenda = agenda;
        this.random = new Random(plan.seed());
        for (Direction pair : plan.usedPairs()) {
            int lanes = plan.oversOn(pair) * 3 / 2 + 3;
            rested.put(
                    pair,
                    IntStream.range(0, lanes)
                            .mapToObj(number -> testbed.addLane(pair, number, ""))
                            .collect(Collectors.toCollection(ArrayDeque::new)));
        }
        List<Direction> pairs = emergencyPairs(plan);
        for (int number = 0; number < EMERGENCY_LANES && !pairs.isEmpty(); number++) {
            emergencyLanes.add(
                    testbed.addLane(pairs.get(number % pairs.size()), number / pairs.size(), EMERGENCY_RULES));
        }
    }

    static List<Direction> emergencyPairs(Plan plan) {
        return plan.emergencies()
                ? List.of(new Direction(Kind.MCPTT, Kind.P25), new Direction(Kind.MCPTT, Kind.TETRA))
                : List.of();
    }

    /** One lane of each pair. */
    List<Lane> firstLanes() {
        return rested.values().stream().map(Deque::getFirst).toList();
    }

    /** The first overs are spread over half the warm-up, or a few seconds of it. */
    void begin(Tally tally) {
        int spreadMs = Math.min(plan.warmUpSeconds() * 1000 / 2, Clips.lengthMs(Clips.COUNT - 1));
        for (int slot = 0; slot < plan.overs(); slot++) {
            Deque<Lane> lanes = Objects.requireNonNull(rested.get(plan.pairOf(slot)));
            agenda.after(random.nextInt(spreadMs + 1), () -> talk(lanes, tally));
        }
        if (plan.emergencies()) {
            agenda.at(tally.window.fromNs(), () -> raiseEmergency(tally));
        }
    }

    private void talk(Deque<Lane> lanes, Tally tally) {
        if (System.nanoTime() - tally.window.toNs() >= 0) {
            return;
        }
        Lane lane = lanes.poll();
        if (lane == null) {
            agenda.after(POLL_MS, () -> talk(lanes, tally));
            return;
        }
        int clip = random.nextInt(Clips.COUNT);
        boolean endsCall = random.nextInt(OVERS_A_CALL) == 0;
        Over over = press(lane, clip, Manner.of(Habit.KEEPS_TIME));
        agenda.after(Clips.lengthMs(clip) - OVERLAP_MS - random.nextInt(20), () -> talk(lanes, tally));
        whenFinished(over, () -> {
            tally.add(over);
            if (endsCall || !lane.isInCall()) {
                lane.hangUp();
            }
            agenda.after(HANG_UP_MS, () -> lanes.addFirst(lane));
        });
    }

    private void raiseEmergency(Tally tally) {
        if (System.nanoTime() - tally.window.toNs() >= 0) {
            return;
        }
        agenda.after(EMERGENCY_EVERY_MS, () -> raiseEmergency(tally));
        Lane lane = emergencyLanes.poll();
        if (lane != null) {
            Over over = press(lane, 0, Manner.of(Habit.KEEPS_TIME, Habit.EMERGENCY));
            whenFinished(over, () -> {
                tally.addEmergency(over);
                lane.hangUp();
                agenda.after(HANG_UP_MS, () -> emergencyLanes.add(lane));
            });
        }
    }

    private Over press(Lane lane, int clip, Manner manner) {
        Lane way = random.nextBoolean() ? lane : lane.reversed();
        return Over.press(way, Objects.requireNonNull(courses.get(way.direction())), clip, manner);
    }

    private void whenFinished(Over over, Runnable action) {
        long dueNs = over.talk().pressedNs() + TimeUnit.MILLISECONDS.toNanos(Clips.lengthMs(over.clip()) + REST_MS);
        agenda.at(dueNs, () -> poll(over, dueNs + PATIENCE_NS, action));
    }

    private void poll(Over over, long limitNs, Runnable action) {
        if (over.isFinished() || System.nanoTime() - limitNs > 0) {
            action.run();
        } else {
            agenda.after(POLL_MS, () -> poll(over, limitNs, action));
        }
    }
}
