package io.crosspatch.transport.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipLimits;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Every kind of leg that has UDP media has it through this socket. */
@Timeout(60)
class MediaSocketTest {
    private final BlockingQueue<Fault> faults = new LinkedBlockingQueue<>();
    private final BlockingQueue<Byte> heard = new LinkedBlockingQueue<>();
    private final Network network =
            new Network(1, new PortPool(20_000, 20_100), PacketTap.NONE, (fault, detail) -> faults.add(fault));
    private final NetworkLoop loop = network.nextLoop();
    private final DatagramSocket relay = new DatagramSocket(Loopback.freeAddress("127.0.0.8"));
    private final DatagramSocket stranger = new DatagramSocket(Loopback.freeAddress("127.0.0.9"));
    private final PeerSettings peer = new PeerSettings(
            "county",
            Loopback.freeAddress(),
            Loopback.freeAddress(),
            PeerSettings.Transport.UDP,
            List.of(relay.getLocalAddress()),
            0,
            "",
            "",
            List.of(),
            Dscp.Marks.USUAL,
            SipLimits.USUAL);
    private final MediaSocket socket = open();

    MediaSocketTest() throws Exception {}

    @AfterEach
    void close() {
        relay.close();
        stranger.close();
        network.close();
    }

    @Test
    void itHearsThePeersOtherAddressAndNoStranger() throws Exception {
        stranger.send(new DatagramPacket(new byte[] {1}, 1, socket.local()));
        assertThat(faults.take()).isEqualTo(Fault.UNKNOWN_PEER);
        relay.send(new DatagramPacket(new byte[] {2}, 1, socket.local()));

        assertThat(heard.take()).isEqualTo((byte) 2);
    }

    @Test
    void aRefusedDestinationLeavesTheOneBeforeIt() throws Exception {
        pointAt(relay.getLocalSocketAddress());
        InetSocketAddress otherCall = open().local();

        assertThatThrownBy(() -> pointAt(stranger.getLocalSocketAddress()))
                .hasMessageContaining("add it to the 'other-addresses' of county");
        assertThatThrownBy(() -> pointAt(otherCall)).hasMessageContaining("the gateway's own port");

        loop.execute(() -> socket.send(new byte[] {3}));
        DatagramPacket packet = new DatagramPacket(new byte[1], 1);
        relay.setSoTimeout(30_000);
        relay.receive(packet);
        assertThat(packet.getData()).containsExactly(3);
    }

    private MediaSocket open() throws Exception {
        return onLoop(() -> loop.openMedia(peer, datagram -> heard.add(datagram[0])));
    }

    private void pointAt(SocketAddress address) throws Exception {
        onLoop(() -> {
            socket.sendTo((InetSocketAddress) address);
            return address;
        });
    }

    private <T> T onLoop(Callable<T> work) throws Exception {
        FutureTask<T> task = new FutureTask<>(work);
        loop.execute(task);
        return task.get();
    }
}
