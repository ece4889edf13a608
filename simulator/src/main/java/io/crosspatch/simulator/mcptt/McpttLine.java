package io.crosspatch.simulator.mcptt;

import io.crosspatch.mcptt.wire.FloorIndicator;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.Session;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a group and a phone's private calls have in common: sessions with the gateway. Talkers are MCPTT IDs. */
public abstract class McpttLine extends SimulatedGroup<String> {
    final List<McpttSession> sessions = new CopyOnWriteArrayList<>();
    final Queue<FloorMessage> received = new ConcurrentLinkedQueue<>();
    volatile List<McpttCodec> codecs = List.of(McpttCodec.AMR_WB);
    volatile List<McpttCodec> agreed = List.of();

    McpttLine(Site site, String name) {
        super(site, name);
    }

    /** What the calls that follow offer and accept, the preferred one first. At first AMR-WB alone. */
    public final void codecs(McpttCodec... supported) {
        codecs = List.of(supported);
    }

    /** What the latest offer and answer left. */
    public final List<McpttCodec> agreedCodecs() {
        return agreed;
    }

    /** Every floor message of a kind that the gateway has sent. */
    public final <M extends FloorMessage> List<M> floorMessages(Class<M> kind) {
        return received.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** Sends any floor message in each session of the call. */
    public final void send(FloorMessage message) {
        site.run(() -> sessions.forEach(session -> session.send(message)));
    }

    @Override
    protected void discardLogs() {
        received.clear();
    }

    @Override
    protected final List<? extends Session> sessions() {
        return sessions;
    }

    @Override
    protected final void press(Transmission<String> talk) {
        floor().press(talk);
    }

    /** That of the call, which must be up. This and all that follows is for the simulator's thread. */
    abstract FloorRole floor();

    /** The kind of call. */
    abstract FloorIndicator indicator();

    /** Takes what the gateway's INVITE or re-INVITE says beside its SDP, or else says how to refuse it. */
    abstract Optional<SipResponse> offered(McpttSession session, SipRequest request) throws MalformedException;

    /** Takes an INFO or MESSAGE within the call. */
    abstract void informed(SipRequest request) throws MalformedException;

    abstract void up(McpttSession session);

    abstract void down(McpttSession session, String why);

    final McpttSession newSession(McpttSip sip, String user) {
        McpttSession session = new McpttSession(sip, user, this);
        sessions.add(session);
        return session;
    }

    final Recording<String> listen(String talker) {
        return record(talker);
    }
}
