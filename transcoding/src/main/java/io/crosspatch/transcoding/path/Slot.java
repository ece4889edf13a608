package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;

/**
 * Room for one frame and its samples, which is used again and again. Audio is held for seconds, so objects made for each
 * frame would outlive the young generation, and the collector would stop every call to copy them.
 */
final class Slot {
    /** For each thread and codec: what twenty overs give back if they end together. */
    private static final int MOST_FREE = 4_096;

    private static final ThreadLocal<Map<Codec, Deque<Slot>>> FREE =
            ThreadLocal.withInitial(() -> new EnumMap<>(Codec.class));

    long arrivedMs;

    /** Whether it is in a pause that can be shortened. Like the samples, it is stale until the frame is decoded. */
    boolean spare;

    private final Codec codec;
    private VoiceFrame.Kind kind = VoiceFrame.Kind.LOST;
    private int mode;
    private int length;
    private byte[] bytes = {};
    private short[] samples = {};

    private Slot(Codec codec) {
        this.codec = codec;
    }

    static Slot holding(VoiceFrame frame, Codec codec, Deque<Slot> free) {
        Slot used = free.poll();
        Slot slot = used == null ? new Slot(codec) : used;
        slot.kind = frame.kind();
        slot.mode = frame.mode();
        slot.length = frame.bytes().length;
        if (slot.bytes.length < slot.length) {
            slot.bytes = new byte[slot.length];
        }
        System.arraycopy(frame.bytes(), 0, slot.bytes, 0, slot.length);
        return slot;
    }

    /** A copy, which outlasts the slot. */
    VoiceFrame frame() {
        return new VoiceFrame(kind, mode, Arrays.copyOf(bytes, length));
    }

    short[] samples() {
        if (samples.length == 0) {
            samples = new short[codec.frameSamples()];
        }
        return samples;
    }

    void releaseTo(Deque<Slot> free) {
        if (free.size() < MOST_FREE) {
            free.push(this);
        }
    }

    /** This thread's. */
    static Deque<Slot> free(Codec codec) {
        return FREE.get().computeIfAbsent(codec, first -> new ArrayDeque<>());
    }
}
