package io.crosspatch.simulator.p25;

import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.p25.wire.CallParameters;
import io.crosspatch.p25.wire.IssiBody;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.IssiRole;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.simulator.Session;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;

/** A call's dialog and RTP stream, with the link's heartbeats. */
abstract class IssiSession extends Session {

    private static final int HEARTBEAT_S = 10;
    private static final int MISSED_HEARTBEATS = 4;
    private static final List<String> CODECS = List.of("X-TIA-P25-IMBE", "X-TIA-P25-FullRate");

    final IssiRole role;
    /** What the gateway last said of the call. */
    CallParameters theirs = CallParameters.NONE;

    private final IssiLine owner;
    private final MediaSocket socket;
    private final RtpClock clock;
    private final Timer heartbeat;
    private final Timer silence;
    private final boolean begunAfterStop;
    private String codec = CODECS.get(0);
    private int payloadType = 100;
    private int lastSequence = -1;
    private int lastTsn;
    private long heartbeatMs = HEARTBEAT_S * 1000L;

    IssiSession(Site site, IssiRole role, IssiLine owner) {
        super(site);
        this.role = role;
        this.owner = owner;
        this.clock = site.newRtpClock(8000);
        this.heartbeat = new Timer(site.loop());
        this.silence = new Timer(site.loop());
        this.begunAfterStop = site.hasGatewayStopped();
        this.lastTsn = role.isMaster() ? -1 : 0;
        this.socket = open(this::read);
    }

    /** The SDP's session name. */
    abstract String name();

    /** What header words give as the group. */
    abstract int groupNumber();

    boolean isFullDuplex() {
        return false;
    }

    /** The SDP, followed by the parameters if there are any. */
    final Body body(CallParameters parameters) {
        return parameters.equals(CallParameters.NONE)
                ? currentSdp()
                : Body.multipart(
                        IssiBody.BOUNDARY, List.of(currentSdp(), Body.text(IssiBody.CONTENT_TYPE, parameters.text())));
    }

    /** Takes the SDP and the parameters of an INVITE or re-INVITE. */
    final void readInvite(SipRequest invite) throws MalformedException {
        readBody(invite, CODECS);
    }

    final void readSuccess(SipResponse success) throws MalformedException {
        readBody(success, List.of(codec));
    }

    /** Odd from the master and even from the other end; never 0. */
    int openSpurt() {
        clock.catchUp(site.loop().nowMs());
        lastTsn = lastTsn + 2 > 127 ? 2 - lastTsn % 2 : lastTsn + 2;
        return lastTsn;
    }

    void send(IssiPacket packet) {
        prepare(packet).run();
    }

    Runnable prepare(IssiPacket packet) {

        byte[] datagram = new RtpPacket(
                        payloadType, false, clock.nextSequence(), clock.timestamp(), role.ssrc(), packet.toBytes())
                .toBytes();
        clock.advance(packet.voice().size() * Codec.IMBE.frameMs());
        return () -> socket.send(datagram);
    }

    @Override
    protected Sdp describe() {
        String format = Integer.toString(payloadType);
        Media audio = new Media(
                "audio",
                site.mediaHost(),
                socket.local().getPort(),
                "RTP/AVP",
                List.of(format),
                "",
                List.of("rtpmap:" + format + " " + codec + "/8000"));
        return new Sdp(name(), List.of(), List.of(audio));
    }

    @Override
    protected void onUp() {
        if (role.isMaster()) {
            send(IssiPacket.heartbeatQuery(HEARTBEAT_S));
        }
        heartbeat.start(heartbeatMs, this::beat);
        expectHeartbeat();
        owner.up(this);
    }

    @Override
    protected void onDown(String why) {
        heartbeat.stop();
        silence.stop();
        owner.down(this, why);
    }

    private void readBody(SipMessage message, List<String> allowed) throws MalformedException {
        theirs = IssiSip.bodyOf(message).call();
        owner.gatewayParameters = theirs;
        Media audio = Sdp.in(message.body()).first("audio").orElseThrow(() -> new MalformedException("no audio line"));
        codec = allowed.stream()
                .filter(name -> !audio.formatsOf(name).isEmpty())
                .findFirst()
                .orElseThrow(() -> new MalformedException("the SDP names none of " + allowed));
        payloadType = Integer.parseInt(audio.formatsOf(codec).get(0));
        site.expect(audio.port() % 2 == 0, "the RTP port is odd");
        if (audio.port() != 0) {
            socket.sendTo(audio.socketAddress());
        }
    }

    private void read(byte[] datagram) throws MalformedException {
        RtpPacket rtp = RtpPacket.parse(datagram);
        site.expect(rtp.ssrc() == role.peer().ssrc(), "the SSRC is not that of the gateway's role");
        site.expect(rtp.payloadType() == payloadType, "the payload type is not the one agreed");
        site.expect(!rtp.marker(), "the RTP marker bit is set");
        site.expect(
                lastSequence < 0 || rtp.sequence() == ((lastSequence + 1) & 0xffff),
                "the RTP sequence number did not go up by one");
        lastSequence = rtp.sequence();
        IssiPacket packet = IssiPacket.parse(rtp.payload());
        boolean isQuery = packet.type() == PacketType.HEARTBEAT_QUERY;
        if (isQuery || (packet.type() == PacketType.HEARTBEAT && packet.tsn() == 0)) {
            site.expect(packet.tsn() == 0, "a Heartbeat Query has a TSN");
            long beforeMs = heartbeatMs;
            if (site.expect(packet.intervalSeconds() > 0, "a heartbeat names no interval")) {
                heartbeatMs = packet.intervalSeconds() * 1000L;
            }
            expectHeartbeat();
            if (isQuery || heartbeatMs < beforeMs) {
                beat();
            }
        }
        owner.receive(rtp, packet);
    }

    private void beat() {
        send(IssiPacket.heartbeat(HEARTBEAT_S));
        heartbeat.start(heartbeatMs, this::beat);
    }

    private void expectHeartbeat() {
        silence.start(MISSED_HEARTBEATS * HEARTBEAT_S * 1000L, () -> {
            boolean orphaned = !begunAfterStop && site.hasGatewayStopped();
            site.expect(orphaned, "no heartbeat came for four intervals");
            hangUp();
        });
    }
}
