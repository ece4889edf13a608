package io.crosspatch.server.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.RtpPacket;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LadderBuilderTest {
    private static final int SIP = 5060;
    private static final int VOICE = 20_000;
    private static final int FLOOR = 20_002;
    private static final String SDP = """
            v=0
            c=IN IP4 127.0.0.1
            m=audio 20000 RTP/AVP 96
            a=rtpmap:96 AMR-WB/16000
            m=application 20002 udp MCPTT
            """;

    private final List<KeptPacket> packets = new ArrayList<>();

    @Test
    void eachTalkerHasABurstEvenWithNoPauseAndARepeatedMessageIsOneStep() {
        sendCall();

        Ladder ladder = new LadderBuilder(packets).ladder(Instant.EPOCH, true);

        assertThat(ladder.parties()).containsExactly("gateway", "phones");
        assertThat(ladder.steps())
                .extracting(Ladder.Step::label)
                .containsExactly("INVITE", "taken", "voice, 1.0 s", "taken", "voice, 1.0 s", "idle ×3");
    }

    @Test
    void withoutVoiceOnlyWhatIsKnownToBeSignallingIsLeft() {
        sendCall();
        send(FLOOR, "of no known form".getBytes(UTF_8));

        assertThat(new LadderBuilder(packets).withoutVoice())
                .extracting(packet -> packet.to().getPort())
                .containsExactly(SIP, FLOOR, FLOOR, FLOOR, FLOOR, FLOOR);
    }

    private void sendCall() {
        String invite = "INVITE sip:b@127.0.0.1 SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1\r\n"
                + "From: <sip:a@127.0.0.1>;tag=1\r\nTo: <sip:b@127.0.0.1>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\n"
                + "Content-Type: application/sdp\r\nContent-Length: " + SDP.length() + "\r\n\r\n" + SDP;
        send(SIP, invite.getBytes(UTF_8));
        byte[] frame = new AmrWbPayload(AmrWbPayload.NO_REQUEST, List.of(VoiceFrame.LOST))
                .toBytes(AmrWbPayload.Packing.BANDWIDTH_EFFICIENT);
        for (String talker : List.of("sip:first@mc.example", "sip:second@mc.example")) {
            send(FLOOR, new FloorMessage.Taken(false, talker, null, null, null, null, null, null).toBytes(1));
            for (int i = 0; i <= 50; i++) {
                send(VOICE, new RtpPacket(96, false, packets.size(), 0, 1, frame).toBytes());
            }
        }
        for (int sequence = 1; sequence <= 3; sequence++) {
            send(FLOOR, new FloorMessage.Idle(false, sequence, null, null).toBytes(1));
        }
    }

    private void send(int port, byte[] payload) {
        KeptPacket.Kind kind = port == SIP ? KeptPacket.Kind.SIP : KeptPacket.Kind.MEDIA;
        packets.add(new KeptPacket(
                Instant.EPOCH.plusMillis(20L * packets.size()),
                new KeptPacket.Source(kind, PacketTap.Protocol.UDP, false, "fire", "phones"),
                new InetSocketAddress("127.0.0.1", port + 100),
                new InetSocketAddress("127.0.0.1", port),
                payload));
    }
}
