package io.crosspatch.mcptt.floor;

import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns one over's packets into an unbroken run of frames, by putting back what was lost and what DTX left out. */
final class VoiceReceiver {
    /** How late a frame may be in a pause before we take it that none was sent. */
    private static final int PAUSE_MARGIN_MS = 10;

    private static final int LONGEST_LINGER_MS = 500;

    final IncomingOver over;
    private final PayloadFormat format;
    private final int frameMs;
    private final Scheduler clock;
    private final Timer pause;
    /** How late the link has shown that a packet can be. */
    private final LongSupplier lateMs;

    private @Nullable Integer ssrc;
    private int nextTimestamp;
    private int packets;
    private long heardMs;
    private long longestGapMs;
    private long lingerLimitMs = Long.MAX_VALUE;
    private boolean announced;
    private boolean ended;

    VoiceReceiver(IncomingOver over, PayloadFormat format, Scheduler clock, LongSupplier lateMs) {
        this.lateMs = lateMs;
        this.format = format;
        this.frameMs = format.codec().frameMs();
        this.longestGapMs = frameMs;
        this.over = over;
        this.clock = clock;
        this.pause = new Timer(clock);
    }

    /** Tells the patch, once, that the talker has begun. */
    void announce() {
        if (!announced) {
            announced = true;
            over.announceTalking();
        }
    }

    boolean isOf(@Nullable Identity talker) {
        return talker != null && talker.equals(over.claim().talker().identity());
    }

    boolean hasEnded() {
        return ended;
    }

    /** Null until a packet has come. */
    @Nullable
    Integer ssrc() {
        return ssrc;
    }

    boolean hasHeard() {
        return ssrc != null;
    }

    boolean hasHeard(int source) {
        return ssrc != null && ssrc == source;
    }

    /** Whether all that it has had is the last few packets of an earlier over. */
    boolean hasOnlyTailOf(VoiceReceiver earlier) {
        return ssrc != null && earlier.hasHeard(ssrc) && packets <= LONGEST_LINGER_MS / frameMs;
    }

    /**
     * Floor control has ended the over, but may have overtaken its voice. Gives the time until which to await the
     * next packet, by how far apart they have been coming. Ask again after each.
     */
    long lingerUntilMs() {
        lingerLimitMs = Math.min(lingerLimitMs, clock.nowMs() + LONGEST_LINGER_MS);
        return Math.min(lingerLimitMs, clock.nowMs() + Math.max(longestGapMs + frameMs, lateMs.getAsLong()));
    }

    /** The message that seemed to end the over was an earlier one's. */
    void resume() {
        lingerLimitMs = Long.MAX_VALUE;
    }

    void accept(VoicePacket packet) {
        boolean paused = pause.isRunning();
        if (packets++ > 0 && !paused) {
            longestGapMs = Math.max(longestGapMs, clock.nowMs() - heardMs);
        }
        heardMs = clock.nowMs();
        int missing = (packet.timestamp() - nextTimestamp) / format.codec().frameSamples();
        if (packet.afterLoss() && hasHeard(packet.ssrc()) && !paused && missing > 0) {
            format.inPlaceOf(missing, packet.frames().size()).forEach(over::frame);
        }
        ssrc = packet.ssrc();
        nextTimestamp =
                packet.timestamp() + packet.frames().size() * format.codec().frameSamples();
        int delivered = 0;
        for (VoiceFrame frame : packet.frames()) {
            // The clock has already stood in for empty frames that lead a packet.
            if (delivered > 0 || !paused || !AmrWbPayload.isNoData(frame)) {
                delivered++;
                over.frame(frame);
            }
        }
        if (delivered > 0 && packet.frames().get(packet.frames().size() - 1).kind() == VoiceFrame.Kind.PAUSE) {
            fillPauseAt(clock.nowMs() + (long) delivered * frameMs + PAUSE_MARGIN_MS);
        } else if (delivered > 0) {
            pause.stop();
        }
    }

    void end(String reason) {
        ended = true;
        pause.stop();
        over.end(reason);
    }

    private void fillPauseAt(long timeMs) {
        pause.startAt(timeMs, () -> {
            fillPauseAt(timeMs + frameMs);
            over.frame(AmrWbPayload.NO_DATA_FRAME);
        });
    }
}
