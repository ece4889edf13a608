package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A peer at and past its limits, over real sockets. */
@Timeout(120)
class SipLimitsTest {
    private static final int PATIENCE_MS = 30_000;
    private static final int ENDED = -1;

    private final BlockingQueue<String> faults = new LinkedBlockingQueue<>();
    private final Network network = new Network(
            1, new PortPool(20_000, 20_100), PacketTap.NONE, (fault, detail) -> faults.add(fault + ": " + detail));
    private final InetSocketAddress gateway = Loopback.freeAddress();
    private final InetSocketAddress peer = Loopback.freeAddress();
    private int serial;

    @AfterEach
    void close() {
        network.close();
    }

    @Test
    void theUsualOnesAdmitTenThousandRegistrationsAndAThousandCalls() throws IOException {
        serve(SipLimits.USUAL);
        Map<Integer, Integer> statuses = new HashMap<>();
        try (Line line = new Line()) {
            for (int hundred = 0; hundred < 110; hundred++) {
                StringBuilder burst = new StringBuilder();
                for (int i = 0; i < 100; i++) {
                    burst.append(request(hundred < 100 ? "REGISTER" : "INVITE", "", 0));
                }
                line.send(burst.toString());
                for (int i = 0; i < 100; i++) {
                    statuses.merge(line.status(), 1, Integer::sum);
                }
            }
        }
        assertThat(statuses).isEqualTo(Map.of(200, 11_000));
        assertThat(network.sipDialogs()).isEqualTo(1_000);
        assertThat(faults).isEmpty();
    }

    @Test
    void aLargeMessageGets513AndTheNextOnItsConnectionIsServed() throws IOException {
        serve(SipLimits.USUAL);
        try (Line line = new Line()) {
            assertThat(line.ask(request("MESSAGE", "", 63_000))).isEqualTo(200);
            assertThat(line.ask(request("MESSAGE", "", 64_000))).isEqualTo(513);
            assertThat(line.ask(request("MESSAGE", "", 0))).isEqualTo(200);
        }
        assertThat(faults).containsExactly("OVER_LIMIT: SIP from county: a message has more than 64000 octets");
    }

    @Test
    void aMessageWhoseEndCannotBeFoundEndsItsConnection() throws IOException {
        serve(SipLimits.USUAL);
        Map<String, Integer> refusals = Map.of(
                request("MESSAGE", "Subject: " + "x".repeat(16_000) + "\r\n", 0), 513,
                request("MESSAGE", "", 0).replace("Length: 0", "Length: 2000000000"), 513,
                request("MESSAGE", "Content-Length: 7\r\n", 0), 400);
        for (Map.Entry<String, Integer> refusal : refusals.entrySet()) {
            try (Line line = new Line()) {
                assertThat(line.ask(refusal.getKey())).isEqualTo(refusal.getValue());
                assertThat(line.status()).isEqualTo(ENDED);
            }
        }
    }

    @Test
    void aLargeDatagramGets513() throws IOException {
        serve(SipLimits.USUAL);
        try (DatagramSocket udp = new DatagramSocket(peer)) {
            assertThat(ask(udp, request("MESSAGE", "", 64_000))).startsWith("SIP/2.0 513");
            assertThat(ask(udp, request("MESSAGE", "Subject: " + "x".repeat(16_000) + "\r\n", 0)))
                    .startsWith("SIP/2.0 513");
            assertThat(ask(udp, request("MESSAGE", "", 63_000))).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aMessageThatNeverEndsCostsItsConnectionAndAnIdleOneStays() throws Exception {
        serve(new SipLimits(1_000, 1_000, 10, 2_000));
        try (Line idle = new Line()) {
            assertThat(idle.ask(request("OPTIONS", "", 0))).isEqualTo(200);
            try (Line slow = new Line()) {
                assertThat(slow.ask("MESSAGE sip:a@b SIP/2.0\r\n")).isEqualTo(ENDED);
            }
            assertThat(faults.take()).contains("'limits.message-time'");
            assertThat(idle.ask(request("OPTIONS", "", 0))).isEqualTo(200);
        }
    }

    @Test
    void oneConnectionTooManyPushesOutOneThatHasNeverSpoken() throws Exception {
        serve(new SipLimits(1_000, 1_000, 2, 600_000));
        try (Line inUse = new Line()) {
            assertThat(inUse.ask(request("OPTIONS", "", 0))).isEqualTo(200);
            try (Line silent = new Line();
                    Line newest = new Line()) {
                assertThat(silent.status()).isEqualTo(ENDED);
                assertThat(newest.ask(request("OPTIONS", "", 0))).isEqualTo(200);
                assertThat(inUse.ask(request("OPTIONS", "", 0))).isEqualTo(200);
            }
        }
        assertThat(faults).singleElement().asString().contains("'limits.connections'");
    }

    @Test
    void pastItsDialogsOnlyAnEmergencyIsTaken() throws IOException {
        serve(new SipLimits(1_000, 2, 10, 600_000));
        try (Line line = new Line()) {
            assertThat(line.ask(request("INVITE", "", 0))).isEqualTo(200);
            assertThat(line.ask(request("INVITE", "", 0))).isEqualTo(200);
            assertThat(line.ask(request("INVITE", "", 0))).isEqualTo(503);
            assertThat(line.ask(request("INVITE", "Priority: emergency\r\n", 0)))
                    .isEqualTo(200);
        }
        assertThat(network.sipDialogs()).isEqualTo(3);
        assertThat(faults).singleElement().asString().contains("'limits.dialogs'");
    }

    @Test
    void pastItsRateARepeatGetsItsFirstAnswerAndNobodyIsToldToWait() throws IOException {
        serve(new SipLimits(1, 1_000, 10, 600_000));
        try (DatagramSocket udp = new DatagramSocket(peer)) {
            String first = request("MESSAGE", "", 0);
            String answer = ask(udp, first);
            while (answer.startsWith("SIP/2.0 200")) {
                answer = ask(udp, request("MESSAGE", "", 0));
            }
            assertThat(answer).startsWith("SIP/2.0 503").doesNotContain("Retry-After");
            assertThat(ask(udp, first)).startsWith("SIP/2.0 200");
            assertThat(ask(udp, request("OPTIONS", "", 0))).startsWith("SIP/2.0 200");
        }
    }

    /** Accepts everything, and keeps a dialog for each INVITE. */
    private void serve(SipLimits limits) throws IOException {
        NetworkLoop loop = network.nextLoop();
        PeerSettings settings = new PeerSettings(
                "county",
                gateway,
                peer,
                PeerSettings.Transport.TCP,
                List.of(),
                0,
                Addresses.format(gateway),
                Addresses.format(peer),
                List.of(),
                Dscp.Marks.USUAL,
                limits);
        loop.openSip(settings).serve(new RequestHandler() {
            @Override
            public void handle(IncomingRequest incoming) {
                loop.execute(() -> {
                    if (incoming.request().method().equals("INVITE")) {
                        SipDialog.accept(incoming, loop, later -> {});
                    }
                    incoming.respond(SipResponse.of(200).with("Contact", "<sip:gateway@b>"));
                });
            }

            @Override
            public boolean callsForHelp(SipRequest request) {
                return request.header("Priority").isPresent();
            }
        });
    }

    private String request(String method, String extra, int bodyOctets) {
        return method + " sip:a@b SIP/2.0\r\nVia: SIP/2.0/UDP " + Addresses.format(peer) + ";branch=z9hG4bK" + ++serial
                + "\r\nFrom: <sip:1@b>;tag=1\r\nTo: <sip:a@b>\r\nCall-ID: " + serial + "\r\nCSeq: 1 " + method
                + "\r\nContact: <sip:1@b>\r\nContent-Type: text/plain\r\n" + extra + "Content-Length: " + bodyOctets
                + "\r\n\r\n" + "x".repeat(bodyOctets);
    }

    private String ask(DatagramSocket from, String request) throws IOException {
        from.send(new DatagramPacket(request.getBytes(UTF_8), request.length(), gateway));
        DatagramPacket answer = new DatagramPacket(new byte[4_096], 4_096);
        from.setSoTimeout(PATIENCE_MS);
        from.receive(answer);
        return new String(answer.getData(), 0, answer.getLength(), UTF_8);
    }

    /** A TCP connection from the peer. */
    private final class Line implements AutoCloseable {
        private final Socket socket = new Socket(gateway.getAddress(), gateway.getPort());
        private final BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));

        Line() throws IOException {
            socket.setSoTimeout(PATIENCE_MS);
        }

        void send(String text) throws IOException {
            socket.getOutputStream().write(text.getBytes(UTF_8));
        }

        int ask(String request) throws IOException {
            send(request);
            return status();
        }

        /** Of the next final response. */
        int status() throws IOException {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.startsWith("SIP/2.0 ") && !line.startsWith("SIP/2.0 1")) {
                    return Integer.parseInt(line.substring(8, 11));
                }
            }
            return ENDED;
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
