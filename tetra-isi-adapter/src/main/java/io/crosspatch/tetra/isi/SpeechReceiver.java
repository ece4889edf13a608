package io.crosspatch.tetra.isi;

import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.time.Timer;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.voice.IncomingSpeech;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.Resequencer;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One call's incoming slots. Speech and signalling travel apart, so a talker's first packets may come before the news of
 * the grant, and the last after that of its end. Neither is lost.
 */
final class SpeechReceiver implements IsiLink.Packets {
    /** How long speech that belongs to nobody is kept, which covers one repeat of a lost SIP request. */
    private static final long EARLY_MS = 1_000;

    /** A packet's time, and a little. */
    private static final long STRAGGLER_MS = 80;

    private static final long LONGEST_LINGER_MS = 500;

    /** More than the gap at the 18th frame. */
    private static final long SAME_SPURT_MS = 150;

    private static final int NEAR_SLOTS = 4;
    private static final int MOST_SLOTS = TrafficPdu.LAST_NUMBER;

    private record Packet(long arrivedMs, int ssrc, int sequence, int timestamp, TrafficPdu pdu) {
        /** Whether it is the other's next, or would be near it in one spurt but for loss, duplication or reordering. */
        boolean isBeside(Packet other, long jitterMs) {
            int ticks = timestamp - other.timestamp;
            int slots = ticks == TrafficPdu.TICKS ? 1 : (short) (sequence - other.sequence);
            return ssrc == other.ssrc
                    && ticks == slots * TrafficPdu.TICKS
                    && Math.abs(slots) <= NEAR_SLOTS
                    && arrivedMs - other.arrivedMs < SAME_SPURT_MS + jitterMs + Math.max(0L, slots - 1) * TrafficPdu.MS;
        }

        /** The count may start again at any change of talker (EN 300 392-3-8 table D.1). */
        boolean restartsAfter(Packet earlier) {
            return ssrc != earlier.ssrc
                    || (timestamp - earlier.timestamp > 0 && (short) (sequence - earlier.sequence) <= 0);
        }
    }

    private final LegContext leg;
    private final Resequencer<Packet> resequencer;
    private final Timer timer;
    private final Deque<Packet> early = new ArrayDeque<>();
    private Runnable onUnclaimed = () -> {};
    private Runnable onSilence = () -> {};
    private Runnable onFinished = () -> {};
    private @Nullable IncomingSpeech speech;
    private @Nullable String ending;
    private long lingerUntilMs;

    /** The newest packet of the talker who is heard, or was last. */
    private @Nullable Packet newest;

    private @Nullable Packet delivered;

    SpeechReceiver(LegContext leg) {
        this.leg = leg;
        this.resequencer = new Resequencer<>(leg.thread, this::deliver);
        this.timer = new Timer(leg.thread);
    }

    /** The action runs whenever speech comes while nobody is being listened to. It may call {@link #listen}. */
    void onUnclaimedSpeech(Runnable action) {
        onUnclaimed = action;
    }

    /** Gives the over all speech from now, and what came early. The action follows its end for want of packets. */
    void listen(IncomingOver over, Runnable silent) {
        speech = new IncomingSpeech(over, leg.sealed);
        onSilence = silent;
        delivered = null;
        newest = null;
        timer.start(leg.timers.firstPacketMs(), this::fallSilent);
        forgetOld();
        while (!early.isEmpty()) {
            take(early.remove());
        }
    }

    /** What has come is nobody's that may be heard, and nor is what continues it. */
    void dropEarlySpeech() {
        newest = early.isEmpty() ? newest : early.getLast();
        early.clear();
    }

    boolean isListening() {
        return speech != null;
    }

    /** The radio that is being listened to, if it has a name. */
    Optional<Tsi> talker() {
        return speech == null
                ? Optional.empty()
                : TetraNames.tsi(speech.over().claim().talker().identity());
    }

    /** Ends the over once its last packets have had time to come. */
    void finish(String reason) {
        finish(reason, () -> {});
    }

    /** The action runs just before the patch is told. */
    void finish(String reason, Runnable then) {
        if (speech != null && ending == null) {
            onFinished = then;
            ending = reason;
            lingerUntilMs = leg.thread.nowMs() + LONGEST_LINGER_MS;
            linger();
        }
    }

    /** Ends now an over that is only waiting for its last packets. */
    void settle() {
        if (ending != null) {
            cut(ending);
        }
    }

    /** Ends the over now. */
    void cut(String reason) {
        resequencer.flush();
        timer.stop();
        IncomingSpeech ended = speech;
        String why = ending == null ? reason : ending;
        speech = null;
        ending = null;
        if (ended != null) {
            Runnable then = onFinished;
            onFinished = () -> {};
            then.run();
            leg.overEnded();
            ended.over().end(why);
        }
    }

    @Override
    public void receive(RtpPacket rtp) throws MalformedException {
        Packet packet = new Packet(
                leg.thread.nowMs(), rtp.ssrc(), rtp.sequence(), rtp.timestamp(), TrafficPdu.parse(rtp.payload()));
        if (speech != null) {
            take(packet);
        } else if (newest != null && packet.isBeside(newest, jitterMs())) {
            // A talker who was cut off and does not know yet, or a straggler. It must not open the next over.
            note(packet);
        } else {
            early.add(packet);
            forgetOld();
            onUnclaimed.run();
        }
    }

    private void take(Packet packet) {
        if (newest != null && packet.restartsAfter(newest)) {
            resequencer.flush();
            delivered = null;
        }
        note(packet);
        if (ending == null) {
            timer.start(leg.timers.endLossMs(), this::fallSilent);
        } else {
            linger();
        }
        resequencer.accept(packet.sequence(), packet);
    }

    /** A radio deciphers by counting slots, so there even those that were never sent must keep their place. */
    private void deliver(Packet packet, int lost) {
        Packet before = delivered;
        delivered = packet;
        if (speech == null) {
            return;
        }
        int unsent =
                leg.sealed && before != null ? (packet.timestamp() - before.timestamp()) / TrafficPdu.TICKS - 1 : 0;
        for (int left = Math.min(Math.max(lost, unsent), MOST_SLOTS); left > 0; left--) {
            speech.send(HalfSlot.ABSENT, HalfSlot.ABSENT);
        }
        speech.send(packet.pdu().first(), packet.pdu().second());
    }

    private void note(Packet packet) {
        if (newest == null || packet.timestamp() - newest.timestamp() > 0 || !packet.isBeside(newest, jitterMs())) {
            newest = packet;
        }
    }

    /** Nothing on a link that has not reordered. */
    private long jitterMs() {
        return resequencer.waitMs() - Resequencer.WAIT_MS;
    }

    private void linger() {
        timer.startAt(Math.min(leg.thread.nowMs() + STRAGGLER_MS + jitterMs(), lingerUntilMs), this::settle);
    }

    private void fallSilent() {
        newest = null;
        onSilence.run();
        cut("its speech stopped coming");
    }

    private void forgetOld() {
        while (early.size() > MOST_SLOTS
                || (!early.isEmpty() && early.element().arrivedMs() < leg.thread.nowMs() - EARLY_MS)) {
            early.remove();
        }
    }
}
