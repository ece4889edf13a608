package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SipEndpointTest {
    private static final String OPTIONS =
            "OPTIONS sip:a SIP/2.0\r\nVia: SIP/2.0/TCP b;branch=z9hG4bK1\r\nFrom: <sip:b>;tag=1\r\nTo: <sip:a>\r\n"
                    + "Call-ID: 1\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n\r\n";

    private final InetSocketAddress address = Loopback.freeAddress();

    @Test
    void aTakenTcpPortIsReportedAsSuchAndLeavesTheUdpPortFree() throws IOException {
        try (ServerSocket taken = new ServerSocket(address.getPort(), 1, address.getAddress())) {
            assertThatThrownBy(this::listen)
                    .isInstanceOf(IOException.class)
                    .hasMessageContainingAll("cannot listen for SIP", ":" + taken.getLocalPort());
            new DatagramSocket(address).close();
        }
    }

    @Test
    void itsPortsAreFreeAsSoonAsItHasClosed() throws IOException {
        for (int i = 0; i < 30; i++) {
            listen().close();
            try (DatagramSocket udp = new DatagramSocket(address);
                    ServerSocket tcp = new ServerSocket(address.getPort(), 1, address.getAddress())) {
                assertThat(tcp.getLocalPort()).isEqualTo(udp.getLocalPort());
            }
        }
    }

    @Test
    void theStacksEventThreadEndsWithIt() throws Exception {
        ThreadGroup own = new ThreadGroup("endpoint");
        FutureTask<SipEndpoint> opening = new FutureTask<>(this::listen);
        new Thread(own, opening).start();
        SipEndpoint endpoint = opening.get();
        Thread events = Thread.getAllStackTraces().keySet().stream()
                .filter(thread ->
                        own.equals(thread.getThreadGroup()) && thread.getName().equals("EventScannerThread"))
                .findFirst()
                .orElseThrow();

        endpoint.close();

        events.join(30_000);
        assertThat(events.isAlive()).isFalse();
    }

    @Test
    void aBurstOfMessagesOverTcpIsCapturedUncut() throws Exception {
        BlockingQueue<byte[]> captured = new LinkedBlockingQueue<>();
        SipEndpoint endpoint = SipEndpoint.listen(
                address, (protocol, from, to, bytes) -> captured.add(bytes), (fault, detail) -> {}, KeyRing.EMPTY);
        endpoint.addPeer(PeerSettings.of("peer", address, Loopback.freeAddress(), PeerSettings.Transport.TCP))
                .serve(incoming -> {});
        byte[] burst = OPTIONS.repeat(50).getBytes(UTF_8);
        try (Socket peer = new Socket(address.getAddress(), address.getPort())) {
            peer.getOutputStream().write(burst);
            assertThat(captured.poll(20, TimeUnit.SECONDS)).isEqualTo(burst);
        } finally {
            endpoint.close();
        }
    }

    @Test
    void aSilentPeerCostsNoConnectionThatMayBeAnotherSystemsOnItsHost() throws Exception {
        try (SipEndpoint endpoint = listen();
                Socket quiet = new Socket()) {
            SipPeer down = endpoint.addPeer(
                    PeerSettings.of("down", address, Loopback.freeAddress(), PeerSettings.Transport.TCP));
            SipPeer healthy = endpoint.addPeer(
                    PeerSettings.of("healthy", address, Loopback.freeAddress(), PeerSettings.Transport.TCP));
            Semaphore heard = new Semaphore(0);
            List.of(down, healthy).forEach(peer -> peer.serve(incoming -> heard.release()));
            quiet.connect(address);
            quiet.getOutputStream().write(OPTIONS.getBytes(UTF_8));
            assertThat(heard.tryAcquire(20, TimeUnit.SECONDS)).isTrue();

            assertThat(down.connections.dropSilentFor(0)).isFalse();
            assertThat(endpoint.connections()).isOne();

            endpoint.removePeer(healthy, System.nanoTime());
            assertThat(down.connections.dropSilentFor(0)).isTrue();
            assertThat(endpoint.connections()).isZero();
        }
    }

    private SipEndpoint listen() throws IOException {
        return SipEndpoint.listen(address, PacketTap.NONE, (fault, detail) -> {}, KeyRing.EMPTY);
    }
}
