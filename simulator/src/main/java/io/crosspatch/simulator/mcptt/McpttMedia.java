package io.crosspatch.simulator.mcptt;

import io.crosspatch.mcptt.wire.FloorParameters;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.security.MediaSecurity;
import io.crosspatch.transport.security.SecureSession;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The audio and floor control ports of one session, and the SDP that describes them. */
final class McpttMedia {
    private static final int HIGHEST_PRIORITY = 99;

    final VoiceFormats formats;
    /** Under provisioned keys a packet does not have the SSRC that a floor message gave. */
    final boolean keepsSsrc;
    /** What the gateway's last SDP said of floor control. */
    FloorParameters theirs = FloorParameters.NONE;

    boolean floorControl = true;

    private final McpttSip sip;
    private final Site site;
    private final MediaSocket audio;
    private final MediaSocket floor;
    private final SecureSession secure;
    private FloorParameters ours;

    McpttMedia(McpttSip sip, List<McpttCodec> codecs, MediaSocket audio, MediaSocket floor) {
        this.sip = sip;
        this.site = sip.site();
        this.audio = audio;
        this.floor = floor;
        MediaSecurity security = sip.options().security;
        this.secure = site.protect(security, audio, floor);
        this.keepsSsrc = security.keepsSsrc();
        this.formats = new VoiceFormats(site, codecs, sip.options().amrWb);
        this.ours = new FloorParameters(sip.options().queueing, HIGHEST_PRIORITY, false, false);
    }

    static Media speechOf(Sdp sdp) throws MalformedException {
        return sdp.first("audio").orElseThrow(() -> new MalformedException("no audio line"));
    }

    static Optional<Media> controlOf(Sdp sdp) {
        return sdp.first("application").filter(line -> line.port() != 0);
    }

    boolean queues() {
        return ours.queueing() && theirs.queueing();
    }

    /** Whether our next SDP is also a floor request. Only a session's first may be. */
    void askImplicitly(boolean ask) {
        ours = new FloorParameters(ours.queueing(), ours.priority(), ask, ask);
    }

    void sendAudio(byte[] datagram) {
        audio.send(datagram);
    }

    void sendFloor(byte[] datagram) {
        floor.send(datagram);
    }

    Sdp describe() {
        InetAddress address = site.mediaHost();
        Media speech = new Media(
                "audio",
                address,
                audio.local().getPort(),
                "RTP/AVP",
                formats.payloadTypes(),
                "speech",
                formats.attributes());
        List<String> parameters = ours.text().isEmpty() ? List.of() : List.of("fmtp:MCPTT " + ours.text());
        Media control =
                new Media("application", address, floor.local().getPort(), "udp", List.of("MCPTT"), "", parameters);
        return secure.describe(new Sdp("-", List.of(), floorControl ? List.of(speech, control) : List.of(speech)));
    }

    void readOffer(Sdp offer, boolean first) throws MalformedException {
        read(secure.takeOffer(offer));
        formats.readOffer(speechOf(offer));
        ours = new FloorParameters(
                queues(), theirs.priority(), false, sip.controlling() && theirs.implicitRequest() && first);
    }

    void readAnswer(Sdp answer) throws MalformedException {
        read(secure.takeAnswer(answer));
        formats.readAnswer(speechOf(answer));
        site.expect(ours.queueing() || !theirs.queueing(), "an answer has mc_queueing, which was not offered");
        site.expect(
                Objects.requireNonNullElse(theirs.priority(), 0) <= HIGHEST_PRIORITY, "an answer raised mc_priority");
    }

    private void read(Sdp sdp) throws MalformedException {
        Media speech = speechOf(sdp);
        Optional<Media> control = controlOf(sdp);
        if (control.isPresent() != floorControl) {
            throw new MalformedException(floorControl ? "no floor control line" : "floor control in a call without it");
        }
        site.expect(
                speech.protocol().equals("RTP/AVP"),
                "the audio line is " + speech.protocol() + ", which was not agreed");
        site.expect(speech.information().equals("speech"), "the audio line lacks i=speech");
        audio.sendTo(speech.socketAddress());
        if (control.isPresent()) {
            theirs = FloorParameters.parse(control.get().fmtp("MCPTT").orElse(""));
            floor.sendTo(control.get().socketAddress());
        }
    }
}
