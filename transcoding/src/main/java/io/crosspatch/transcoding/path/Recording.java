package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceDecoder;
import org.jspecify.annotations.Nullable;

/**
 * One talker's frames as they arrived. Each is decoded at most once, and only when somebody needs its samples: a
 * pass-through that is on time decodes nothing, and held audio is decoded as it plays rather than in one lump.
 */
final class Recording implements AutoCloseable {
    /** How long a gap between arrivals is remembered as a sign of more to come. */
    private static final long BURST_MEMORY_MS = 2_000;

    private static final int STEP_FRAMES = 7;

    final VoicePath.Source source;
    final Codec codec;

    /** Its frames are ciphertext, which must never reach a vocoder, and of which none can be left out or made up. */
    final boolean sealed;

    private final Vocoders vocoders;
    private final Level level;
    private final PauseDetector pauses;
    private final Window slots;
    private @Nullable VoiceDecoder decoder;
    private int decodedEnd;
    private short @Nullable [] tail;
    private long lastArrivalMs;
    private long burstGapMs;
    private long burstSeenMs;

    Recording(VoicePath.Source source, boolean sealed, Vocoders vocoders) {
        this.source = source;
        this.codec = source.codec();
        this.sealed = sealed;
        this.slots = new Window(codec, 0);
        this.pauses = new PauseDetector(codec.frameMs());
        this.vocoders = vocoders;
        this.level = new Level(source.gainDb(), codec.sampleRateHz());
    }

    void add(VoiceFrame frame, long nowMs) {
        long gapMs = slots.end() == 0 ? 0 : nowMs - lastArrivalMs;
        if (gapMs >= burstGapMs || nowMs - burstSeenMs > BURST_MEMORY_MS) {
            burstGapMs = gapMs;
            burstSeenMs = nowMs;
        }
        lastArrivalMs = nowMs;
        slots.add(frame).arrivedMs = nowMs;
    }

    int first() {
        return slots.first();
    }

    int end() {
        return slots.end();
    }

    void forgetBefore(int position) {
        slots.forgetBefore(position);
    }

    VoiceFrame frame(int position) {
        return slots.frame(position);
    }

    long arrivedMs(int position) {
        return slots.slot(position).arrivedMs;
    }

    /** The array is used again once the frame is forgotten. */
    short[] pcm(int position) {
        return decoded(position).samples();
    }

    /**
     * Whether a frame would be behind if it were sent at the given time. Frames that come in bursts must wait their
     * turn, and that wait is kept: without it the next burst would come too late, in mid-word.
     */
    boolean isLateAt(int position, long sendMs) {
        long neededWaitMs = Math.max(0, burstGapMs - codec.frameMs());
        return holds(position) && sendMs - slots.slot(position).arrivedMs > neededWaitMs + 1;
    }

    /** Whether these frames are all part of a pause that can be shortened. */
    boolean isSpare(int first, int last) {
        boolean spare = !sealed;
        for (int position = first; spare && position <= last; position++) {
            spare = holds(position) && decoded(position).spare;
        }
        return spare;
    }

    /** Decodes a few more frames, so that no call waits behind a whole hold's worth. Returns whether it got there. */
    boolean decodeTowards(int position) {
        int reached = Math.min(Math.min(position, end() - 1), Math.max(decodedEnd, first()) + STEP_FRAMES);
        if (holds(reached)) {
            decoded(reached);
        }
        return reached >= position;
    }

    boolean hasTail() {
        return codec != Codec.LINEAR && Vocoders.silence(codec, 0).kind() == VoiceFrame.Kind.SPEECH;
    }

    /** What the decoder still holds after the last frame: an MBE decoder has rendered only half of that. */
    short[] tail() {
        if (tail == null) {
            decoded(end() - 1);
            tail = new short[codec.frameSamples()];
            if (hasTail()) {
                decode(Vocoders.silence(codec, end()), tail);
            }
        }
        return tail;
    }

    @Override
    public void close() {
        slots.close();
        if (decoder != null) {
            decoder.close();
        }
    }

    boolean holds(int position) {
        return position >= first() && position < end();
    }

    private Slot decoded(int position) {
        if (decodedEnd < first()) {
            decodedEnd = first();
            pauses.resume();
        }
        for (; decodedEnd <= position; decodedEnd++) {
            Slot slot = slots.slot(decodedEnd);
            VoiceFrame frame = slots.frame(decodedEnd);
            decode(frame, slot.samples());
            slot.spare = pauses.isSpare(slot.samples(), frame.kind() == VoiceFrame.Kind.PAUSE);
        }
        return slots.slot(position);
    }

    private void decode(VoiceFrame frame, short[] pcm) {
        if (decoder == null) {
            decoder = vocoders.decoder(codec);
        }
        decoder.decode(frame, pcm);
        level.apply(pcm);
    }
}
