package io.crosspatch.simulator.p25;

import io.crosspatch.p25.wire.CallParameters;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.Session;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sip.SipRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What a talkgroup and a radio's unit-to-unit calls have in common: one call at a time, with its spurts. */
public abstract class IssiLine extends SimulatedGroup<UnitId> {
    /** An INVITE or re-INVITE from the gateway. */
    public record Invitation(IssiPriority priority, CallParameters parameters, SipRequest request) {
        public boolean isReinvite() {
            return request.tagOf("To").isPresent();
        }
    }

    final List<IssiSession> sessions = new CopyOnWriteArrayList<>();
    volatile IncomingSpurt.Patience patience = IncomingSpurt.Patience.STANDARD;
    volatile CallParameters gatewayParameters = CallParameters.NONE;
    volatile boolean channelReady = true;

    @Nullable
    IssiSession current;

    @Nullable
    Spurts spurts;

    private final Queue<IssiPacket> packets = new ConcurrentLinkedQueue<>();
    private final List<Invitation> invitations = new CopyOnWriteArrayList<>();

    IssiLine(Site site, String name) {
        super(site, name);
    }

    public final List<Invitation> invitations() {
        return List.copyOf(invitations);
    }

    /** Waits for the gateway's n-th INVITE or re-INVITE, counted from 1. */
    public final Invitation awaitInvitation(int number) {
        Waits.until("INVITE number " + number + " to " + this, () -> invitations.size() >= number);
        return invitations.get(number - 1);
    }

    /** The {@code c-} lines of the gateway's latest INVITE or 200. */
    public final CallParameters gatewayParameters() {
        return gatewayParameters;
    }

    /**
     * Says whether this RFSS has a radio channel, as at first it does. Without one a group call says {@code c-resavail:0},
     * a unit-to-unit call gets 183, and a request gets Wait. When it comes, each of those goes ahead.
     */
    public final void channelReady(boolean ready) {
        site.run(() -> {
            if (channelReady != ready) {
                channelReady = ready;
                channelChanged();
                if (ready && spurts != null) {
                    spurts.channelReady();
                }
            }
        });
    }

    /** Mutes or unmutes what the gateway is sending. */
    public final void mute(boolean muted) {
        site.run(() -> Optional.ofNullable(spurts).ifPresent(live -> live.mute(muted)));
    }

    /** Sends any packet on the call's RTP stream. */
    public final void send(IssiPacket packet) {
        site.run(() -> Optional.ofNullable(current).ifPresent(session -> session.send(packet)));
    }

    /** Every packet of a type that the gateway has sent. */
    public final List<IssiPacket> packets(PacketType type) {
        return packets.stream().filter(packet -> packet.type() == type).toList();
    }

    @Override
    protected void discardLogs() {
        packets.clear();
        invitations.clear();
    }

    @Override
    protected final List<? extends Session> sessions() {
        return sessions;
    }

    abstract void channelChanged();

    abstract boolean allowsClear();

    /** The session has become the current one. */
    abstract void connected();

    /** The last session has failed before it came up. */
    abstract void notConnected(String why);

    final Recording<UnitId> listen(UnitId talker) {
        return record(talker);
    }

    final void note(Invitation invitation) {
        invitations.add(invitation);
    }

    final void up(IssiSession session) {
        if (current != null) {
            // The gateway has restarted, or lost the earlier call in some other way.
            current.hangUp();
        }
        current = session;
        spurts = new Spurts(site, session, this);
        connected();
    }

    final void down(IssiSession session, String why) {
        if (session.equals(current)) {
            Objects.requireNonNull(spurts).stop();
            spurts = null;
            current = null;
            callEnded(why);
            sessions.remove(session);
        } else if (sessions.remove(session) && sessions.isEmpty()) {
            notConnected(why);
        }
    }

    final void receive(RtpPacket rtp, IssiPacket packet) {
        if (!site.isLight()) {
            packets.add(packet);
        }
        if (spurts != null) {
            spurts.receive(rtp, packet);
        }
    }
}
