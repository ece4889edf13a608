package io.crosspatch.simulator.analog;

import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.simulator.Conduct;
import io.crosspatch.simulator.Session;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One SIP call at a time, made from either end, which stays up while nobody talks. */
final class SipLink implements Link {
    private final Site site;
    private final PeerSettings gateway;
    private final String user;
    private final Events events;
    private final RtpStream stream;
    private @Nullable Call call;

    SipLink(Site site, PeerSettings gateway, String user, Events events) {
        this.site = site;
        this.gateway = gateway;
        this.user = user;
        this.events = events;
        this.stream = new RtpStream(site, events, this::sendRaw);
    }

    /** A new call shows that the gateway has lost the last. */
    void offered(IncomingRequest incoming, Conduct conduct) {
        hangUp();
        call = new Call();
        call.answer(incoming, conduct);
    }

    @Override
    public void begin() {}

    @Override
    public void dial() {
        if (call == null) {
            call = new Call();
            call.dial();
        }
    }

    @Override
    public void hangUp() {
        if (call != null) {
            call.hangUp();
        }
    }

    @Override
    public void key(String talker) {
        stream.key();
    }

    @Override
    public Runnable pack(short[] samples) {
        return stream.pack(samples);
    }

    @Override
    public void press(char key) {
        stream.press(key);
    }

    @Override
    public void sendRaw(byte[] datagram) {
        if (call != null) {
            call.sendRaw(datagram);
        }
    }

    private String ownUri() {
        return "sip:" + user + "@" + gateway.localHost();
    }

    private String contact() {
        return "<" + ownUri() + ";transport=" + gateway.transport().name().toLowerCase(Locale.ROOT) + ">";
    }

    private final class Call extends Session {
        private final MediaSocket socket = open(stream::receive);

        Call() {
            super(SipLink.this.site);
        }

        void dial() {
            String to = "sip:" + user + "@" + gateway.peerHost();
            invite(SipRequest.of("INVITE", to, ownUri(), to)
                    .with("Contact", contact())
                    .with(currentSdp()));
        }

        void answer(IncomingRequest incoming, Conduct conduct) {
            take(incoming, conduct);
            pickUp(conduct, 0);
        }

        @Override
        protected Sdp describe() {
            Media audio = new Media(
                    "audio",
                    site.mediaHost(),
                    socket.local().getPort(),
                    "RTP/AVP",
                    List.of(Integer.toString(RtpStream.MU_LAW_TYPE), Integer.toString(RtpStream.EVENT_TYPE)),
                    "",
                    List.of(
                            "rtpmap:" + RtpStream.MU_LAW_TYPE + " PCMU/8000",
                            "rtpmap:" + RtpStream.EVENT_TYPE + " " + TelephoneEvent.ENCODING + "/8000"));
            return new Sdp("-", List.of(), List.of(audio));
        }

        @Override
        protected Optional<SipResponse> readOffer(SipRequest request) throws MalformedException {
            read(request.body());
            return Optional.empty();
        }

        @Override
        protected SipResponse success(SipRequest invite) {
            return SipResponse.of(200).with("Contact", contact()).with(currentSdp());
        }

        @Override
        protected void readAnswer(SipResponse success) throws MalformedException {
            read(success.body());
        }

        @Override
        protected void onUp() {
            events.up();
        }

        @Override
        protected void onDown(String why) {
            call = null;
            events.down(why);
        }

        private void read(Body body) throws MalformedException {
            Media audio = Sdp.in(body).first("audio").orElseThrow(() -> new MalformedException("the SDP has no audio"));
            site.expect(audio.formats().contains(Integer.toString(RtpStream.MU_LAW_TYPE)), "the SDP has no PCMU");
            site.expect(!audio.formatsOf(TelephoneEvent.ENCODING).isEmpty(), "the SDP has no telephone events");
            socket.sendTo(audio.socketAddress());
        }
    }
}
