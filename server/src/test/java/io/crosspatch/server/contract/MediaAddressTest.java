package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_SIP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_CONTROLLING;
import static io.crosspatch.server.contract.LegKind.TETRA_PARTICIPATING;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.capture.PacketTap;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Media passes only between the gateway and its peer's own addresses. Brew has no media apart from its connection. */
class MediaAddressTest extends FaultContract {
    private final InetSocketAddress outsider = rig.newAddress();
    private final List<InetAddress> destinations = new CopyOnWriteArrayList<>();
    private final List<DatagramPacket> arrivals = new CopyOnWriteArrayList<>();

    @OnEveryLeg(
            sample = MCPTT_HOSTED,
            except = {BREW, ANALOG_RTP, ANALOG_USRP, ANALOG_SIP})
    void anOfferThatNamesAnotherHostIsRefused(LegKind kind) {
        startWatched(kind);
        near.peer().askForMediaAt(outsider.getAddress());

        assertThat(near.talk(Clip.WORDS).awaitEnd().outcome()).isEqualTo(Talk.Outcome.NO_CALL);

        assertRefusedAndNothingSent();
    }

    @OnEveryLeg(
            sample = {P25_SERVING, TETRA_PARTICIPATING, ANALOG_SIP},
            except = {BREW, ANALOG_RTP, ANALOG_USRP})
    void anAnswerThatNamesAnotherHostGetsNoVoice(LegKind kind) {
        startWatched(kind);
        near.peer().askForMediaAt(outsider.getAddress());
        if (kind == ANALOG_SIP) {
            // Its call stands, and the gateway dials again.
            near.line().hangUp();
        }

        far.talk(Clip.WORDS).awaitEnd();

        assertRefusedAndNothingSent();
    }

    @OnEveryLeg(sample = TETRA_CONTROLLING, except = BREW)
    void anOverReplayedFromAnotherHostIsDroppedAndNotAnswered(LegKind kind) throws IOException {
        startWatched(kind);
        Talk talk = near.talksOnTo(far);
        Waits.until("three packets", () -> arrivals.size() >= 3);
        List<DatagramPacket> recorded = List.copyOf(arrivals);

        try (DatagramSocket stranger = new DatagramSocket(outsider)) {
            for (DatagramPacket packet : recorded.subList(recorded.size() - 3, recorded.size())) {
                stranger.send(packet);
            }
        }

        assertThat(operator.awaitFaults(Fault.UNKNOWN_PEER, 3))
                .allMatch(detail -> detail.startsWith("media from " + outsider.getHostString()));
        talk.release();
        assertThat(far.line().awaitOver(1).ending()).isEqualTo(Ending.RELEASED);
        new Aftermath(rig, Waits.LIMIT_MS).awaitFreeFloors();
        far.isHeardBy(near);
        assertThat(destinations).contains(near.peer().address().getAddress()).doesNotContain(outsider.getAddress());
    }

    private void startWatched(LegKind kind) {
        patch(kind);
        PacketTap media = (protocol, from, to, payload) -> {
            destinations.add(to.getAddress());
            if (from.getAddress().equals(near.peer().address().getAddress())) {
                arrivals.add(new DatagramPacket(payload, payload.length, to));
            }
        };
        rig.tap(new PacketTap() {
            @Override
            public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {}

            @Override
            public PacketTap ofMedia(String patch, String system) {
                return media;
            }
        });
        rig.start();
    }

    private void assertRefusedAndNothingSent() {
        String cause = "its SDP asks for media at " + outsider.getHostString();
        Waits.until("the log to say that " + cause, () -> operator.toString().contains(cause));
        operator.allowFaults(Fault.MALFORMED_BODY);
        rig.stopGateway();
        assertThat(destinations).doesNotContain(outsider.getAddress());
    }
}
