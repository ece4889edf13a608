package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.Headers;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.HexFormat;
import java.util.List;

/** An RFSS that does nothing by itself, for what a well-behaved simulator would never do. */
final class ScriptedRfss {
    final ScriptedPeer peer;
    final RfssId id;
    final GroupId group;
    private final RfssId gateway;
    private int sequence;

    ScriptedRfss(ScriptedPeer peer, RfssId id, RfssId gateway, GroupId group) {
        this.peer = peer;
        this.id = id;
        this.gateway = gateway;
        this.group = group;
    }

    SipRequest query() {
        return peer.complete(
                SipRequest.of("REGISTER", "sip:" + gateway.domain(), group.uri(), group.uri()), id.domain());
    }

    SipResponse register(long expiresS) {
        return peer.ask(query().with("Contact", contact()).with("Expires", Long.toString(expiresS)));
    }

    /** As home, accepts the gateway's n-th REGISTER. */
    void acceptRegistration(int number) {
        peer.respond(
                peer.awaitRequest("REGISTER", number),
                SipResponse.of(200).with("Contact", contact()).with("Expires", "86400"));
    }

    /** The gateway's requests about one of several talkgroups. */
    List<SipRequest> requests(String method, GroupId about) {
        return peer.requests(method).stream()
                .filter(request -> request.uriIn("To").equalsIgnoreCase(about.uri()))
                .toList();
    }

    SipRequest awaitRequest(String method, GroupId about, int number) {
        Waits.until(
                method + " number " + number + " for " + about,
                () -> requests(method, about).size() >= number);
        return requests(method, about).get(number - 1);
    }

    SipRequest invite(Body body) {
        SipRequest invite = SipRequest.of("INVITE", group.uri(), group.uri(), group.uri());
        return peer.complete(
                invite.with("Contact", contact()).with("Priority", "4;a").with(body), id.domain());
    }

    /** Sets up a call, and returns the gateway's 200. */
    SipResponse call(Body body) {
        return establish(invite(body));
    }

    SipResponse reinvite(SipResponse earlier, Body body) {
        return establish(inDialog("INVITE", earlier, earlier.sequence() + 1)
                .with("Contact", contact())
                .with(body));
    }

    void accept(SipRequest invite) {
        peer.respond(invite, SipResponse.of(200).with("Contact", contact()).with(sdp()));
    }

    Body sdp() {
        return sdp(peer.mediaPort(), "X-TIA-P25-IMBE");
    }

    Body sdp(int port, String codec) {
        return Body.text(
                Sdp.CONTENT_TYPE, """
                v=0
                o=- 1 1 IN IP4 %1$s
                s=TIA-P25-Groupcall
                c=IN IP4 %1$s
                t=0 0
                m=audio %2$s RTP/AVP 100
                a=rtpmap:100 %3$s/8000
                """.formatted(peer.host(), port, codec).replace("\n", "\r\n"));
    }

    /** Sends to the port that the gateway named in its offer or answer. */
    void send(SipMessage gateways, IssiPacket packet) {
        peer.sendMedia(gateways, new RtpPacket(100, false, ++sequence, 0, 2, packet.toBytes()).toBytes());
    }

    List<IssiPacket> packets(PacketType type) {
        return peer.packets().stream()
                .map(ScriptedRfss::parse)
                .filter(packet -> packet.type() == type)
                .toList();
    }

    List<IssiPacket> awaitPackets(PacketType type, int count) {
        Waits.until(count + " " + type + " packet(s)", () -> packets(type).size() >= count);
        return packets(type);
    }

    static IssiPacket parse(byte[] datagram) {
        try {
            return IssiPacket.parse(RtpPacket.parse(datagram).payload());
        } catch (MalformedException e) {
            throw new AssertionError(HexFormat.of().formatHex(datagram), e);
        }
    }

    private SipResponse establish(SipRequest invite) {
        SipResponse answer = peer.ask(invite);
        assertThat(answer.status()).isEqualTo(200);
        peer.send(ScriptedPeer.text(inDialog("ACK", answer, answer.sequence())));
        return answer;
    }

    private SipRequest inDialog(String method, SipResponse answer, long number) {
        SipRequest request =
                new SipRequest(method, group.uri(), Headers.NONE.plus("CSeq", number + " " + method), Body.NONE);
        for (String name : List.of("From", "To", "Call-ID")) {
            request = request.with(name, answer.header(name).orElseThrow());
        }
        return peer.complete(request, id.domain());
    }

    private String contact() {
        return "<" + group.uriAt(id) + ">";
    }
}
