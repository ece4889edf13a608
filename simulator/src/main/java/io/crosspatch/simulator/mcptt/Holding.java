package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.time.Repeater;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.FloorIndicator;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.Recording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A claim that has the floor: its timers, its recording if it is the gateway's, and the relay of its voice. */
final class Holding {
    final Claim claim;
    /** Whether it overrode another without a revoke. */
    final boolean dual;

    final Timer silence;
    final Timer grace;
    /** Of the Floor Granted or Floor Revoke that its talker may have missed. */
    final Repeater reminder;

    final @Nullable Recording<String> recording;

    private final McpttLine line;
    private final Set<McpttSession> relayedTo = new HashSet<>();

    Holding(Claim claim, boolean dual, McpttLine line, Scheduler loop) {
        this.claim = claim;
        this.dual = dual;
        this.line = line;
        this.silence = new Timer(loop);
        this.grace = new Timer(loop);
        this.reminder = new Repeater(loop);
        this.recording = claim.session == null ? null : line.listen(claim.talker);
        if (recording != null) {
            recording.priority(claim.priority);
            recording.mark(Mark.DUAL_FLOOR, dual);
            Indicators.mark(recording, claim.indicator);
        }
    }

    /** The kind of call, unless the talker claims another. */
    FloorIndicator indicator() {
        FloorIndicator kind = claim.indicator.has(FloorIndicator.Flag.NORMAL) || claim.session != null
                ? line.indicator()
                : claim.indicator;
        return dual ? kind.with(FloorIndicator.Flag.DUAL_FLOOR) : kind;
    }

    Runnable relay(McpttCodec codec, List<VoiceFrame> frames) {
        List<Runnable> packets = new ArrayList<>();
        for (McpttSession session : line.sessions) {
            if (session.isUp() && !claim.isFrom(session)) {
                if (claim.talk != null) {
                    session.expectAgreed(codec);
                }
                packets.add(session.prepare(dual, relayedTo.add(session), claim.ssrc, codec, frames));
            }
        }
        return () -> packets.forEach(Runnable::run);
    }

    void end(HeardOver.Ending how) {
        silence.stop();
        grace.stop();
        reminder.stop();
        if (recording != null) {
            recording.end(how);
        }
    }
}
