package io.crosspatch.server.bench;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.transcoding.path.Rendition;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;

/** All that the overs of a run have shown. Losses count from its start, and times only within the window. */
final class Tally {
    /** What is known of one direction. */
    static final class Way {
        final Course course;
        final Times delay = new Times();
        /** For each clip, one hearing of it that had every frame. */
        final Map<Integer, List<VoiceFrame>> samples = new TreeMap<>();
        /** How much speech was carried within the window. */
        long carriedMs;

        private Way(Course course) {
            this.course = course;
        }
    }

    final Window window;
    final Map<Direction, Way> ways = new LinkedHashMap<>();
    final Times floor = new Times();
    final Times setUp = new Times();
    private final Times firstCalls = new Times();
    private final Times emergency = new Times();
    /** How late the load's own packets left. It is part of the delay. */
    private final Times lateness = new Times();

    private long whole;
    private long damaged;
    private long unheard;
    private long emergenciesFailed;
    private long framesExpected;
    private long framesLost;
    private long framesSkipped;
    private long framesExtra;

    Tally(Window window, Collection<Course> courses) {
        this.window = window;
        courses.forEach(course -> ways.put(course.direction, new Way(course)));
    }

    Report.Losses losses() {
        return new Report.Losses(
                whole, damaged, unheard, framesExpected, framesLost, framesSkipped, framesExtra, emergenciesFailed);
    }

    Report.Delays delays() {
        Double worst = ways.values().stream()
                .map(way -> way.delay.ms(99))
                .filter(Objects::nonNull)
                .max(Double::compare)
                .orElse(null);
        return new Report.Delays(
                worst,
                floor.ms(99),
                floor.count(),
                setUp.ms(99),
                setUp.count(),
                firstCalls.ms(100),
                emergency.ms(99),
                emergency.count(),
                lateness.ms(99));
    }

    void addFirstCalls(Times times) {
        firstCalls.add(times);
        setUp.add(times);
    }

    void add(Over over) {
        List<HeardOver<?>> heard = over.takeHeard();
        addVoice(
                over.course(),
                over.clip(),
                heard.stream().flatMap(part -> part.frames().stream()).toList(),
                over.talk()::dueNs,
                over.talk().sentNs());
        if (window.holds(over.talk().pressedNs()) && !heard.isEmpty()) {
            setUp.add(over.setUpNs());
            if (over.wasInCall() && over.lane().first().hasFloorControl()) {
                floor.add(over.grantNs());
                floor.add(over.onwardNs(heard));
            }
        }
    }

    /** An emergency has the floor when its talker may speak and the far side is listening. */
    void addEmergency(Over over) {
        OptionalLong onwardNs = over.onwardNs(over.takeHeard());
        if (onwardNs.isEmpty() || over.talk().grantedNs().isEmpty()) {
            emergenciesFailed++;
        } else if (window.holds(over.talk().pressedNs())) {
            emergency.add(Math.max(onwardNs.getAsLong(), over.grantNs().orElse(0)));
        }
    }

    /** {@code dueNs} and {@code sentNs} say when each of the talker's frames was meant to leave, and when it did. */
    void addVoice(Course course, int clip, List<HeardOver.Frame> heard, IntToLongFunction dueNs, List<Long> sentNs) {
        Way way = Objects.requireNonNull(ways.get(course.direction));
        List<Rendition.Frame> expected = course.expected(clip);
        Match match = new Match(expected, heard);
        framesExpected += expected.size();
        framesLost += match.lost();
        if (heard.isEmpty()) {
            unheard++;
            return;
        }
        framesSkipped += match.skipped();
        framesExtra += match.extra();
        if (match.lost() == 0) {
            whole++;
        } else {
            damaged++;
        }
        if (match.isUnbroken()) {
            way.samples.putIfAbsent(
                    clip, heard.stream().map(HeardOver.Frame::voice).toList());
        }
        addDelays(way, expected, match, dueNs, sentNs);
    }

    private void addDelays(
            Way way, List<Rendition.Frame> expected, Match match, IntToLongFunction due, List<Long> sentNs) {
        Kind to = way.course.direction.to();
        long fixedNs = Math.round(way.course.fixedMs() * 1e6);
        int inPacket = 0;
        long lastDueNs = Long.MIN_VALUE;
        long transitNs = 0;
        long playedNs = 0;
        for (int position = 0; position < expected.size(); position++) {
            // A packet cannot leave before its last frame can be made, and a flush not before the talker has let go.
            int source = expected.get(position).lastSource();
            if (match.wasHeard(position) && ++inPacket % to.framesPerPacket == 0 && source < sentNs.size()) {
                long dueNs = due.applyAsLong(source);
                // Packets that are made from one of the talker's are played one after another.
                playedNs = dueNs == lastDueNs ? playedNs + to.packetMs() * 1_000_000L : 0;
                transitNs = Math.max(playedNs == 0 ? 0 : transitNs, match.arrivalNs(position) - dueNs - playedNs);
                lastDueNs = dueNs;
                if (window.holds(dueNs)) {
                    way.delay.add(transitNs + fixedNs);
                    way.carriedMs += to.packetMs();
                    lateness.add(sentNs.get(source) - dueNs);
                }
            }
        }
    }
}
