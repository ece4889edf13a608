package io.crosspatch.analog.station;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Sends frames 20 ms apart, but never delays one that is on time. Some stations unkey after 60 ms without any. */
final class Pacer {
    private static final int FRAME_MS = Codec.LINEAR.frameMs();

    /** How early a frame may go, which absorbs the jitter of its source. */
    private static final long EARLY_MS = 5;

    /** How late a frame may be before the filler goes instead. */
    private static final long OVERDUE_MS = 30;

    /** After a longer stall it does not rush, since a station has room for no more. */
    private static final long MADE_UP_MS = 60;

    private static final long FOLLOW_MS = 2;

    /** Lateness is made up at no more than twice the pace. */
    private static final long LEAST_GAP_MS = FRAME_MS / 2;

    private final Scheduler clock;
    private final Consumer<short[]> out;
    private final Runnable onEmpty;
    private final Supplier<short[]> filler;
    private final Timer timer;
    private final Deque<short[]> waiting = new ArrayDeque<>();
    private long dueMs = Long.MIN_VALUE / 2;
    private long earliestMs = Long.MIN_VALUE / 2;
    /** How much of the delay that filler has caused is still to be won back. */
    private long owedMs;

    private boolean running;

    /** The action runs whenever the last frame has gone. Until {@link #clear}, the filler stands in for frames that are overdue. */
    Pacer(Scheduler clock, Consumer<short[]> out, Runnable onEmpty, Supplier<short[]> filler) {
        this.clock = clock;
        this.out = out;
        this.onEmpty = onEmpty;
        this.filler = filler;
        this.timer = new Timer(clock);
    }

    /** The first goes in this turn of the thread, but after the caller has returned. */
    void add(List<short[]> frames) {
        if (waiting.isEmpty()) {
            dueMs = running ? followed(clock.nowMs()) : Math.max(dueMs, clock.nowMs());
            earliestMs = Math.max(earliestMs, clock.nowMs());
            running = !frames.isEmpty();
        }
        waiting.addAll(frames);
        timer.startAt(waiting.isEmpty() ? clock.nowMs() : nextMs(), this::sendNext);
    }

    int backlog() {
        return waiting.size();
    }

    void clear() {
        waiting.clear();
        running = false;
        owedMs = 0;
        timer.stop();
    }

    /** Frames that come late move the beat only a little, or one stall would delay all the rest of the over. */
    private long followed(long nowMs) {
        return Math.max(dueMs, Math.max(nowMs - MADE_UP_MS, Math.min(nowMs, dueMs + FOLLOW_MS)));
    }

    /** The filler takes the missing frame's place, so the beat begins afresh from it. */
    private void fill() {
        dueMs = Math.max(dueMs, clock.nowMs() - EARLY_MS);
        earliestMs = clock.nowMs();
        send(filler.get(), 0);
        owedMs = MADE_UP_MS;
        timer.start(FRAME_MS, this::fill);
    }

    /** A frame that a busy thread sends late does not put off the next. */
    private void send(short[] frame, long gainMs) {
        earliestMs = nextMs() + LEAST_GAP_MS;
        dueMs = Math.max(dueMs + FRAME_MS - gainMs, clock.nowMs() + FRAME_MS - MADE_UP_MS);
        out.accept(frame);
    }

    private long nextMs() {
        return Math.max(dueMs - EARLY_MS, earliestMs);
    }

    private void sendNext() {
        while (!waiting.isEmpty() && nextMs() <= clock.nowMs()) {
            short[] frame = waiting.remove();
            // A lone frame that had to wait gains a little, too.
            long gainMs = owedMs > 0 ? FOLLOW_MS : waiting.isEmpty() ? 1 : 0;
            owedMs = Math.max(0, owedMs - gainMs);
            send(frame, gainMs);
        }

        if (waiting.isEmpty()) {
            timer.startAt(Math.max(dueMs, clock.nowMs()) + OVERDUE_MS, this::fill);
            onEmpty.run();
        } else {
            timer.startAt(nextMs(), this::sendNext);
        }
    }
}
