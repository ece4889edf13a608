package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_PARTICIPATING;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.RtpPacket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** A peer's stream moves to another port, or its counters run over. Brew has neither port nor counter. */
class StreamFaultsTest extends FaultContract {
    private static final Clip SPEECH = Clip.lasting(2_000);

    private record Arrival(int fromPort, byte[] datagram) {}

    /** What the near peer has sent to the gateway's media ports. */
    private final List<Arrival> arrivals = new CopyOnWriteArrayList<>();

    @OnEveryLeg(
            sample = {MCPTT_REMOTE, P25_HOME, ANALOG_RTP},
            except = BREW)
    void aNewSourcePortInMidOverCostsNoFrame(LegKind kind) {
        patchAndWatch(kind);
        rig.start();
        Talk talk = near.talk(SPEECH);
        far.line().awaitFrames(1, 5);
        List<Integer> oldPorts = arrivals.stream().map(Arrival::fromPort).toList();

        near.peer().changeSourcePorts();

        far.hears(1, near, SPEECH);
        assertThat(talk.awaitEnd().outcome()).isEqualTo(Talk.Outcome.FINISHED);
        new Aftermath(rig, Waits.LIMIT_MS).awaitFreeFloors();
        far.isHeardBy(near);
        new Aftermath(rig, Waits.LIMIT_MS).awaitFreeFloors();
        near.isHeardBy(far);
        assertThat(arrivals.get(arrivals.size() - 1).fromPort()).isNotIn(oldPorts);
        checkAftermath();
    }

    @OnEveryLeg(
            sample = {MCPTT_HOSTED, TETRA_PARTICIPATING, ANALOG_USRP},
            except = BREW)
    void countersThatWrapInMidOverCostNoFrame(LegKind kind) {
        talkAcross(0, kind);
    }

    @OnEveryLeg(sample = P25_SERVING, except = BREW)
    void norDoCountersThatPassTheSignBit(LegKind kind) {
        talkAcross(Integer.MIN_VALUE, kind);
    }

    /** Each packet near the limit comes twice, so that the gateway has to tell old from new across it. */
    private void talkAcross(int limit, LegKind kind) {
        patchAndWatch(kind);
        near.peer().startCountersBelow(limit);
        rig.start();

        near.talk(
                SPEECH,
                near.user().manner().duplicating(IntStream.range(5, 30).boxed().toArray(Integer[]::new)));

        far.hears(1, near, SPEECH);
        // An RTP timestamp and USRP's packet number stand in the same place.
        assertThat(arrivals.stream()
                        .map(Arrival::datagram)
                        .filter(datagram -> !RtpPacket.isRtcp(datagram))
                        .map(datagram -> ByteBuffer.wrap(datagram).getInt(4) - limit))
                .as("how far each packet is past the limit")
                .allMatch(distance -> Math.abs(distance) < 1 << 24)
                .anyMatch(distance -> distance > 0);
        checkAftermath();
    }

    private void patchAndWatch(LegKind kind) {
        patch(kind);
        rig.tap((protocol, from, to, payload) -> {
            if (protocol == PacketTap.Protocol.UDP
                    && from.getAddress().equals(near.peer().address().getAddress())
                    && !to.equals(rig.sipAddress())) {
                arrivals.add(new Arrival(from.getPort(), payload.clone()));
            }
        });
    }
}
