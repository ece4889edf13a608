package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.SipRequest;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A peer sends the packaged gateway more than its heap could hold. */
class LimitsIT extends PackagedTest {
    private static final int HEAP_MB = 96;
    private static final int BODY_OCTETS = 60_000;
    private static final int REQUESTS = 2_000;
    private static final int CONNECTIONS = 8;

    private ScriptedPeer county;

    @Test
    void whatIsPastALimitIsRefusedAndCallsWorkAfterwards() throws IOException {
        patch(new Way(false, Home.PEER, Home.PEER));
        rig.nextPatch("police");
        End<String> desk =
                new End<>("broadband", rig.server(), rig.serverGroup(), Codec.AMR_WB, DISPATCH, ENGINE_ON_MCPTT);
        End<UnitId> car =
                new End<>("county", rig.rfss(), rig.talkgroup(Home.PEER), Codec.IMBE, ENGINE, DISPATCH_ON_P25);
        rig.system("county", "limits: {requests: 20, connections: " + CONNECTIONS + "}");
        county = rig.beside("county");
        gateway.limitHeap(HEAP_MB);
        startAll();

        leaveMessagesUnfinished();
        flood();
        // The peer's rate is recovering by now, so this shows nothing of the reserve. ThrottleTest does.
        radio.talk(Clip.WORDS, Manner.of(Habit.EMERGENCY));

        assertThat(phone.hears(1, radio, Clip.WORDS).marks()).contains(Mark.EMERGENCY);
        car.isHeardBy(desk);
        desk.isHeardBy(car);
        gateway.api().await("/alarms", alarms -> alarms.toString().contains("over-limit"));
        assertThat(gateway.log())
                .contains("'limits.connections'", "'limits.requests'", "more than 64000 octets")
                .doesNotContain("OutOfMemoryError", "ERROR");
    }

    private void leaveMessagesUnfinished() throws IOException {
        List<Socket> sockets = new ArrayList<>();
        try {
            for (int i = 0; i < 10 * CONNECTIONS; i++) {
                sockets.add(connect());
                sockets.get(i)
                        .getOutputStream()
                        .write(message(BODY_OCTETS, county.address().getPort()), 0, 1_000);
            }
            Waits.until("one to be pushed out", () -> gateway.log().contains("'limits.connections'"));
        } finally {
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }

    /** Each request is answered before the next is sent, so none is refused by silence. */
    private void flood() throws IOException {
        assertThat((long) REQUESTS * BODY_OCTETS).isGreaterThan(HEAP_MB << 20);
        try (DatagramSocket udp = new DatagramSocket(0, county.address().getAddress())) {
            udp.setSoTimeout((int) Waits.LIMIT_MS);
            Map<String, Integer> statuses = new HashMap<>();
            for (int i = 0; i <= REQUESTS; i++) {
                byte[] request = message(i == 0 ? 64_000 : BODY_OCTETS, udp.getLocalPort());
                udp.send(new DatagramPacket(request, request.length, rig.sipAddress()));
                DatagramPacket response = new DatagramPacket(new byte[2_000], 2_000);
                udp.receive(response);
                statuses.merge(new String(response.getData(), "SIP/2.0 ".length(), 3, UTF_8), 1, Integer::sum);
            }
            assertThat(statuses).containsOnlyKeys("513", "405", "503").containsEntry("513", 1);
            assertThat(statuses.get("503")).isGreaterThan(REQUESTS / 2);
        }
    }

    private byte[] message(int bodyOctets, int port) {
        SipRequest request = SipRequest.of("MESSAGE", "sip:iwf.example", ALICE, "sip:iwf.example")
                .with(Body.text("text/plain", "x".repeat(bodyOctets)));
        return ScriptedPeer.text(county.complete(request, county.host() + ":" + port))
                .getBytes(UTF_8);
    }

    private Socket connect() throws IOException {
        InetSocketAddress to = rig.sipAddress();
        return new Socket(to.getAddress(), to.getPort(), county.address().getAddress(), 0);
    }
}
