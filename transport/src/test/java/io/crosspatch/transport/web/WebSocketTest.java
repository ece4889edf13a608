package io.crosspatch.transport.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WebSocketTest {
    private final Network network = new Network(2, new PortPool(20_000, 20_007), PacketTap.NONE, (fault, detail) -> {});
    private final NetworkLoop serverLoop = network.nextLoop();
    private final NetworkLoop clientLoop = network.nextLoop();
    private final Side server = new Side();
    private final Side client = new Side();

    @BeforeEach
    void connect() throws Exception {
        InetSocketAddress address = Loopback.freeAddress();
        serverLoop.serveWeb(address, "test", new WebServer.Site() {
            @Override
            public WebResponse get(String path, String authorization) {
                return new WebResponse(404, List.of(), "");
            }

            @Override
            public Optional<WebSocket.Listener> upgrade(String path) {
                return Optional.of(server);
            }
        });
        WebClient web = clientLoop.findWebServer(
                WebAddress.parse("ws://" + Addresses.format(address), "/"), List.of(), Dscp.EF, 0);
        clientLoop.execute(() -> web.open("/", "test", client));
        assertThat(List.of(client.next(), server.next())).containsOnly("opened");
    }

    @AfterEach
    void close() {
        network.close();
    }

    @Test
    void aPingIsAnsweredAndAGoodbyeFollowsAllThatWasSent() throws Exception {
        serverLoop.execute(server.socket::ping);
        assertThat(List.of(client.next(), server.next())).containsOnly("alive");

        clientLoop.execute(() -> {
            client.socket.send(new byte[3]);
            client.socket.close();
        });

        assertThat(server.next()).isEqualTo("3 octets");
        assertThat(server.next()).startsWith("it closed the connection");
        assertThat(client.next()).isEqualTo("it was closed at this end");
    }

    @Test
    void aPeerThatStopsReadingLosesTheConnection() throws Exception {
        CompletableFuture<Void> stalled = new CompletableFuture<>();
        CompletableFuture<Void> released = new CompletableFuture<>();
        serverLoop.execute(() -> {
            stalled.complete(null);
            released.join();
        });
        try {
            stalled.get(60, TimeUnit.SECONDS);
            byte[] message = new byte[65_536];
            clientLoop.execute(() -> IntStream.range(0, 4_096).forEach(n -> client.socket.send(message)));
            assertThat(client.next()).isEqualTo("it has stopped taking what is sent to it");
        } finally {
            released.complete(null);
        }
    }

    private static final class Side implements WebSocket.Listener {
        private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
        volatile WebSocket socket;

        String next() throws InterruptedException {
            return events.poll(60, TimeUnit.SECONDS);
        }

        @Override
        public void opened(WebSocket opened) {
            socket = opened;
            events.add("opened");
        }

        @Override
        public void received(byte[] message) {
            events.add(message.length + " octets");
        }

        @Override
        public void alive() {
            events.add("alive");
        }

        @Override
        public void closed(String reason) {
            events.add(reason);
        }
    }
}
