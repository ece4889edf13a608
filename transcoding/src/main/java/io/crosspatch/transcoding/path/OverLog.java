package io.crosspatch.transcoding.path;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the records of one over's voice: its frames as they come, if they are wanted, and at the end its figures. */
final class OverLog {
    private final OverId over;
    private final Codec codec;
    private final PatchVoice.Witness witness;
    private final Map<LegId, Meter> meters = new HashMap<>();
    private final @Nullable Tape tape;
    private long firstFrameMs;
    private long frames;
    private long damaged;

    OverLog(OverId over, Codec codec, PatchVoice.Witness witness) {
        this.over = over;
        this.codec = codec;
        this.witness = witness;
        this.tape = witness.keepsAudio().getAsBoolean() ? new Tape() : null;
    }

    Meter meterOf(LegId leg) {
        return meters.computeIfAbsent(leg, unused -> new Meter());
    }

    void add(VoiceFrame frame, long nowMs) {
        if (frames++ == 0) {
            firstFrameMs = nowMs;
        }
        damaged += frame.kind() == VoiceFrame.Kind.LOST ? 1 : 0;
        if (tape != null) {
            tape.add(frame, nowMs - firstFrameMs);
            if (tape.isFull()) {
                handOver(tape, nowMs);
            }
        }
    }

    void finish(long nowMs) {
        if (tape != null && !tape.isEmpty()) {
            handOver(tape, nowMs);
        }
        Map<LegId, Notice.Passage> legs = new HashMap<>();
        meters.forEach((leg, meter) -> {
            if (!meter.isEmpty()) {
                legs.put(leg, meter.passage(frames * codec.frameMs()));
            }
        });
        witness.notices().accept(new Notice.OverMeasured(over, damaged * codec.frameMs(), legs));
    }

    private void handOver(Tape filled, long nowMs) {
        witness.notices().accept(new Notice.OverAudio(over, codec, nowMs - firstFrameMs, filled.take()));
    }
}
