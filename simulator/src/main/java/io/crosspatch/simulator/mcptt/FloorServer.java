package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.time.Repeater;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.DenyCause;
import io.crosspatch.mcptt.wire.FloorIndicator;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.RevokeCause;
import io.crosspatch.simulator.Conduct;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The floor control server of one call (TS 24.380 clauses 6.3.4, 6.3.6), for the gateway's sessions and its own users. */
final class FloorServer implements FloorRole {
    private static final long T1_MS = 4_000;
    private static final long T3_MS = 3_000;
    /** T7, T8 and T20. */
    private static final long REPEAT_MS = 1_000;

    private static final int IDLE_TRIES = 10;
    private static final int TRIES = 3;
    private static final int STATED_DURATION_S = 600;
    /** Lets the last voice and Floor Idle get there before the BYE. */
    private static final long BROADCAST_END_MS = 100;

    /** The only user who may talk, in a broadcast. */
    @Nullable
    String broadcaster;

    private final McpttSip sip;
    private final McpttLine line;
    private final Conduct conduct;
    private final List<Claim> undecided = new ArrayList<>();
    private final List<Claim> queue = new ArrayList<>();
    /** Two under dual floor, the overriding one last. */
    private final List<Holding> holders = new CopyOnWriteArrayList<>();

    private final Repeater idle;
    private int sequence;

    FloorServer(McpttSip sip, McpttLine line) {
        this.sip = sip;
        this.line = line;
        this.conduct = line.conduct();
        this.idle = new Repeater(sip.site().loop());
    }

    boolean isHeld() {
        return !holders.isEmpty();
    }

    void joined(McpttSession session) {
        if (session.theirs().implicitRequest()) {
            request(session, new FloorMessage.Request(null, null, null, line.indicator()));
        }
        if (!session.theirs().implicitRequest() || isHeld()) {
            announce(session);
        }
    }

    void left(McpttSession session) {
        withdraw(session);
        heldBy(session).ifPresent(holder -> free(holder, HeardOver.Ending.CALL_ENDED));
    }

    void revoke(RevokeCause cause) {
        for (Holding holder : holders) {
            Claim claim = holder.claim;
            if (claim.session != null && !holder.grace.isRunning()) {
                McpttSession talker = claim.session;
                holder.reminder.start(tries(TRIES), REPEAT_MS, () -> talker.send(new FloorMessage.Revoke(cause, null)));
                holder.grace.start(T3_MS, () -> timeOut(holder, "the floor was not released after Floor Revoke"));
            } else if (claim.talk != null) {
                claim.talk.end(Talk.Outcome.REVOKED, cause.code(), cause.meaning());
                free(holder, HeardOver.Ending.RELEASED);
            }
        }
    }

    @Override
    public void stop() {
        idle.stop();
        undecided.clear();
        queue.clear();
        holders.forEach(holder -> holder.end(HeardOver.Ending.CALL_ENDED));
        holders.clear();
        broadcaster = null;
    }

    @Override
    public void press(Transmission<String> talk) {
        Claim claim = new Claim(talk, line.indicator());
        talk.onRelease(() -> {
            queue.remove(claim);
            holders.stream().filter(holder -> holder.claim.equals(claim)).forEach(this::letGo);
        });
        decide(claim);
    }

    @Override
    public void receive(McpttSession from, FloorMessage message) {
        if (message instanceof FloorMessage.Request request) {
            request(from, request);
        } else if (message instanceof FloorMessage.Release) {
            withdraw(from);
            heldBy(from).ifPresentOrElse(holder -> free(holder, HeardOver.Ending.RELEASED), () -> announce(from));
        } else if (message instanceof FloorMessage.QueuePositionRequest) {
            queue.stream().filter(claim -> claim.isFrom(from)).forEach(this::tellPosition);
        } else {
            sip.site().expect(message instanceof FloorMessage.Ack, "a floor participant sent " + message.type());
        }
    }

    @Override
    public boolean expectsVoice(McpttSession from) {
        return heldBy(from).isPresent();
    }

    @Override
    public @Nullable Recording<String> overOf(McpttSession from, RtpPacket packet) {
        return heldBy(from).map(holder -> holder.recording).orElse(null);
    }

    @Override
    public void voice(McpttSession from, RtpPacket packet, List<VoiceFrame> frames) {
        Holding holder = heldBy(from).orElseThrow();
        sip.site()
                .expect(
                        packet.ssrc() == holder.claim.ssrc || !from.media.keepsSsrc,
                        "the RTP does not have the SSRC that Floor Granted gave");
        Objects.requireNonNull(holder.recording).add(packet, frames);
        expectVoice(holder);
        if (!holder.grace.isRunning()) {
            holder.reminder.stop();
        }
        from.media
                .formats
                .codecOf(packet)
                .ifPresent(codec -> holder.relay(codec, frames).run());
    }

    private Optional<Holding> heldBy(McpttSession session) {
        return holders.stream().filter(holder -> holder.claim.isFrom(session)).findFirst();
    }

    private void letGo(Holding holder) {
        if (holder.claim.has(Habit.VANISHES)) {
            holder.silence.start(T1_MS, () -> free(holder, HeardOver.Ending.TIMED_OUT));
        } else {
            free(holder, HeardOver.Ending.RELEASED);
        }
    }

    private void request(McpttSession session, FloorMessage.Request request) {
        String talker = Objects.requireNonNullElse(request.userId(), session.user);
        Optional<Holding> held = heldBy(session);
        if (held.isPresent()) {
            rename(held.get(), talker, request.indicator());
            sendGranted(session, held.get());
        } else if (queue.stream().anyMatch(claim -> claim.isFrom(session))) {
            queue.stream().filter(claim -> claim.isFrom(session)).forEach(this::tellPosition);
        } else if (!conduct.ignoresRequest(isHeld()) && undecided.stream().noneMatch(claim -> claim.isFrom(session))) {
            int priority = Math.min(
                    Objects.requireNonNullElse(request.priority(), 0),
                    Objects.requireNonNullElse(session.theirs().priority(), 0));
            Claim claim = new Claim(
                    talker, priority, Objects.requireNonNullElse(request.indicator(), FloorIndicator.NORMAL), session);
            undecided.add(claim);
            session.after(conduct.grantDelayMs(), () -> {
                if (undecided.remove(claim)) {
                    decide(claim);
                }
            });
        }
    }

    private void rename(Holding holder, String talker, @Nullable FloorIndicator indicator) {
        Recording<String> recording = Objects.requireNonNull(holder.recording);
        Indicators.mark(recording, indicator);
        if (!talker.equals(holder.claim.talker)) {
            holder.claim.talker = talker;
            recording.name(talker);
            announce();
        }
    }

    private void decide(Claim claim) {
        boolean remote = claim.session != null;
        if (remote && conduct.requests() == Conduct.Requests.DENY) {
            claim.deny(DenyCause.NO_RESOURCES);
        } else if ((remote && conduct.requests() == Conduct.Requests.RECEIVE_ONLY)
                || (broadcaster != null && !claim.isBy(broadcaster))) {
            claim.deny(DenyCause.RECEIVE_ONLY);
        } else if (holders.isEmpty()) {
            grant(claim, false, false);
        } else if (conduct.overrides() != Conduct.Overrides.NEVER
                && holders.stream().allMatch(holder -> claim.preempts(holder.claim, conduct.preemptingPriority()))) {
            override(claim);
        } else if (claim.session == null ? sip.options().queueing : claim.session.queues()) {
            queue.add(
                    (int) queue.stream()
                            .takeWhile(ahead -> ahead.priority >= claim.priority)
                            .count(),
                    claim);
            tellPosition(claim);
        } else {
            claim.deny(DenyCause.FLOOR_TAKEN);
        }
    }

    private void override(Claim claim) {
        if (conduct.overrides() == Conduct.Overrides.KEEP_BOTH
                && holders.stream().noneMatch(holder -> holder.dual)) {
            Optional.ofNullable(holders.get(0).claim.talk).ifPresent(Transmission::overridden);
            grant(claim, true, false);
        } else {
            queue.add(0, claim);
            revoke(RevokeCause.PREEMPTED);
        }
    }

    private void tellPosition(Claim claim) {
        claim.tellPosition(queue.indexOf(claim) + 1);
    }

    private void grant(Claim claim, boolean dual, boolean wasQueued) {
        Holding holder = new Holding(claim, dual, line, sip.site().loop());
        holders.add(holder);
        idle.stop();
        McpttSession talker = claim.session;
        if (talker != null) {
            holder.reminder.start(wasQueued ? tries(TRIES) : 1, REPEAT_MS, () -> sendGranted(talker, holder));
            expectVoice(holder);
        } else if (claim.talk != null) {
            McpttCodec codec = McpttCodec.of(claim.talk.frames(), line.codecs);
            claim.talk.paceAs(codec.vocoder());
            claim.talk.grant((first, frames) -> holder.relay(codec, frames));
        }
        if (claim.has(Habit.VOICE_BEFORE_TAKEN)) {
            sip.site().loop().after(Codec.AMR_WB.frameMs() * 3L / 2, this::announce);
        } else {
            present().forEach(session -> sendTaken(session, holder));
        }
    }

    private void expectVoice(Holding holder) {
        holder.silence.start(T1_MS, () -> timeOut(holder, "the floor was held for T1 with no voice and no release"));
    }

    private void timeOut(Holding holder, String violation) {
        sip.site().violation(violation);
        free(holder, HeardOver.Ending.TIMED_OUT);
    }

    private void free(Holding holder, HeardOver.Ending how) {
        holder.end(how);
        holders.remove(holder);
        if (holder.dual || isHeld()) {
            present().forEach(session -> sendIdle(session, holder.indicator()));
        }
        if (!isHeld() && !queue.isEmpty()) {
            grant(queue.remove(0), false, true);
            queue.forEach(this::tellPosition);
        } else if (!holder.claim.has(Habit.LOSES_RELEASE)) {
            idle.start(isHeld() ? 1 : tries(IDLE_TRIES), REPEAT_MS, this::announce);
        }
        if (broadcaster != null && !isHeld()) {
            line.sessions.forEach(session -> session.after(BROADCAST_END_MS, session::hangUp));
        }
    }

    private int tries(int ofARealServer) {
        return conduct.repeatsFloorMessages() ? ofARealServer : 1;
    }

    private void withdraw(McpttSession session) {
        undecided.removeIf(claim -> claim.isFrom(session));
        queue.removeIf(claim -> claim.isFrom(session));
    }

    private Stream<McpttSession> present() {
        return line.sessions.stream().filter(McpttSession::isUp);
    }

    private void announce() {
        present().forEach(this::announce);
    }

    private void announce(McpttSession session) {
        if (holders.isEmpty()) {
            sendIdle(session, line.indicator());
        }
        holders.forEach(holder -> sendTaken(session, holder));
    }

    private void sendGranted(McpttSession session, Holding holder) {
        session.send(new FloorMessage.Granted(
                sip.options().asksForAcks,
                STATED_DURATION_S,
                holder.claim.priority,
                holder.claim.ssrc,
                null,
                unlessNormal(holder.indicator())));
    }

    private void sendTaken(McpttSession session, Holding holder) {
        if (!holder.claim.isFrom(session)) {
            boolean mayRequest = broadcaster == null && conduct.requests() != Conduct.Requests.RECEIVE_ONLY;
            session.send(new FloorMessage.Taken(
                    sip.options().asksForAcks,
                    holder.claim.talker,
                    mayRequest,
                    null,
                    ++sequence,
                    holder.claim.ssrc,
                    null,
                    holder.indicator()));
        }
    }

    private void sendIdle(McpttSession session, FloorIndicator indicator) {
        session.send(new FloorMessage.Idle(sip.options().asksForAcks, ++sequence, null, unlessNormal(indicator)));
    }

    private static @Nullable FloorIndicator unlessNormal(FloorIndicator indicator) {
        return indicator.equals(FloorIndicator.NORMAL) ? null : indicator;
    }
}
