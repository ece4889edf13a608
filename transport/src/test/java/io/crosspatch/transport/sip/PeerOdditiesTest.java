package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Raw text from a peer, as equipment really writes it and as it should not. */
class PeerOdditiesTest {
    private static final String PEER = "02.ad5.bee07.p25dr";

    private final BlockingQueue<Fault> faults = new LinkedBlockingQueue<>();
    private final Network network =
            new Network(1, new PortPool(20_000, 20_100), PacketTap.NONE, (fault, detail) -> faults.add(fault));
    private final NetworkLoop loop = network.nextLoop();
    private final InetSocketAddress gateway = Loopback.freeAddress();
    private DatagramSocket socket;
    private SipPeer peer;

    @BeforeEach
    void open() throws Exception {
        InetSocketAddress address = Loopback.freeAddress();
        socket = new DatagramSocket(address);
        peer = loop.openSip(PeerSettings.of("rfss", gateway, address, PeerSettings.Transport.UDP)
                .withHosts("03.ad5.bee07.p25dr", PEER));
        peer.serve(incoming -> incoming.respond(SipResponse.of(200)
                .with("Expires", incoming.request().header("Expires").orElse("0"))));
    }

    @AfterEach
    void close() {
        socket.close();
        network.close();
    }

    @Test
    void aRequestFromAnEphemeralPortIsAnsweredAtTheConfiguredOneWithItsViaUnchanged() throws Exception {
        try (DatagramSocket ephemeral = new DatagramSocket(0, gateway.getAddress())) {
            send(ephemeral, request("OPTIONS", ""));
        }
        assertThat(receive()).startsWith("SIP/2.0 200").containsIgnoringCase("udp " + PEER + ";branch=z9hG4bK1\r\n");
    }

    @Test
    void aViaThatNamesAnotherHostIsAnsweredAtItsOwnPort() throws Exception {
        try (DatagramSocket named = new DatagramSocket(0, gateway.getAddress())) {
            send(socket, request("OPTIONS", "").replace(PEER, "proxy.example:" + named.getLocalPort()));
            assertThat(receive(named)).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aViaWithRportIsAnsweredAtThePortThatItCameFrom() throws Exception {
        try (DatagramSocket ephemeral = new DatagramSocket(0, gateway.getAddress())) {
            send(ephemeral, request("OPTIONS", "").replace(";branch", ";rport;branch"));
            assertThat(receive(ephemeral)).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void theLargestExpiresIsAcceptedAndRepeated() throws Exception {
        send(socket, request("SUBSCRIBE", "Event: presence\r\nContact: <sip:a@b>\r\nExpires: 4294967295\r\n"));
        assertThat(receive()).startsWith("SIP/2.0 200").contains("Expires: 4294967295\r\n");
    }

    @Test
    void ourViaIsTheBareDomainAndA200WithAnotherCSeqStillMatches() throws Exception {
        BlockingQueue<SipResponse> responses = new LinkedBlockingQueue<>();
        SipRequest register = SipRequest.of("REGISTER", "sip:" + PEER, "sip:1@p25dr", "sip:1@p25dr");
        loop.execute(() -> peer.send(register, loop, responses::add));
        String sent = receive();
        assertThat(sent).contains("Via: SIP/2.0/UDP 03.ad5.bee07.p25dr;branch=");

        String answer = sent.replaceFirst("REGISTER .*", "SIP/2.0 200 OK")
                .replace("CSeq: 1 ", "CSeq: 7 ")
                .replace("Content-Length: 0\r\n\r\n", "Timestamp:\r\nContent-Length:    8\r\n\r\ng-as:1\r\n");
        send(socket, answer);
        assertThat(responses.poll(20, TimeUnit.SECONDS).body().text()).isEqualTo("g-as:1\r\n");
    }

    @Test
    void aNotifyThatOvertakesThe200GivesTheSubscriptionItsTagAndRoute() throws Exception {
        SipRequest first = SipRequest.of("SUBSCRIBE", "sip:" + PEER, "sip:1@p25dr", "sip:1@p25dr")
                .with("Event", "presence")
                .with("Contact", "<sip:a@b>");
        AtomicReference<SipDialog> dialog = new AtomicReference<>();
        BlockingQueue<SipRequest> next = new LinkedBlockingQueue<>();
        loop.execute(() -> {
            dialog.set(SipDialog.initiate(
                    peer, loop, first, notify -> next.add(dialog.get().request("SUBSCRIBE"))));
            dialog.get().open(first, response -> {});
        });
        SipMessage sent = SipParser.parse(receive().getBytes(UTF_8));

        String extra = "Event: presence\r\nSubscription-State: active\r\nContact: <sip:c@d>\r\n"
                + "Record-Route: <sip:near;lr>, <sip:far;lr>\r\n";
        send(
                socket,
                request("NOTIFY", extra)
                        .replace(
                                "To: <sip:1@p25dr>",
                                "To: " + sent.header("From").orElseThrow())
                        .replace("Call-ID: 1", "Call-ID: " + sent.callId()));

        SipRequest refresh = next.poll(20, TimeUnit.SECONDS);
        assertThat(refresh.tagOf("To")).hasValue("1");
        assertThat(refresh.headers().items("Route")).containsExactly("<sip:near;lr>", "<sip:far;lr>");
    }

    @Test
    void malformedRequestsAreCountedAndAnsweredAndTheNextOneWorks() throws Exception {
        send(socket, request("OPTIONS", "Contact: <<<\r\n"));
        assertThat(receive()).startsWith("SIP/2.0 400");
        send(socket, request("PUBLISH", ""));
        assertThat(receive()).startsWith("SIP/2.0 400");
        send(socket, "\u00ff\u00fe not SIP at all\r\n\r\n");
        send(socket, request("OPTIONS", ""));
        assertThat(receive()).startsWith("SIP/2.0 200");
        assertThat(faults).containsExactly(Fault.MALFORMED_SIP, Fault.MALFORMED_SIP, Fault.MALFORMED_SIP);
    }

    @Test
    void aRequestThatRequiresAnExtensionThatWeLackIsToldWhich() throws Exception {
        send(socket, request("OPTIONS", "Require: timer, 100rel\r\n"));
        assertThat(receive()).startsWith("SIP/2.0 420").contains("Unsupported: 100rel\r\n");
    }

    @Test
    void aRequestIsTakenEvenIfItsSenderClosesTheConnectionAtOnce() throws Exception {
        Semaphore taken = new Semaphore(0);
        peer.serve(incoming -> taken.release());
        for (int i = 0; i < 200; i++) {
            try (Socket tcp = new Socket(gateway.getAddress(), gateway.getPort())) {
                String text = request("MESSAGE", "")
                        .replace("udp", "tcp")
                        .replace("bK1", "bK" + i)
                        .replace("Length: 0\r\n\r\n", "Length: 2\r\n\r\nhi");
                tcp.getOutputStream().write(text.getBytes(UTF_8));
            }
            assertThat(taken.tryAcquire(20, TimeUnit.SECONDS))
                    .as("request %d", i)
                    .isTrue();
        }
    }

    @Test
    void aMalformedMessageWithABodyDoesNotTakeTheNextOneOnItsConnectionWithIt() throws Exception {
        String withBody = "Length: 5\r\n\r\nv=0\r\n";
        String answerable = request("OPTIONS", "Contact: <<<\r\n").replace("Length: 0\r\n\r\n", withBody);
        String hopeless = answerable.replace("From: <", "From: <<<");
        try (Socket tcp = new Socket(gateway.getAddress(), gateway.getPort())) {
            tcp.setSoTimeout(20_000);
            tcp.getOutputStream()
                    .write((answerable + hopeless + request("OPTIONS", ""))
                            .replace("udp", "tcp")
                            .getBytes(UTF_8));
            BufferedReader replies = new BufferedReader(new InputStreamReader(tcp.getInputStream(), UTF_8));
            assertThat(replies.lines()
                            .filter(line -> line.startsWith("SIP/2.0"))
                            .limit(2)
                            .map(line -> line.substring(8, 11))
                            .toList())
                    .containsExactly("400", "200");
        }
        assertThat(faults).containsExactly(Fault.MALFORMED_SIP, Fault.MALFORMED_SIP);
    }

    @Test
    void aStrangerIsRefusedOverUdpAndTcp() throws Exception {
        try (DatagramSocket stranger = new DatagramSocket(Loopback.freeAddress("127.0.0.9"))) {
            send(stranger, request("OPTIONS", "").replace("Call-ID: 1", "Call-ID: stranger"));
            assertThat(faults.poll(20, TimeUnit.SECONDS)).isEqualTo(Fault.UNKNOWN_PEER);
            try (Socket tcp = new Socket(gateway.getAddress(), gateway.getPort(), stranger.getLocalAddress(), 0)) {
                assertThat(tcp.getInputStream().read()).isEqualTo(-1);
            }
        }
        send(socket, request("OPTIONS", ""));
        assertThat(receive()).contains("Call-ID: 1\r\n");
    }

    private static String request(String method, String extra) {
        return method + " sip:03.ad5.bee07.p25dr SIP/2.0\r\nVia: SIP/2.0/udp " + PEER + ";branch=z9hG4bK1\r\n"
                + "From: <sip:1@p25dr>;tag=1\r\nTo: <sip:1@p25dr>\r\nCall-ID: 1\r\nCSeq: 1 " + method + "\r\n" + extra
                + "Accept: application/sdp ;level=1\r\nContent-Length: 0\r\n\r\n";
    }

    private void send(DatagramSocket from, String text) throws Exception {
        byte[] bytes = text.getBytes(UTF_8);
        from.send(new DatagramPacket(bytes, bytes.length, gateway));
    }

    private String receive() throws Exception {
        return receive(socket);
    }

    private static String receive(DatagramSocket at) throws Exception {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        at.setSoTimeout(20_000);
        at.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }
}
