package io.crosspatch.simulator.tetra;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.SealedHalfSlot;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Origin;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.security.SecureSession;
import io.crosspatch.transport.sip.Body;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A call's RTP stream and its SDP, each checked against EN 300 392-3-8 clause 5 and annex D. */
final class SpeechPort {
    private static final HalfSlot STOLEN =
            new HalfSlot(HalfSlot.Content.STOLEN, new byte[HalfSlot.Content.STOLEN.octets()]);

    private record Seen(RtpPacket rtp, TrafficPdu slot) {}

    private final Link link;
    private final Site site;
    private final Listening listening;
    private final MediaSocket socket;
    private final SecureSession secure;
    private final RtpClock clock;
    private final Origin origin = new Origin();
    private final int ssrc = new Random().nextInt();
    private int payloadType = 97;
    private @Nullable Seen last;

    SpeechPort(Link link, Listening listening) {
        this.link = link;
        this.site = link.site;
        this.listening = listening;
        this.socket = site.openMedia(this::receive);
        this.secure = site.protect(link.srtp, socket);
        this.clock = site.newRtpClock(TrafficPdu.CLOCK_HZ);
        // Speech can overtake the SDP and its keys.
        socket.hold();
    }

    Body sdp() {
        String format = Integer.toString(payloadType);
        Media audio = new Media(
                "audio",
                site.mediaHost(),
                socket.local().getPort(),
                "RTP/AVP",
                List.of(format),
                "",
                List.of(
                        "rtpmap:" + format + " " + TrafficPdu.ENCODING + "/" + TrafficPdu.CLOCK_HZ,
                        "ptime:60",
                        "maxptime:60"));
        return origin.describe(secure.describe(new Sdp("-", List.of(), List.of(audio))));
    }

    void negotiate(Body body, boolean isAnswer) throws MalformedException {
        Sdp theirs = isAnswer ? secure.takeAnswer(Sdp.in(body)) : secure.takeOffer(Sdp.in(body));
        Media audio = theirs.first("audio").orElseThrow(() -> new MalformedException("the SDP has no audio"));
        List<String> formats = audio.formatsOf(TrafficPdu.ENCODING);
        if (formats.isEmpty()) {
            throw new MalformedException("the SDP does not name " + TrafficPdu.ENCODING);
        }
        int named = Integer.parseInt(formats.get(0));
        site.expect(!isAnswer || named == payloadType, "the answer changes the payload type");
        site.expect(named >= 96, "the payload type is not a dynamic one");
        site.expect(audio.port() % 2 == 0, "the RTP port is odd");
        for (String name : List.of("ptime", "maxptime")) {
            site.expect(audio.attribute(name).orElse("").equals("60"), "the SDP's " + name + " is not 60");
        }
        payloadType = named;
        socket.sendTo(audio.socketAddress());
        socket.release();
    }

    /** Where one over's frames go. */
    Transmission.Packer packer(Manner manner) {
        clock.catchUp(site.loop().nowMs());
        boolean regular = link.regularRate;
        return (index, frames) -> {
            int slot = index / 2;
            // No slot has speech in its first half alone, so an odd frame at the end is said twice.
            TrafficPdu pdu = new TrafficPdu(
                    regular,
                    slot % TrafficPdu.LAST_NUMBER + 1,
                    manner.steals(slot) ? STOLEN : half(frames.get(0)),
                    half(frames.get(frames.size() - 1)));
            byte[] datagram = new RtpPacket(
                            payloadType, false, clock.nextSequence(), clock.timestamp(), ssrc, pdu.toBytes())
                    .toBytes();
            clock.advance(TrafficPdu.MS);
            return () -> socket.send(datagram);
        };
    }

    void send(byte[] datagram) {
        socket.send(datagram);
    }

    /** Takes in what waits in the socket, so that signalling cannot overtake it however long this thread stalls. */
    void catchUp() {
        socket.catchUp();
    }

    void close() {
        socket.close();
    }

    private static HalfSlot half(VoiceFrame frame) {
        return SealedHalfSlot.in(frame).map(SealedHalfSlot::half).orElseGet(() -> HalfSlot.of(frame));
    }

    private void receive(byte[] datagram) {
        try {
            RtpPacket rtp = RtpPacket.parse(datagram);
            TrafficPdu slot = TrafficPdu.parse(rtp.payload());
            site.expect(datagram[0] == (byte) 0x80, "the RTP header has padding, an extension or a CSRC");
            site.expect(rtp.payloadType() == payloadType, "the payload type is not the one agreed");
            site.expect(
                    slot.number() >= 1 && slot.number() <= TrafficPdu.LAST_NUMBER,
                    "a frame number is not from 1 to 17");
            boolean continues = last != null && follows(last, rtp, slot);
            last = new Seen(rtp, slot);
            listening.receive(rtp, slot, continues);
        } catch (MalformedException e) {
            site.violation("a malformed packet: " + e.getMessage());
        }
    }

    /** Gives whether the packet goes on from the last. If not, it must begin a transmission. */
    private boolean follows(Seen before, RtpPacket rtp, TrafficPdu slot) {
        int ticks = rtp.timestamp() - before.rtp.timestamp();
        boolean counted = slot.number() == before.slot.number() % TrafficPdu.LAST_NUMBER + 1;
        if (slot.number() == 1) {
            site.expect(ticks >= TrafficPdu.TICKS, "a transmission's timestamps overlap those of the last");
        } else {
            site.expect(counted, "the frame number neither went up by one nor began again");
            site.expect(ticks == TrafficPdu.TICKS, "the timestamp did not go up by 480");
            site.expect(
                    rtp.sequence() == ((before.rtp.sequence() + 1) & 0xffff),
                    "the RTP sequence number did not go up by one");
            site.expect(rtp.ssrc() == before.rtp.ssrc(), "the SSRC changed within a transmission");
            site.expect(slot.regular() == before.slot.regular(), "the packet rate changed within a transmission");
        }
        return counted && ticks == TrafficPdu.TICKS;
    }
}
