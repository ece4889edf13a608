package io.crosspatch.server.decode;

import static io.crosspatch.server.decode.Decoded.pick;
import static io.crosspatch.transport.capture.PacketTap.Protocol.UDP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.analog.signal.Burst;
import io.crosspatch.analog.signal.Mdc;
import io.crosspatch.analog.signal.MdcId;
import io.crosspatch.analog.signal.Signal;
import io.crosspatch.analog.wire.G711;
import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PcapWriter;
import io.crosspatch.transport.rtp.RtpPacket;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalogDecodingTest {
    private static final int PORT = 41_234;
    private static final Signal ENGINE = Mdc.trailingId(MdcId.parse("1828"));
    private static final Signal MAYDAY = Mdc.emergency(MdcId.parse("2216"));

    private Instant now = Instant.EPOCH;
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final PcapWriter writer = new PcapWriter(file, () -> now, 4096);

    @ParameterizedTest
    @CsvSource({"1, 1", "5, 5", "star, *", "pound, #"})
    void aTelephoneEventWithNoSdpIsOneKey(String name, String key) throws Exception {
        byte[] capture = Files.readAllBytes(Vectors.path("analog/rfc4733/dtmf_2833_" + name + ".pcap"));

        assertThat(Decoded.json(capture))
                .map(line -> pick(line, "packet", "protocol", "kind", "id"))
                .containsExactly("1 dtmf rfc4733 " + key);
    }

    @ParameterizedTest
    @CsvSource({"svxlink, 1234567 4101 ENG12", "fmgateway, ENG12 ENG12"})
    void anotherProgramsUsrpOverShowsItsTalkerAndTheKeyInItsAudio(String program, String talker) throws Exception {
        for (String line : Files.readAllLines(Vectors.path("analog/usrp/" + program + "-over.hex"))) {
            send(HexFormat.of().parseHex(line));
        }
        List<JsonNode> lines = Decoded.json(capture());

        assertThat(lines).filteredOn(line -> line.has("frames")).hasSize(10);
        assertThat(lines)
                .filteredOn(line -> !line.has("frames"))
                .map(line -> pick(line, "protocol", "kind", "id", "group", "name"))
                .containsExactly("usrp talker " + talker, "usrp unkey", "dtmf digits 5");
    }

    @Test
    void everyKindOfUsrpPacketIsNamedAndABadOneIsBlamed() throws Exception {
        short[] samples = new short[UsrpPacket.SAMPLES];
        samples[0] = 0x0ccd;
        byte[] voice = new UsrpPacket.Voice(samples).toBytes(0);
        send(voice);
        send(new UsrpPacket.Digits("12#").toBytes(1));
        send(new UsrpPacket.Other(3).toBytes(2));
        send(Arrays.copyOf(voice, 20));
        send(Arrays.copyOf(voice, 100));
        List<JsonNode> lines = Decoded.json(capture());

        assertThat(lines.get(0).get("frames").get(0).asText()).isEqualTo("cd0c" + "0000".repeat(159));
        assertThat(lines)
                .map(line -> pick(line, "protocol", "kind", "id", "peak_dbfs", "type", "error"))
                .containsExactly(
                        "usrp voice -20",
                        "usrp digits 12#",
                        "usrp other 3",
                        "usrp malformed a USRP datagram of 20 octets is shorter than its header",
                        "usrp malformed USRP voice of 68 octets is not 20 ms");
    }

    @Test
    void anIdInUsrpAudioIsShownThoughTheUnkeyWasLost() throws Exception {
        frames(ENGINE).forEach(frame -> send(new UsrpPacket.Voice(frame).toBytes(0)));
        now = now.plusSeconds(1);
        send(new UsrpPacket.Talker(7, 0, "").toBytes(0));

        assertThat(identities()).containsExactly("mdc1200 trailing-id 1828", "usrp talker 7");
    }

    @Test
    void twoSendersOfG711AreHeardApartThoughEveryPacketIsCapturedTwice() throws Exception {
        List<short[]> first = frames(ENGINE);
        List<short[]> second = frames(MAYDAY);
        for (int i = 0; i < first.size(); i++) {
            for (int copy = 0; copy < 2; copy++) {
                send(g711(0, G711.MU_LAW, 1, i, first.get(i)));
                send(g711(8, G711.A_LAW, 2, i, second.get(i)));
            }
        }

        assertThat(identities()).containsExactlyInAnyOrder("mdc1200 trailing-id 1828", "mdc1200 emergency 2216");
    }

    @Test
    void aLostPacketBetweenTwoEqualKeysKeepsThemApart() throws Exception {
        List<short[]> frames = frames(Burst.dtmf("55", 100, 60, -10));
        for (int i = 0; i < frames.size(); i++) {
            if (i < 5 || i > 7) {
                send(g711(0, G711.MU_LAW, 1, i, frames.get(i)));
            }
        }

        assertThat(identities()).containsExactly("dtmf digits 55");
    }

    @Test
    void sdpNamesThePayloadTypesOfACall() throws Exception {
        String sdp = "v=0\r\nc=IN IP4 127.0.0.2\r\nm=audio " + PORT + " RTP/AVP 0 97 98 99\r\na=rtpmap:97 PCMA/8000\r\n"
                + "a=rtpmap:98 telephone-event/8000\r\na=rtpmap:99 opus/48000/2\r\n";
        byte[] invite = ("INVITE sip:b@127.0.0.2 SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1\r\n"
                        + "From: <sip:a@127.0.0.1>;tag=1\r\nTo: <sip:b@127.0.0.2>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\n"
                        + "Content-Type: application/sdp\r\nContent-Length: " + sdp.length() + "\r\n\r\n" + sdp)
                .getBytes(UTF_8);
        writer.packet(UDP, new InetSocketAddress("127.0.0.1", 5060), new InetSocketAddress("127.0.0.2", 5060), invite);
        send(g711(0, G711.MU_LAW, 1, 0, new short[100]));
        send(g711(97, G711.A_LAW, 1, 1, new short[100]));
        send(event(98, 800, 7));
        send(event(98, 800, 7));
        send(event(98, 1600, 7));
        send(event(98, 2400, 16));
        send(event(99, 3200, 7));
        send(new RtpPacket(98, false, 0, 4000, 1, new byte[2]).toBytes());

        assertThat(Decoded.json(capture()).stream().skip(1))
                .map(line -> pick(line, "protocol", "kind", "id", "type"))
                .containsExactly(
                        "g711 pcmu",
                        "g711 pcma",
                        "dtmf rfc4733 7",
                        "dtmf rfc4733 7",
                        "dtmf rfc4733 16",
                        "dtmf malformed");
    }

    @Test
    void withoutSdpADatagramThatOnlyBeginsAsRtpIsNotShown() throws Exception {
        send(g711(0, G711.MU_LAW, 1, 0, new short[33]));
        send(event(101, 0, 200));
        send(event(18, 0, 1));

        assertThat(Decoded.json(capture())).isEmpty();
    }

    private List<String> identities() throws IOException, MalformedException {
        return Decoded.json(capture()).stream()
                .filter(line -> line.has("id"))
                .map(line -> pick(line, "protocol", "kind", "id"))
                .toList();
    }

    private static List<short[]> frames(Signal signal) {
        return frames(Burst.of(signal, -10));
    }

    private static List<short[]> frames(Burst burst) {
        List<short[]> frames = new ArrayList<>();
        while (burst.remaining() > 0) {
            short[] frame = new short[UsrpPacket.SAMPLES];
            burst.read(frame, 0, frame.length);
            frames.add(frame);
        }
        return frames;
    }

    private static byte[] g711(int payloadType, G711 law, int ssrc, int number, short[] samples) {
        byte[] payload = new byte[samples.length];
        for (int i = 0; i < payload.length; i++) {
            payload[i] = law.encode(samples[i]);
        }
        // The sequence wraps within the stream.
        return new RtpPacket(payloadType, false, (number - 3) & 0xffff, number * samples.length, ssrc, payload)
                .toBytes();
    }

    private static byte[] event(int payloadType, int timestamp, int code) {
        return new RtpPacket(payloadType, false, 0, timestamp, 1, new TelephoneEvent(code, false, 160).toBytes())
                .toBytes();
    }

    private void send(byte[] payload) {
        writer.packet(
                UDP, new InetSocketAddress("127.0.0.1", 40000), new InetSocketAddress("127.0.0.2", PORT), payload);
    }

    private byte[] capture() {
        writer.close();
        return file.toByteArray();
    }
}
