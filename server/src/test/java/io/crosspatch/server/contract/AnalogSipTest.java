package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation.Kind;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The SIP call to a station's bridge. */
class AnalogSipTest extends AnalogContract {
    @Test
    void aBridgeCallsInForEachOfItsTwoStationsAndTheirPatchesStayApart() {
        RadioChannel valley = station("valley", Kind.SIP);
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        nextPatch("ambulance");
        RadioChannel ridge = rig.stationBeside("valley", "ridge").hang(1_000);
        Party<String> bob = mcpttUser("Bob", Home.GATEWAY);
        rig.launch();
        Stream.of("valley", "ridge")
                .forEach(system -> Waits.until(
                        system + " to listen",
                        () -> rig.leg(system).detail().contains("waiting for the station to call")));
        valley.call();
        ridge.call();
        rig.awaitLegs();
        Waits.until("the second station", () -> rig.leg("ridge").up());

        valley.talk(RadioChannel.UNNAMED, WORDS);
        bob.talk(Clip.REPLY);

        hears(alice, 1, Clip.WORDS);
        hears(ridge, 1, Clip.REPLY);
        assertThat(valley.heard()).isEmpty();
        assertThat(bob.heard()).isEmpty();
    }

    @Test
    void aCallThatTheBridgeEndsIsMadeAgain() {
        RadioChannel valley = station("valley", Kind.SIP, "dial: valley");
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        rig.start();
        valley.awaitCallUp();

        valley.hangUp();

        rig.station("valley").awaitRequest("INVITE", 2);
        assertCarriesSpeech(valley, alice);
    }

    @Test
    void aBridgeThatHasRestartedIsFoundOutAndCalledAgain() throws IOException {
        RadioChannel valley = station("valley", Kind.SIP, "dial: valley", "probe-interval: 1s");
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        rig.start();
        rig.station("valley").awaitRequest("ACK", 1);

        rig.station("valley").restart();

        assertCarriesSpeech(valley, alice);
    }

    @Test
    void theFourPacketsOfATelephoneEventAreOneKeyWhichNamesTheTalker() {
        RadioChannel valley =
                station("valley", Kind.SIP, "dial: valley", "signalling: {formats: [dtmf], dtmf: {length: 1}}");
        group = rig.member(DISPATCH);
        rig.roster("alias: Engine 7, ids: {broadband: '" + ENGINE_ON_MCPTT + "', valley: '7'}");
        rig.start();
        valley.talk(RadioChannel.UNNAMED, Clip.ENDLESS.frames(Codec.LINEAR));
        assertThat(group.awaitFrames(1, 1).talker()).isNotEqualTo(ENGINE_ON_MCPTT);

        valley.sendKeys("7");

        Waits.until("the talker's name", () -> group.heard().get(0).talker().equals(ENGINE_ON_MCPTT));
    }

    @Test
    void rtcpFollowsANewOfferToAnotherPort() {
        station("valley", Kind.SIP);
        mcpttUser("Alice", Home.GATEWAY);
        ScriptedPeer bridge = rig.beside("valley");
        ScriptedPeer moved = rig.beside("valley");
        rig.launch();
        Waits.until("valley to listen", () -> rig.leg("valley").detail().contains("waiting for the station to call"));
        String uri = "sip:valley@" + bridge.host();
        SipResponse answer =
                bridge.ask(bridge.complete(offeringRtcpAt(bridge, SipRequest.of("INVITE", uri, uri, uri))));
        bridge.send(ScriptedPeer.text(bridge.within(answer, "ACK", answer.sequence())));
        Waits.until("a report", () -> bridge.packets().stream().anyMatch(RtpPacket::isRtcp));

        SipResponse again = bridge.ask(offeringRtcpAt(moved, bridge.within(answer, "INVITE", answer.sequence() + 1)));
        bridge.send(ScriptedPeer.text(bridge.within(answer, "ACK", again.sequence())));

        Waits.until("a report at the new port", () -> moved.packets().stream().anyMatch(RtpPacket::isRtcp));
        assertThat(bridge.ask(bridge.within(answer, "BYE", again.sequence() + 1))
                        .status())
                .isEqualTo(200);
    }

    /** RTCP goes to the port after the one in the SDP. */
    private static SipRequest offeringRtcpAt(ScriptedPeer peer, SipRequest invite) {
        String sdp = """
                v=0
                o=- 1 %2$s IN IP4 %1$s
                s=-
                c=IN IP4 %1$s
                t=0 0
                m=audio %2$s RTP/AVP 0
                """.formatted(peer.host(), peer.mediaPort() - 1);
        return invite.with("Contact", "<sip:valley@" + peer.host() + ">")
                .with(Body.text(Sdp.CONTENT_TYPE, sdp.replace("\n", "\r\n")));
    }

    private void assertCarriesSpeech(RadioChannel channel, Party<String> phoneUser) {
        channel.awaitCallUp();
        rig.station("valley").awaitRequest("ACK", 2);
        rig.awaitLegs();
        phoneUser.talk(Clip.WORDS);
        hears(channel, 1, Clip.WORDS);
    }
}
