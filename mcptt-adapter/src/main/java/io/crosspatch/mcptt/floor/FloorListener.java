package io.crosspatch.mcptt.floor;

import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.wire.FloorMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The listening half of a floor participant, for all of a leg's sessions at once. Every session gets every over, so
 * the first to bring one is listened to until it ends. Floor messages and voice may overtake each other, and either
 * may be lost, so either one opens an over.
 */
public final class FloorListener {
    /** For this long after an over, its packets are stragglers and not a new over whose Floor Taken was lost. */
    private static final long STRAGGLER_MS = 300;

    /** Longer than our own voice is taken to echo for. */
    private static final long SET_ASIDE_MS = 400;

    /** Each marked packet puts off the moment when they are discarded. */
    private static final int MOST_EARLY = 64;

    private static final Claim UNNAMED = Claim.heard(null, Urgency.NORMAL);

    private record Early(Bearer from, VoicePacket packet) {}

    private final PatchPort patch;
    private final Scheduler clock;
    private final LegId leg;
    private final long t103Ms;
    private final BooleanSupplier ownVoiceIsOut;
    private final Timer silence;
    private final Timer linger;
    private final Timer nameWait;
    /** Runs while the server is relaying one of our own talkers, which it may do long after we have stopped. */
    private final Timer ownTalker;
    /** Voice that was taken for our own, kept for a moment in case another talker's Floor Taken is late or lost. */
    private final List<Early> early = new ArrayList<>();

    private final Timer earlyExpiry;
    private @Nullable Bearer ear;
    private @Nullable VoiceReceiver current;
    /** An over that has ended by floor control, and whose last packets may still come. */
    private @Nullable VoiceReceiver finishing;

    /** When a Floor Idle ended that over before any Floor Taken had begun it. The voice may have overtaken the Idle. */
    private @Nullable Long doubtedSinceMs;

    private @Nullable OverriddenTalker overridden;
    /** The talker whom the server left talking when it gave one of ours a dual floor. */
    private @Nullable VoiceReceiver overriddenByUs;
    /** Whether the server has said that the overriding talker's voice is on a stream of its own. */
    private boolean streamsDiffer;

    private @Nullable VoiceReceiver last;
    private long lastEndedMs;
    private long openedMs;
    private boolean currentHadTaken;
    private long setAsideMs;
    private Claim lastTaken = UNNAMED;
    private long lastTakenMs;

    public FloorListener(PatchPort patch, LegId leg, long t103Ms, BooleanSupplier ownVoiceIsOut) {
        this.patch = patch;
        this.clock = patch.scheduler();
        this.leg = leg;
        this.t103Ms = t103Ms;
        this.ownVoiceIsOut = ownVoiceIsOut;
        this.silence = new Timer(clock);
        this.linger = new Timer(clock);
        this.nameWait = new Timer(clock);
        this.ownTalker = new Timer(clock);
        this.earlyExpiry = new Timer(clock);
    }

    /** Takes any message but a Floor Taken that names one of our own talkers. */
    public void onFloor(Bearer from, FloorMessage message) {
        if (message instanceof FloorMessage.Taken taken) {
            onTaken(from, taken);
        } else if (message instanceof FloorMessage.Idle) {
            onIdle(from, Indicators.isDual(message));
        } else if (message instanceof FloorMessage.Granted && Indicators.isDual(message)) {
            overriddenByUs = current;
        } else if (message instanceof FloorMessage.Granted) {
            dropOverridden("it was overridden");
            onFloorFree(from);
        }
    }

    /** While two are talking, the dual floor bit tells whose end it is. */
    private void onIdle(Bearer from, boolean dual) {
        if (dual && current != null && current.equals(overriddenByUs)) {
            // It answers our own release. The other goes on, unless it has stopped and we were not told.
            silence.start(OverriddenTalker.SILENCE_MS, () -> endCurrent("it was overridden, and its voice stopped"));
            return;
        }
        if (overridden == null || !overridden.isTalking()) {
            dropOverridden("it was overridden");
        } else if (!dual) {
            overridden.mayHaveStopped();
            return;
        }
        VoiceReceiver ended = current;
        onFloorFree(from);
        if (ended != null && ended.equals(finishing) && isAwaitingName(ended) && !currentHadTaken) {
            doubtedSinceMs = clock.nowMs();
            awaitLastPackets(from, ended);
        }
    }

    private void onTaken(Bearer from, FloorMessage.Taken taken) {
        if (!listensTo(from)) {
            return;
        }
        Identity talker = McpttNames.identity(taken.grantedParty() != null ? taken.grantedParty() : taken.userId());
        Claim claim = Claim.heard(talker, Indicators.urgency(taken.indicator())).withMarks(from.callMarks());
        boolean overriderGoesOn = Indicators.isDual(taken) && finishing != null && finishing.isOf(talker);
        if (!Indicators.isDual(taken)) {
            endDualFloor(from, talker);
        } else if (overridden == null && !overriderGoesOn) {
            beginDualFloor(from, talker, taken.ssrc());
        } else if (overridden != null && overridden.is(talker)) {
            return;
        }
        if (finishing != null && current == null && (overriderGoesOn || isAwaitingName(finishing))) {
            // The Floor Idle was another's: the overridden talker's, or the last over's if voice overtook both.
            resume(finishing);
        }
        Identity known = current == null ? null : current.over.claim().talker().identity();
        if (current != null && (known == null || talker == null || known.equals(talker))) {
            current.over.update(claim);
            awaitVoice();
        } else {
            onFloorFree(from);
            open(from, claim);
        }
        currentHadTaken = true;
        announce();
        boolean justBefore = clock.nowMs() - setAsideMs < Bearer.OVERTAKE_MS;
        takeBack(from, source -> justBefore || source.equals(taken.ssrc())).forEach(packet -> onVoice(from, packet));
        lastTaken = claim;
        lastTakenMs = clock.nowMs();
    }

    /** Takes a Floor Taken that names one of our own talkers. */
    public void onOwnTaken(Bearer from) {
        onFloorFree(from);
        early.removeIf(held -> held.from().equals(from));
        ownTalker.start(t103Ms, () -> {});
    }

    /** Floor Idle, or a sign that the floor is now ours. */
    private void onFloorFree(Bearer from) {
        ownTalker.stop();
        if (current != null && from.equals(ear)) {
            finishLingering();
            finishing = current;
            doubtedSinceMs = null;
            current = null;
            lastTaken = UNNAMED;
            silence.stop();
            awaitLastPackets(from, finishing);
        }
    }

    public void onVoice(Bearer from, VoicePacket packet) {
        if (!listensTo(from)) {
            return;
        }
        if (overridden != null && overridden.isSourceOf(from, packet)) {
            boolean overridersFirst = !streamsDiffer && packet.marker() && current != null && !current.hasHeard();
            if (!overridersFirst && (current != null || overridden.isTalking())) {
                overridden.accept(packet);
                return;
            }
            dropOverridden("it was overridden");
        }
        if (finishing != null && isTailOf(finishing, packet)) {
            onTail(from, finishing, packet);
            return;
        }
        finishLingering();
        if (current != null && isFromAnotherTalker(current, packet)) {
            endCurrent("another talker's voice took its place");
        }
        if (current == null && (ownTalker.isRunning() || ownVoiceIsOut.getAsBoolean())) {
            setAside(from, packet);
        } else if (current == null && !isStraggler(packet)) {
            open(from, clock.nowMs() - lastTakenMs < STRAGGLER_MS ? lastTaken : UNNAMED);
            // Its Floor Taken is most likely just behind, and some legs cannot correct a name once it is given.
            nameWait.start(Bearer.OVERTAKE_MS, this::announce);
            takeBack(from, source -> !packet.marker() && source == packet.ssrc())
                    .forEach(Objects.requireNonNull(current)::accept);
        }
        if (current != null) {
            awaitVoice();
            current.accept(packet);
        }
    }

    private void onTail(Bearer from, VoiceReceiver ended, VoicePacket packet) {
        ended.accept(packet);
        if (current == null && doubtedSinceMs != null && clock.nowMs() - doubtedSinceMs >= STRAGGLER_MS) {
            // No tail is so long: the Floor Idle was from before this over, whose Floor Taken is lost.
            resume(ended);
            announce();
        } else {
            awaitLastPackets(from, ended);
        }
    }

    private void resume(VoiceReceiver ended) {
        current = ended;
        ended.resume();
        finishing = null;
        linger.stop();
        awaitVoice();
    }

    /** A session has ended. If another remains, the rest of the over comes in on that. */
    public void forget(Bearer gone, String reason) {
        if (overridden != null && overridden.isOn(gone)) {
            dropOverridden(reason);
        }
        if (gone.equals(ear)) {
            gone.flush();
            finishLingering();
            endCurrent(reason);
            last = null;
        }
    }

    /** The talker before may be talking still, or may seem to have ended through a Floor Idle or the other's voice. */
    private void beginDualFloor(Bearer from, @Nullable Identity overrider, @Nullable Integer overriderSsrc) {
        boolean currentIsFirst = current != null
                && !isAwaitingName(current)
                && !Objects.equals(overrider, current.over.claim().talker().identity());
        VoiceReceiver justEnded = from.equals(ear) && clock.nowMs() - lastEndedMs < STRAGGLER_MS ? last : null;
        VoiceReceiver first = currentIsFirst ? current : finishing != null ? finishing : justEnded;
        Integer ssrc = first == null ? null : first.ssrc();
        if (first == null || ssrc == null || ssrc.equals(overriderSsrc)) {
            return;
        }
        if (currentIsFirst) {
            current = null;
        } else {
            finishing = null;
            linger.stop();
        }
        streamsDiffer = overriderSsrc != null;
        overridden = new OverriddenTalker(from, ssrc, first, claim -> from.receive(patch, leg, claim));
    }

    /** A Floor Taken without the dual floor bit names the one talker that there now is. */
    private void endDualFloor(Bearer from, @Nullable Identity talker) {
        if (overridden == null || !overridden.is(talker)) {
            dropOverridden("it was overridden");
            return;
        }
        VoiceReceiver restored = overridden.restore();
        overridden = null;
        onFloorFree(from);
        if (restored != null) {
            current = restored;
            awaitVoice();
            restored.over.markLosing(false);
        }
    }

    private void dropOverridden(String reason) {
        OverriddenTalker dropped = overridden;
        overridden = null;
        if (dropped != null) {
            dropped.end(reason);
        }
    }

    private void setAside(Bearer from, VoicePacket packet) {
        if (ownTalker.isRunning()) {
            ownTalker.start(t103Ms, () -> {});
        }
        if (packet.marker()) {
            if (clock.nowMs() - setAsideMs >= Bearer.OVERTAKE_MS) {
                early.clear();
            }
            setAsideMs = clock.nowMs();
            earlyExpiry.start(SET_ASIDE_MS, early::clear);
        }
        if (packet.marker() || early.stream().anyMatch(held -> held.from().equals(from))) {
            early.add(new Early(from, packet));
        }
        if (early.size() > MOST_EARLY) {
            early.remove(0);
        }
    }

    /** Gives what was set aside from the wanted sources, and forgets the rest. */
    private List<VoicePacket> takeBack(Bearer from, Predicate<Integer> wanted) {
        List<VoicePacket> packets = early.stream()
                .filter(held ->
                        held.from().equals(from) && wanted.test(held.packet().ssrc()))
                .map(Early::packet)
                .toList();
        early.clear();
        return packets;
    }

    private boolean listensTo(Bearer from) {
        return (current == null && finishing == null && (overridden == null || !overridden.isTalking()))
                || from.equals(ear);
    }

    /** An over can be so short that its Floor Idle overtakes all of it. */
    private boolean isTailOf(VoiceReceiver ended, VoicePacket packet) {
        return ended.hasHeard() ? ended.hasHeard(packet.ssrc()) && !packet.marker() : current == null;
    }

    private boolean isFromAnotherTalker(VoiceReceiver receiver, VoicePacket packet) {
        return receiver.hasHeard()
                && !receiver.hasHeard(packet.ssrc())
                && (last == null || !receiver.hasOnlyTailOf(last));
    }

    private void awaitLastPackets(Bearer from, VoiceReceiver ended) {
        boolean doubted = doubtedSinceMs != null && current == null;
        linger.startAt(doubted ? clock.nowMs() + STRAGGLER_MS : ended.lingerUntilMs(), () -> {
            from.flush();
            finishLingering();
        });
    }

    private boolean isAwaitingName(VoiceReceiver receiver) {
        return receiver.over.claim().talker().identity() == null && clock.nowMs() - openedMs < STRAGGLER_MS;
    }

    private boolean isStraggler(VoicePacket packet) {
        return last != null
                && last.hasHeard(packet.ssrc())
                && !packet.marker()
                && clock.nowMs() - lastEndedMs < STRAGGLER_MS;
    }

    private void open(Bearer from, Claim claim) {
        ear = from;
        openedMs = clock.nowMs();
        currentHadTaken = false;
        current = from.receive(patch, leg, claim);
        awaitVoice();
    }

    /** While the last over lingers the new one is held unannounced, or it would count as losing to that one. */
    private void announce() {
        nameWait.stop();
        if (current != null && finishing == null) {
            current.announce();
        }
    }

    private void awaitVoice() {
        silence.start(t103Ms, () -> endCurrent("its voice stopped with no Floor Idle"));
    }

    private void finishLingering() {
        VoiceReceiver ending = finishing;
        if (ending != null) {
            finishing = null;
            linger.stop();
            end(ending, "the talker let go");
            announce();
        }
    }

    private void endCurrent(String reason) {
        VoiceReceiver ending = current;
        if (ending != null) {
            current = null;
            silence.stop();
            end(ending, reason);
        }
    }

    private void end(VoiceReceiver ending, String reason) {
        last = ending;
        lastEndedMs = clock.nowMs();
        ending.announce();
        ending.end(reason);
    }
}
