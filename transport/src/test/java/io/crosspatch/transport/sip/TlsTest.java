package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.Rings;
import io.crosspatch.transport.security.SelfSigned;
import io.crosspatch.transport.security.Tls;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class TlsTest {
    private static final Body SDP = Body.text("application/sdp", "v=0\r\na=crypto:1 X inline:c2VjcmV0\r\n");
    private static final SelfSigned.Pair RINGS = SelfSigned.pair();

    private final InetSocketAddress here = Loopback.freeAddress();
    private final InetSocketAddress there = Loopback.freeAddress();
    private final List<End> ends = new ArrayList<>();

    @AfterEach
    void close() {
        ends.forEach(end -> end.network.close());
    }

    @ParameterizedTest
    @EnumSource(Transport.class)
    void thePeerGetsTheKeyAndTheCaptureDoesNot(Transport transport) throws Exception {
        End gateway = new End(RINGS.gateway(), PeerSettings.of("county", here, there, transport));
        End county = new End(RINGS.peer(), PeerSettings.of("gateway", there, here, transport));
        assertThat(gateway.ask().get().body().text()).isEqualTo(SDP.text());
        assertThat(county.ask().get().status()).isEqualTo(200);
        for (End end : ends) {
            assertThat(end.tapped.toString())
                    .contains("MESSAGE sip:", "SIP/2.0 200", "inline:********\r\n")
                    .doesNotContain("c2VjcmV0");
            assertThat(end.tapped.toString().lines().filter(line -> line.startsWith("Via:")))
                    .isNotEmpty()
                    .allMatch(via -> via.startsWith("Via: SIP/2.0/" + transport));
            assertThat(end.faults).isEmpty();
        }
    }

    @Test
    void aServerThatIsNotTrustedGetsNothingAndALaterOneThatIsWorks() throws Exception {
        End gateway = new End(RINGS.gateway(), PeerSettings.of("county", here, there, Transport.TLS));
        End unknown = new End(SelfSigned.pair().peer(), PeerSettings.of("gateway", there, here, Transport.TLS));
        assertThat(gateway.ask().get().status()).isEqualTo(503);
        assertThat(gateway.faults.take()).startsWith("BAD_KEY: TLS with county").contains("(CN=peer) is not trusted");
        assertThat(unknown.served).isEmpty();
        unknown.network.close();

        End county = new End(RINGS.peer(), PeerSettings.of("gateway", there, here, Transport.TLS));
        assertThat(gateway.ask().get().status()).isEqualTo(200);
        assertThat(county.served).hasSize(1);
    }

    @Test
    void aClientThatIsNotTrustedIsRefused() throws Exception {
        End gateway = new End(RINGS.gateway(), PeerSettings.of("county", here, there, Transport.TLS));
        KeyRing other = Rings.trustingItself().trusting("gateway", Rings.certificateOf(RINGS.gateway()));
        new End(other, PeerSettings.of("gateway", there, here, Transport.TLS)).ask();
        assertThat(gateway.faults.take()).startsWith("BAD_KEY: TLS with county").contains("(CN=self) is not trusted");
        assertThat(gateway.served).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aClientThatShowsNoCertificateIsRefused(String version) throws Exception {
        End gateway = new End(RINGS.gateway(), PeerSettings.of("county", here, there, Transport.TLS));
        SSLContext anonymous = Tls.forWebClient(RINGS.peer(), List.of("gateway"));

        try (SSLSocket tls = (SSLSocket) anonymous.getSocketFactory().createSocket(here.getAddress(), here.getPort())) {
            tls.setEnabledProtocols(new String[] {version});
            // In TLS 1.3 the client's side of the handshake succeeds.
            assertThatIOException().isThrownBy(() -> tls.getInputStream().skipNBytes(1));
        }

        assertThat(gateway.faults.take())
                .startsWith("BAD_KEY: TLS with county")
                .contains("Empty client certificate chain");
    }

    @Test
    void anotherSystemsCertificateWillNotDoWhereTrustIsNamed() throws Exception {
        KeyRing city = Rings.trustingItself().trusting("gateway", Rings.certificateOf(RINGS.gateway()));
        PeerSettings onlyPeer = new PeerSettings(
                "county",
                here,
                there,
                Transport.TLS,
                List.of(),
                0,
                Addresses.format(here),
                "",
                List.of("Peer"),
                Dscp.Marks.USUAL,
                SipLimits.USUAL);
        End gateway = new End(RINGS.gateway().trusting("city", Rings.certificateOf(city)), onlyPeer);
        new End(city, PeerSettings.of("gateway", there, here, Transport.TLS));
        assertThat(gateway.ask().get().status()).isEqualTo(503);
        assertThat(gateway.faults.take()).contains("is not trusted");
    }

    @Test
    void anExpiredCertificateIsRefusedThoughItIsTrusted() throws Exception {
        KeyRing old = Rings.expiring(Instant.now().minusSeconds(60));
        End gateway = new End(
                RINGS.gateway().trusting("old", Rings.certificateOf(old)),
                PeerSettings.of("county", here, there, Transport.TLS));
        new End(old, PeerSettings.of("gateway", there, here, Transport.TLS));
        assertThat(gateway.ask().get().status()).isEqualTo(503);
        assertThat(gateway.faults.take()).contains("is valid only from");
    }

    @Test
    void withoutACertificateTheAlarmIsRaisedAtStartAndNothingIsSent() throws Exception {
        End gateway = new End(KeyRing.EMPTY, PeerSettings.of("county", here, there, Transport.TLS));
        assertThat(gateway.faults).singleElement().asString().contains("BAD_KEY", "no private key");
        new End(RINGS.peer(), PeerSettings.of("gateway", there, here, Transport.TCP));
        assertThat(gateway.ask().get().status()).isEqualTo(503);
        assertThat(gateway.tapped).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"UDP", "TCP"})
    void aTlsPeerIsRefusedWithoutIt(Transport transport) throws Exception {
        End gateway = new End(RINGS.gateway(), PeerSettings.of("county", here, there, Transport.TLS));
        new End(KeyRing.EMPTY, PeerSettings.of("gateway", there, here, transport)).ask();
        assertThat(gateway.faults.take())
                .isEqualTo("REFUSED_REQUEST: SIP from county came without TLS, and it has 'transport: tls'");
        assertThat(gateway.served).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"UDP", "TCP"})
    void systemsWithAndWithoutTlsShareAnAddressAndAPort(Transport transport) throws Exception {
        InetSocketAddress radios = Loopback.freeAddress();
        End gateway = new End(
                RINGS.gateway(),
                PeerSettings.of("county", here, there, Transport.TLS),
                PeerSettings.of("rfss", here, radios, transport));
        End county = new End(RINGS.peer(), PeerSettings.of("gateway", there, here, Transport.TLS));
        // Its Via claims to be the TLS system's.
        End rfss = new End(
                KeyRing.EMPTY,
                PeerSettings.of("gateway", radios, here, transport).withHosts(Addresses.format(there), ""));
        county.ask().get();
        assertThat(gateway.served.take()).isEqualTo("county");
        rfss.ask();
        assertThat(gateway.served.take()).isEqualTo("rfss");
    }

    @Test
    void theAnswerStaysOnTheConnectionWhateverTheViaSaysAndASilentOneHoldsUpNothing() throws Exception {
        new End(RINGS.gateway(), PeerSettings.of("county", here, there, Transport.TLS));
        try (Socket silent = new Socket(here.getAddress(), here.getPort());
                Socket tcp = new Socket(here.getAddress(), here.getPort())) {
            silent.getOutputStream().write(22);
            Socket tls = new Tls(RINGS.peer(), List.of()).connect(tcp);
            tls.setSoTimeout(20_000);
            tls.getOutputStream()
                    .write(("MESSAGE sip:a@b SIP/2.0\r\nVia: SIP/2.0/UDP " + Addresses.format(there)
                                    + ";branch=z9hG4bK1\r\n"
                                    + "From: <sip:1@b>;tag=1\r\nTo: <sip:a@b>\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\nContent-Length: 0\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(new BufferedReader(new InputStreamReader(tls.getInputStream(), UTF_8)).readLine())
                    .startsWith("SIP/2.0 200");
        }
    }

    /** A network that answers every request with the same SDP. */
    private final class End {
        final BlockingQueue<String> faults = new LinkedBlockingQueue<>();
        final BlockingQueue<String> served = new LinkedBlockingQueue<>();
        final StringBuffer tapped = new StringBuffer();
        final Network network;
        private final NetworkLoop loop;
        private final List<SipPeer> peers = new ArrayList<>();

        End(KeyRing keys, PeerSettings... settings) throws Exception {
            network = new Network(
                    1,
                    new PortPool(20_000, 20_100),
                    (protocol, from, to, payload) -> tapped.append(new String(payload, UTF_8)),
                    (fault, detail) -> faults.add(fault + ": " + detail),
                    keys);
            ends.add(this);
            loop = network.nextLoop();
            for (PeerSettings one : settings) {
                peers.add(loop.openSip(one));
            }
            peers.forEach(peer -> peer.serve(incoming -> {
                served.add(peer.settings().name());
                incoming.respond(SipResponse.of(200).with(SDP));
            }));
        }

        CompletableFuture<SipResponse> ask() {
            CompletableFuture<SipResponse> response = new CompletableFuture<>();
            SipRequest request = SipRequest.of("MESSAGE", "sip:b@example", "sip:a@example", "sip:b@example");
            loop.execute(() -> peers.get(0).send(request.with(SDP), loop, response::complete));
            return response.orTimeout(40, TimeUnit.SECONDS);
        }
    }
}
