package io.crosspatch.simulator.tetra;

import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.Site;
import io.crosspatch.tetra.wire.SealedHalfSlot;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives one call's speech to whoever has been allowed to talk. An over is recorded from its first slot, so a grant that
 * is never used leaves none. Speech and signalling travel apart, and either may lawfully be the first to arrive.
 */
final class Listening {
    private static final long GRANT_WAIT_MS = 10_000;
    private static final String UNGRANTED = "speech came without a grant";

    private record Packet(RtpPacket rtp, TrafficPdu slot) {}

    private final IsiCall call;
    private final Timer grantWait;
    private final List<Packet> early = new ArrayList<>();
    private Runnable onSpeech = () -> {};
    private @Nullable Tsi talker;
    private @Nullable Recording<Tsi> over;
    private long grantedNs;
    private boolean mayAsk;
    private boolean grantsItself;
    private boolean closed;
    private int stragglers;

    /** Interruptions that the gateway may not know of yet. */
    private int excuses;

    Listening(IsiCall call, Site site) {
        this.call = call;
        this.grantWait = new Timer(site.loop());
    }

    /** Where this SwMI grants, speech cannot overtake a grant. */
    void grantsItself() {
        grantsItself = true;
    }

    /** The action runs before each slot is placed. */
    void onSpeech(Runnable action) {
        onSpeech = action;
    }

    boolean hasTalker() {
        return talker != null;
    }

    void begin(Tsi party, boolean othersMayAsk) {
        talker = party;
        grantedNs = System.nanoTime();
        mayAsk = othersMayAsk;
        over = null;
        grantWait.stop();
        early.forEach(packet -> add(packet, party));
        early.clear();
    }

    void end(Ending how) {
        stragglers = talker == null ? stragglers : TrafficPdu.LAST_NUMBER;
        talker = null;
        if (over != null) {
            over.end(how);
        }
    }

    /** Ends the over, and drops whatever more comes of it until the action that is returned has run. */
    Runnable interrupt() {
        end(Ending.REPLACED);
        stragglers = 0;
        excuses++;
        return () -> excuses--;
    }

    /** What the gateway sent before it knew of the end is still added to its over. */
    void close() {
        closed = true;
        grantWait.stop();
        if (over != null) {
            over.end(Ending.CALL_ENDED);
        }
    }

    void receive(RtpPacket rtp, TrafficPdu slot, boolean continues) {
        Packet packet = new Packet(rtp, slot);
        if (!closed) {
            onSpeech.run();
        }
        if (talker != null) {
            add(packet, talker);
        } else if (continues && over != null && stragglers > 0) {
            stragglers--;
            over.add(rtp, frames(slot));
        } else if (!closed && excuses == 0 && call.site.expect(!grantsItself, UNGRANTED)) {
            early.add(packet);
            if (!grantWait.isRunning()) {
                grantWait.start(GRANT_WAIT_MS, () -> call.site.violation(UNGRANTED));
            }
        }
    }

    private void add(Packet packet, Tsi party) {
        Recording<Tsi> heard = over;
        if (heard == null) {
            heard = call.line.listen(party, grantedNs);
            over = heard;
            heard.priority(call.priority);
            heard.mark(HeardOver.Mark.EMERGENCY, call.isEmergency());
            heard.mark(HeardOver.Mark.BROADCAST, call.service.isBroadcast());
            heard.mark(HeardOver.Mark.PROTECTED, call.service.encrypted());
            heard.mark(HeardOver.Mark.FULL_DUPLEX, call.duplex);
            heard.mark(HeardOver.Mark.NO_PERMISSION, !mayAsk);
        }
        heard.add(packet.rtp, frames(packet.slot));
        if (closed) {
            heard.end(Ending.CALL_ENDED);
        }
    }

    private List<VoiceFrame> frames(TrafficPdu slot) {
        return call.service.encrypted()
                ? List.of(
                        new SealedHalfSlot(false, slot.first()).frame(),
                        new SealedHalfSlot(true, slot.second()).frame())
                : List.of(slot.first().toClearFrame(), slot.second().toClearFrame());
    }
}
