package io.crosspatch.simulator;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The simulator's side of a {@link Talk}: it notes what happens, and paces the frames.
 *
 * @param <T> how the system names a talker
 */
public final class Transmission<T> implements Talk {
    @FunctionalInterface
    public interface Packer {
        Packer SILENT = (first, frames) -> () -> {};

        /** Builds a packet, and returns what sends it. That may be run late, twice or never. */
        Runnable pack(int firstIndex, List<VoiceFrame> frames);
    }

    private final Scheduler loop;
    private final T talker;
    private final List<VoiceFrame> frames;
    private final Manner manner;
    private final Pacing pacing;
    private final Timer pace;
    private final long pressedNs = System.nanoTime();
    private final List<Integer> queuePositions = new CopyOnWriteArrayList<>();
    private final long[] sentNs;
    private final Deque<Runnable> overtaken = new ArrayDeque<>();
    private volatile OptionalLong callUpNs = OptionalLong.empty();
    private volatile OptionalLong grantedNs = OptionalLong.empty();
    private volatile int sent;
    private volatile boolean muted;
    private volatile boolean everMuted;
    private volatile boolean overridden;
    private Packer packer = Packer.SILENT;
    private volatile @Nullable Result result;
    private Runnable onRelease = () -> {};
    private volatile long frameMs;
    private volatile long meantStartMs;
    private long startMs;

    Transmission(Scheduler loop, T talker, List<VoiceFrame> frames, Manner manner, Pacing pacing) {
        this.loop = loop;
        this.pacing = pacing;
        this.frameMs = pacing.frameMs();
        this.talker = talker;
        this.frames = List.copyOf(frames);
        this.sentNs = new long[frames.size()];
        this.manner = manner;
        this.pace = new Timer(loop);
    }

    public T talker() {
        return talker;
    }

    public Manner manner() {
        return manner;
    }

    public List<VoiceFrame> frames() {
        return frames;
    }

    public boolean isSealed() {
        return frames.stream().anyMatch(frame -> frame.kind() == VoiceFrame.Kind.SEALED);
    }

    public boolean isTalking() {
        return grantedNs.isPresent() && !isOver();
    }

    public boolean isOver() {
        return result != null;
    }

    /** Says what to do when the talker lets go, after the last frame or early. */
    public void onRelease(Runnable action) {
        onRelease = action;
    }

    public void queuedAt(int position) {
        queuePositions.add(position);
    }

    public void muted(boolean now) {
        muted = now;
        everMuted |= now;
    }

    /** Counts only while it is talking. */
    public void overridden() {
        overridden |= isTalking();
    }

    /** Says, before the grant, how long each frame is, if not 20 ms. */
    public void paceAs(Codec codec) {
        frameMs = codec.frameMs();
    }

    /** Starts the voice. A repeated grant changes only where it goes. */
    public void grant(Packer destination) {
        packer = destination;
        if (grantedNs.isEmpty() && !isOver()) {
            grantedNs = OptionalLong.of(System.nanoTime());
            startMs = loop.nowMs() + manner.silenceMs;
            meantStartMs = startMs;
            schedule(0);
        }
    }

    /** Stops the voice. Only the first ending counts. */
    public void end(Outcome outcome, int cause, String words) {
        pace.stop();
        if (result == null) {
            result = new Result(outcome, cause, words);
        }
    }

    /** Returns whether the talker had been waiting for the call. */
    boolean takeUpCall() {
        boolean waiting = callUpNs.isEmpty() && !isOver();
        if (waiting) {
            callUpNs = OptionalLong.of(System.nanoTime());
        }
        return waiting;
    }

    private void schedule(int first) {
        if (first == frames.size()) {
            sendOvertaken();
            pace.startAt(startMs + first * frameMs, this::letGo);
            return;
        }
        int end = Math.min(first + pacing.framesPerPacket(), frames.size());
        long dueMs = (end - 1) * frameMs - pacing.leadMs().applyAsLong(end - 1);
        long waitMs = manner.burstMs == 0 ? 0 : Math.floorMod(-dueMs, manner.burstMs);
        pace.startAt(startMs + dueMs + waitMs, () -> {
            // When this process stalls, the rest of the over slips: a burst to catch up would be a fault unasked for.
            long lateMs = loop.nowMs() - (startMs + dueMs + waitMs);
            startMs += lateMs > frameMs && !manner.has(Manner.Habit.KEEPS_TIME) ? lateMs : 0;
            Runnable packet = packer.pack(first, frames.subList(first, end));
            Arrays.fill(sentNs, first, end, System.nanoTime());
            sent = end;
            send(first / pacing.framesPerPacket(), packet);
            schedule(end);
        });
    }

    private void send(int number, Runnable packet) {
        if (manner.late.contains(number)) {
            overtaken.add(packet);
        } else if (!manner.dropped.contains(number)) {
            packet.run();
            if (manner.duplicated.contains(number)) {
                packet.run();
            }
            sendOvertaken();
        }
    }

    private void sendOvertaken() {
        overtaken.forEach(Runnable::run);
        overtaken.clear();
    }

    private void letGo() {
        if (!isOver()) {
            onRelease.run();
            end(Outcome.FINISHED, 0, "the talker let go");
        }
    }

    @Override
    public Talk awaitGrant() {
        Waits.until(talker + " to be given the floor", () -> grantedNs.isPresent() || isOver());
        if (grantedNs.isEmpty()) {
            throw new Waits.GaveUpException(
                    talker + " was not given the floor: " + awaitEnd().words());
        }
        return this;
    }

    @Override
    public Result awaitEnd() {
        long limitMs = Waits.LIMIT_MS + manner.silenceMs + frames.size() * frameMs;
        Waits.until(limitMs, () -> talker + " to finish, with " + sent + " frames sent", this::isOver);
        return result().orElseThrow();
    }

    @Override
    public void release() {
        loop.execute(this::letGo);
        awaitEnd();
    }

    @Override
    public Optional<Result> result() {
        return Optional.ofNullable(result);
    }

    @Override
    public List<Integer> queuePositions() {
        return List.copyOf(queuePositions);
    }

    @Override
    public boolean wasMuted() {
        return everMuted;
    }

    @Override
    public boolean isMuted() {
        return muted;
    }

    @Override
    public boolean wasOverridden() {
        return overridden;
    }

    @Override
    public long pressedNs() {
        return pressedNs;
    }

    @Override
    public OptionalLong callUpNs() {
        return callUpNs;
    }

    @Override
    public OptionalLong grantedNs() {
        return grantedNs;
    }

    @Override
    public long dueNs(int frame) {
        int last = Math.min((frame / pacing.framesPerPacket() + 1) * pacing.framesPerPacket(), frames.size()) - 1;
        return TimeUnit.MILLISECONDS.toNanos(
                meantStartMs + last * frameMs - pacing.leadMs().applyAsLong(last));
    }

    @Override
    public List<Long> sentNs() {
        return Arrays.stream(sentNs, 0, sent).boxed().toList();
    }
}
