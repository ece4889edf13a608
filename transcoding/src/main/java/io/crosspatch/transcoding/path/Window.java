package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The recent part of a growing sequence of frames, addressed by position in the whole. It stays on one thread. */
final class Window implements AutoCloseable {
    /** Forgetting in batches keeps the cost of shifting the list off most frames. */
    private static final int BATCH = 32;

    private final Codec codec;
    private final Deque<Slot> free;
    private final List<Slot> slots = new ArrayList<>();
    private int offset;
    private int first;

    /** It is what a listener who is on time asks for, and needs no copy. */
    private VoiceFrame newest = VoiceFrame.LOST;

    Window(Codec codec, int first) {
        this.codec = codec;
        this.free = Slot.free(codec);
        this.offset = first;
        this.first = first;
    }

    int first() {
        return first;
    }

    int end() {
        return offset + slots.size();
    }

    Slot slot(int position) {
        return slots.get(position - offset);
    }

    VoiceFrame frame(int position) {
        return position == end() - 1 ? newest : slot(position).frame();
    }

    Slot add(VoiceFrame frame) {
        Slot slot = Slot.holding(frame, codec, free);
        slots.add(slot);
        newest = frame;
        return slot;
    }

    void forgetBefore(int position) {
        first = Math.max(first, Math.min(position, end()));
        if (first - offset >= BATCH) {
            releaseForgotten();
        }
    }

    @Override
    public void close() {
        first = end();
        releaseForgotten();
    }

    private void releaseForgotten() {
        List<Slot> forgotten = slots.subList(0, first - offset);
        forgotten.forEach(slot -> slot.releaseTo(free));
        forgotten.clear();
        offset = first;
    }
}
