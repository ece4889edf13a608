package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation.Kind;
import io.crosspatch.transport.rtp.RtpPacket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What repeaters, carriers and networks do wrong. */
class AnalogFaultsTest extends AnalogContract {
    @ParameterizedTest
    @EnumSource
    void twoPatchedRepeatersDoNotKeyEachOtherWithTheirTails(Kind link) {
        String deaf = "receive: {deaf-time: 10s, hang: " + (link == Kind.USRP ? "10s}" : "2s}");
        RadioChannel valley = station("valley", link, deaf).noiseTail(400);
        RadioChannel ridge = station("ridge", link, deaf).noiseTail(400);
        if (link == Kind.SIP) {
            Stream.of("valley", "ridge").forEach(system -> rig.system(system, "dial: " + system));
        }
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        rig.start();

        valley.talk(RadioChannel.UNNAMED, WORDS);
        hears(ridge, 1, Clip.WORDS);
        Waits.until("the repeater's tail", () -> ridge.tails() == 1);
        alice.line().awaitOver(1);
        alice.talk(Clip.REPLY);

        hears(valley, 1, Clip.REPLY);
        Waits.until("both repeaters' tails", () -> ridge.tails() == 2 && valley.tails() == 1);
        assertThat(operator.lines("has the floor")).hasSize(2);
        assertThat(operator.lines("losing audio")).isEmpty();
    }

    @Test
    void aStuckCarrierRaisesAnAlarmAndFreesThePatchUntilItDrops() {
        rig.rules("talk-limit: 2s");
        RadioChannel valley = station("valley");
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        Party<String> bob = mcpttUser("Bob", Home.GATEWAY);
        rig.start();
        setUpCall(alice, bob);
        operator.awaitLines(3, " joined (");

        Talk stuck = valley.stuckCarrier();

        operator.awaitFaults(Fault.STUCK_CARRIER, 1);
        Waits.until("the leg to be down", () -> !rig.leg("valley").up());
        Stream.of(alice, bob).forEach(party -> party.line().awaitOver(1));
        alice.talk(Clip.WORDS);
        assertThat(bob.line().awaitFrames(2, 1).talker()).isEqualTo(alice.mcpttId());
        assertThat(rig.leg("valley").detail()).contains("stuck");
        stuck.release();
        rig.awaitLegs();
    }

    @ParameterizedTest
    @EnumSource(names = {"RTP", "USRP"})
    void shortAndForeignDatagramsAreCountedAndStartNothing(Kind link) throws IOException {
        RadioChannel valley = station("valley", link);
        Party<String> engine = analogUser("Engine", valley);
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        rig.start();
        byte[] voice = link == Kind.USRP
                ? new UsrpPacket.Voice(new short[UsrpPacket.SAMPLES]).toBytes(0)
                : new RtpPacket(0, true, 0, 0, 1, new byte[LinearFrames.SAMPLES]).toBytes();

        valley.sendRaw(Arrays.copyOf(voice, 8));
        valley.sendRaw("OPTIONS sip:valley@iwf.example SIP/2.0\r\n\r\n".getBytes(US_ASCII));
        try (DatagramSocket stranger = new DatagramSocket(rig.newAddress())) {
            stranger.send(new DatagramPacket(
                    voice, voice.length, rig.station("valley").gatewayAddress()));
        }

        operator.awaitFaults(Fault.MALFORMED_MEDIA, 2);
        operator.awaitFaults(Fault.UNKNOWN_PEER, 1);
        assertThat(operator.lines("call began")).isEmpty();
        engine.talk(Clip.WORDS);
        hears(alice, 1, Clip.WORDS);
    }

    @ParameterizedTest
    @EnumSource(names = {"SIP", "USRP"})
    void aGatewayThatStopsInMidOverLeavesNoTransmitterKeyed(Kind link) {
        RadioChannel valley = station("valley", link).hang(60_000);
        Party<String> alice = mcpttUser("Alice", Home.GATEWAY);
        if (link == Kind.SIP) {
            rig.system("valley", "dial: valley");
        }
        rig.start();
        alice.talk(Clip.ENDLESS);
        valley.awaitFrames(1, 30);

        rig.stopGateway();

        assertThat(valley.awaitOver(1).ending())
                .isEqualTo(link == Kind.SIP ? HeardOver.Ending.CALL_ENDED : HeardOver.Ending.RELEASED);
    }
}
