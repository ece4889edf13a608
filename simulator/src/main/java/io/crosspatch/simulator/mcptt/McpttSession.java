package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.FloorParameters;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.ResourcePriority;
import io.crosspatch.mcptt.wire.RevokeCause;
import io.crosspatch.simulator.Attempt;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Session;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SessionTimer;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;

/** One participant's dialog in a call, with its voice and floor control. */
final class McpttSession extends Session implements PortMerger.Sink {
    private static final long ACK_LIMIT_MS = 2_000;
    private static final int REMEMBERED_STREAMS = 8;

    /** The participant. */
    final String user;

    final McpttSip sip;
    final McpttMedia media;

    private final McpttLine line;
    private final PortMerger merger;
    private final VoiceSender ordinary;
    private final VoiceSender overriding;
    private final Map<Integer, VoiceCheck> checks = new LinkedHashMap<>(REMEMBERED_STREAMS, 1, true);
    private final int ownSsrc = ThreadLocalRandom.current().nextInt();
    private final Map<Integer, FloorMessage.Type> unacknowledged = new LinkedHashMap<>();
    private int messagesSent;

    McpttSession(McpttSip sip, String user, McpttLine line) {
        super(sip.site());
        this.sip = sip;
        this.user = user;
        this.line = line;
        this.merger = new PortMerger(site.loop(), this);
        this.media = new McpttMedia(sip, line.codecs, open(this::readAudio), open(this::readFloor));
        this.ordinary = new VoiceSender(site, media.formats);
        this.overriding = new VoiceSender(site, media.formats);
    }

    Attempt dial(McpttInfo info, Manner manner) {
        return dial(sip.request("INVITE"), info, Body.NONE, manner);
    }

    Attempt dial(SipRequest invite, McpttInfo info, Body more, Manner manner) {
        media.askImplicitly(!sip.controlling() && manner.has(Habit.IMPLICIT_REQUEST));
        OptionalInt level = manner.callPriority().isPresent()
                ? manner.callPriority()
                : sip.options().resourceLevel(info);
        Attempt attempt = invite(prioritised(invite, level)
                .with("Contact", sip.contact())
                .with("Supported", "timer")
                .with("Session-Expires", sip.options().sessionExpires(sip.options().sessionSeconds, true))
                .with(McpttSip.body(currentSdp(), McpttSip.part(info), more)));
        media.askImplicitly(false);
        return attempt;
    }

    Attempt reinvite(McpttInfo info, Body more) {
        return reinvite(request -> prioritised(request, sip.options().resourceLevel(info))
                .with(McpttSip.body(currentSdp(), McpttSip.part(info), more)));
    }

    void invited(IncomingRequest incoming) {
        take(incoming, line.conduct());
    }

    /** What the gateway's last SDP said of floor control. */
    FloorParameters theirs() {
        return media.theirs;
    }

    boolean queues() {
        return media.queues();
    }

    void send(FloorMessage message) {
        if (site.isRunning()) {
            media.sendFloor(message.toBytes(Objects.requireNonNullElse(theirs().floorSsrc(), ownSsrc)));
        }
        int number = ++messagesSent;
        if (message.ackWanted()) {
            unacknowledged.put(number, message.type());
            after(
                    ACK_LIMIT_MS,
                    () -> site.expect(!unacknowledged.containsKey(number), "no Floor Ack came for " + message.type()));
        }
    }

    /** Sends the whole of a talker's over on this session. */
    Transmission.Packer packer(Transmission<String> talk, int ssrc) {
        McpttCodec codec = McpttCodec.of(talk.frames(), media.formats.codecs());
        expectAgreed(codec);
        talk.paceAs(codec.vocoder());
        return (first, frames) -> prepare(false, first == 0, ssrc, codec, frames);
    }

    void expectAgreed(McpttCodec codec) {
        site.expect(
                media.formats.codecs().contains(codec), "a simulated talker has " + codec + ", which was not agreed");
    }

    Runnable prepare(boolean dual, boolean opensOver, int ssrc, McpttCodec codec, List<VoiceFrame> frames) {
        Optional<byte[]> datagram = (dual ? overriding : ordinary)
                .pack(opensOver, ssrc, codec, frames)
                .map(RtpPacket::toBytes);
        return () -> datagram.ifPresent(media::sendAudio);
    }

    @Override
    public SipResponse informed(SipRequest request) {
        try {
            line.informed(request);
            return SipResponse.of(200);
        } catch (MalformedException e) {
            site.violation("a bad " + request.method() + " within a call: " + e.getMessage());
            return SipResponse.of(400);
        }
    }

    @Override
    public void floor(FloorMessage message) {
        if (message.ackWanted()) {
            send(FloorMessage.Ack.of(
                    message,
                    sip.controlling() ? FloorMessage.Source.CONTROLLING_FUNCTION : FloorMessage.Source.PARTICIPANT));
        }
        if (message instanceof FloorMessage.Ack ack) {
            site.expect(unacknowledged.values().remove(ack.acknowledged()), "a Floor Ack came that was not asked for");
        }
        line.received.add(message);
        line.floor().receive(this, message);
    }

    @Override
    public boolean expectsVoice() {
        return line.floor().expectsVoice(this);
    }

    @Override
    public boolean expects(RtpPacket packet) {
        return line.floor().overOf(this, packet) != null;
    }

    @Override
    public void voice(RtpPacket packet, List<VoiceFrame> frames) {
        boolean opensOver =
                Objects.requireNonNull(line.floor().overOf(this, packet)).frameCount() == 0;
        media.formats
                .codecOf(packet)
                .ifPresent(codec -> checks.computeIfAbsent(packet.ssrc(), ssrc -> new VoiceCheck(site))
                        .follow(packet, codec, frames, opensOver));
        if (checks.size() > REMEMBERED_STREAMS) {
            checks.remove(checks.keySet().iterator().next());
        }
        line.floor().voice(this, packet, frames);
    }

    @Override
    public void stray() {
        site.violation(
                sip.controlling() ? "RTP came without the floor" : "RTP came without a Floor Taken for its SSRC");
        if (sip.controlling()) {
            send(new FloorMessage.Revoke(RevokeCause.NO_PERMISSION, null));
        } else {
            // A client plays voice whose Floor Taken it has missed, and shows no name.
            String nobody = "sip:unknown@" + sip.options().gatewayDomain;
            line.floor().receive(this, new FloorMessage.Taken(false, nobody, null, null, null, null, null, null));
        }
    }

    @Override
    protected Sdp describe() {
        return media.describe();
    }

    @Override
    protected Optional<SipResponse> readOffer(SipRequest request) throws MalformedException {
        Sdp offer = Sdp.in(request.body());
        Optional<SipResponse> refusal =
                media.formats.objection(McpttMedia.speechOf(offer)).map(sip::refusal);
        if (refusal.isEmpty()) {
            media.readOffer(offer, isRinging());
            refusal = line.offered(this, request);
            line.agreed = media.formats.codecs();
        }
        return refusal;
    }

    @Override
    protected SipResponse success(SipRequest invite) {
        long own = sip.options().sessionSeconds;
        long seconds = Math.min(own, invite.headers().number("Session-Expires").orElse(own));
        SipRequest wanted = invite.replacing("Session-Expires", sip.options().sessionExpires(seconds, false));
        SipResponse success = SessionTimer.agree(wanted, SipResponse.of(200), own)
                .with("Contact", sip.contact())
                .with(currentSdp());
        media.askImplicitly(false);
        return success;
    }

    @Override
    protected void readAnswer(SipResponse success) throws MalformedException {
        sip.checkContact(success);
        site.expect(isUp() || success.header("Session-Expires").isPresent(), "an answer has no Session-Expires");
        media.readAnswer(Sdp.in(success.body()));
        line.agreed = media.formats.codecs();
    }

    @Override
    protected void onUp() {
        line.up(this);
    }

    @Override
    protected void onDown(String why) {
        merger.stop();
        line.down(this, why);
    }

    private static SipRequest prioritised(SipRequest request, OptionalInt level) {
        return level.isEmpty()
                ? request
                : request.with(
                        ResourcePriority.HEADER,
                        new ResourcePriority(ResourcePriority.Namespace.MCPTTP, level.getAsInt()).text());
    }

    private void readAudio(byte[] datagram) throws MalformedException {
        RtpPacket packet = RtpPacket.parse(datagram);
        merger.voice(packet, media.formats.unpack(packet));
    }

    private void readFloor(byte[] datagram) throws MalformedException {
        List<FloorMessage> messages = FloorMessage.parse(datagram);
        site.expect(!messages.isEmpty(), "a packet on the floor control port is no floor message");
        messages.forEach(merger::floor);
    }
}
