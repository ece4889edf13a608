package io.crosspatch.simulator;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A {@link HeardOver} in the making.
 *
 * @param <T> how the system names a talker
 */
public final class Recording<T> {
    private final long startNs;
    private final List<T> names = new ArrayList<>();
    private final List<HeardOver.Frame> frames = new ArrayList<>();
    private final Set<Mark> marks = new HashSet<>();
    private final @Nullable PackedFrames packed;
    private int frameCount;
    private int priority;
    private HeardOver.Ending ending = HeardOver.Ending.NOT_YET;

    Recording(T talker, long startNs, boolean light) {
        this.packed = light ? new PackedFrames() : null;
        this.startNs = startNs;
        names.add(talker);
    }

    public synchronized void name(T talker) {
        if (!names.get(names.size() - 1).equals(talker)) {
            names.add(talker);
        }
    }

    public synchronized void add(RtpPacket packet, List<VoiceFrame> voice) {
        long nowNs = System.nanoTime();
        for (int i = 0; i < voice.size(); i++) {
            HeardOver.Frame frame = new HeardOver.Frame(voice.get(i), nowNs, packet, i);
            if (packed == null) {
                frames.add(frame);
            } else {
                packed.add(frame);
            }
        }
        frameCount += voice.size();
    }

    public synchronized void mark(Mark mark, boolean applies) {
        if (applies) {
            marks.add(mark);
        }
    }

    public synchronized void priority(int value) {
        priority = value;
    }

    /** Only the first ending counts. */
    public synchronized void end(HeardOver.Ending how) {
        if (!isOver()) {
            ending = how;
        }
    }

    public synchronized boolean isOver() {
        return ending != HeardOver.Ending.NOT_YET;
    }

    public synchronized int frameCount() {
        return frameCount;
    }

    synchronized HeardOver<T> snapshot() {
        List<HeardOver.Frame> all = List.copyOf(packed == null ? frames : packed.unpack());
        return new HeardOver<>(List.copyOf(names), startNs, all, ending, Set.copyOf(marks), priority);
    }
}
