package io.crosspatch.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.testing.Loopback;
import io.crosspatch.core.testing.Sections;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.FixedAddresses;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.SelfSigned;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import io.crosspatch.transport.web.WebAddress;
import io.crosspatch.transport.web.WebClient;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Java cannot see the mark on a packet that it receives, so {@code ss} asks the kernel how each socket is set. */
class DscpTest {
    private static final SelfSigned.Pair RINGS = SelfSigned.pair();
    private static final int AF41 = 34;
    private static final int CS3 = 24;

    private final List<Problem> problems = new ArrayList<>();
    private final Network gateway = network(RINGS.gateway());
    private final Network others = network(RINGS.peer());
    private final NetworkLoop loop = gateway.nextLoop();

    @AfterEach
    void close() {
        gateway.close();
        others.close();
    }

    @ParameterizedTest
    @CsvSource({"EF, 46", "cs0, 0", "cs7, 56", "af11, 10", "AF43, 38", "63, 63"})
    void aMarkIsANameOrANumber(String text, int codePoint) {
        assertThat(Dscp.Marks.read(section("dscp.voice: " + text)))
                .isEqualTo(new Dscp.Marks(new Dscp(codePoint), Dscp.CS5));
        assertThat(problems).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dscp.voice: 64",
                "dscp.voice: -1",
                "dscp.voice: af14",
                "dscp.signalling: cs8",
                "dscp.video: ef",
                "dscp: ef"
            })
    void anythingElseIsAMistake(String line) {
        Dscp.Marks.read(section(line));
        assertThat(problems).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1"})
    void voiceIsMarked(String host) throws Exception {
        Section system = section("listen: " + free(host), "peer: " + free(host), "dscp.voice: af41");
        try (MediaSocket ofCall = loop.openMedia(PeerSettings.read("county", system, Transport.UDP), datagram -> {});
                MediaSocket fixed = loop.openFixed(FixedAddresses.read("valley", system, 1, 1), datagram -> {})) {
            assertThat(marks("--udp", "src", ofCall.local())).containsExactly(AF41);
            assertThat(marks("--udp", "src", fixed.local())).containsExactly(AF41);
        }
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, TCP", "127.0.0.1, TLS", "::1, TCP"})
    void sipIsMarkedWhoeverConnects(String host, Transport transport) throws Exception {
        PeerSettings county = PeerSettings.read(
                "county", section("listen: " + free(host), "peer: " + free(host), "dscp.signalling: cs3"), transport);
        ask(county);
        assertThat(marks("--tcp", "dst", county.address()))
                .as("the caller's end")
                .containsExactly(CS3);
        assertThat(marks("--tcp", "src", county.address()))
                .as("the end that accepted")
                .containsExactly(Dscp.CS5.codePoint());
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1"})
    void systemsThatShareAUdpPortKeepTheirOwnMarks(String host) throws Exception {
        String listen = "listen: " + free(host);
        for (int mark : List.of(CS3, 0, AF41)) {
            PeerSettings system = PeerSettings.read(
                    "system " + mark,
                    section(listen, "peer: " + free(host), "dscp.signalling: " + mark),
                    Transport.UDP);
            ask(system);
            assertThat(marks("--udp", "src", system.listen())).containsExactly(mark);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1"})
    void aWebSocketIsMarked(String host) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, Addresses.parse(host))) {
            InetSocketAddress address = (InetSocketAddress) server.getLocalSocketAddress();
            WebClient client = loop.findWebServer(
                    WebAddress.parse("ws://" + Addresses.format(address), "/"), List.of(), new Dscp(AF41), 0);
            loop.execute(() -> client.get(null, response -> {}, cause -> {}));
            try (Socket accepted = server.accept()) {
                assertThat(marks("--tcp", "src", (InetSocketAddress) accepted.getRemoteSocketAddress()))
                        .containsExactly(AF41);
            }
        }
    }

    private void ask(PeerSettings system) throws Exception {
        others.nextLoop()
                .openSip(PeerSettings.of("gateway", system.address(), system.listen(), system.transport()))
                .serve(incoming -> incoming.respond(SipResponse.of(200)));
        SipPeer peer = loop.openSip(system);
        CompletableFuture<SipResponse> response = new CompletableFuture<>();
        loop.execute(() -> peer.send(
                SipRequest.of("OPTIONS", "sip:b@example", "sip:a@example", "sip:b@example"), loop, response::complete));
        assertThat(response.get(40, TimeUnit.SECONDS).status()).isEqualTo(200);
    }

    /** The code point of each socket, other than a listening one, that has the address at that end. */
    private static List<Integer> marks(String protocol, String end, InetSocketAddress address) throws IOException {
        String state = protocol.equals("--udp") ? "all" : "established";
        Process ss = new ProcessBuilder("ss", "-Hn", "--tos", protocol, "state", state, end, Addresses.format(address))
                .start();
        String field = address.getAddress() instanceof Inet6Address ? "tclass" : "tos";
        return Pattern.compile(field + ":(\\w+)")
                .matcher(new String(ss.getInputStream().readAllBytes(), UTF_8))
                .results()
                .map(found -> Integer.decode(found.group(1)) >> 2)
                .toList();
    }

    private Section section(String... lines) {
        return Sections.of(problems, Stream.of(lines));
    }

    private static String free(String host) {
        return Addresses.format(Loopback.freeAddress(host));
    }

    private static Network network(KeyRing keys) {
        return new Network(1, new PortPool(20_000, 20_400), PacketTap.NONE, (fault, detail) -> {}, keys);
    }
}
