package io.crosspatch.control.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.AccessSettings;
import io.crosspatch.control.access.Perimeter;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.capture.PacketTap;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

class ControlRoomFuzzTest extends FuzzSuite {

    private static final InetSocketAddress HERE = new InetSocketAddress("127.0.0.1", 5060);
    private static final AccessSettings BEHIND_PROXY = new AccessSettings(
            null, List.of("https://gateway.example:8443"), List.of(HERE.getAddress()), false, 1, null);
    private static final String SIP = """
            MESSAGE sip:a@b SIP/2.0
            Call-ID: 1
            CSeq: 1 MESSAGE
            Authorization: Digest a,
             b
            l: 33

            <access-token><a>secret</a></end>
            SIP/2.0 200 OK
            i: 1
            CSeq: 1 MESSAGE

            """;

    ControlRoomFuzzTest() {
        super(Refusal.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        return List.of(
                octets("recorded-sip", ControlRoomFuzzTest::readForLadder)
                        .neverRefusing()
                        .seeds(SIP.getBytes(ISO_8859_1))
                        .rounds(1_000),
                text("http-query", ControlRoomFuzzTest::search)
                        .seeds("engine 7%\n1\n2026-03-01T08:00:00Z\n2026-03-01T10:00:00 01:00\n\ntrue\n50")
                        .rounds(500),
                text("roster-hints", ControlRoomFuzzTest::hints)
                        .seeds("radios\nhex\n1\nAlias\nCounty\nIBM850\n80000000")
                        .rounds(200),
                text("http-origin", ControlRoomFuzzTest::admit)
                        .seeds("gateway.example:8443\nhttps://gateway.example:8443\n127.0.0.2:1, [::1]:2, 127.0.0.1")
                        .rounds(1_000));
    }

    private static List<KeptPacket> readForLadder(byte[] payload) {
        List<KeptPacket> packets = Stream.of(PacketTap.Protocol.UDP, PacketTap.Protocol.TCP, PacketTap.Protocol.TCP)
                .map(protocol -> new KeptPacket.Source(KeptPacket.Kind.SIP, protocol, true, null, ""))
                .map(source -> new KeptPacket(Instant.EPOCH, source, HERE, HERE, payload))
                .toList();
        return SipMessages.in(packets).stream()
                .map(message -> message.forReader("fire", "county"))
                .toList();
    }

    /** The lines are q, call, from, to, outcome, emergency and limit. */
    private static List<?> search(String parameters) {
        String[] lines = lines(parameters, 7);
        Search search = new Search(lines[0], null, null, lines[1], lines[2], lines[3], lines[4], lines[5]);
        return List.of(search.condition(Caller.LOCAL, new ArrayList<>()), Page.Request.of(lines[6], null));
    }

    private static Hints hints(String words) {
        String[] lines = lines(words, 7);
        return Hints.read(new Hints.Words(lines[0], lines[1], lines[2], lines[3], lines[4], lines[5], lines[6]));
    }

    private static String[] lines(String text, int atLeast) {
        return (text + "\n".repeat(atLeast)).split("\n", -1);
    }

    /** The lines are Host, Origin and X-Forwarded-For. */
    private static List<?> admit(String headers) {
        String[] lines = lines(headers, 3);
        Perimeter perimeter = new Perimeter(
                BEHIND_PROXY,
                new Perimeter.Visit(HERE.getAddress(), HERE.getAddress(), false, lines[0], lines[1], null, lines[2]));
        perimeter.requireSafeChannel();
        perimeter.requireOwnPage();
        return List.of(perimeter.client(), perimeter.isConfidential());
    }
}
