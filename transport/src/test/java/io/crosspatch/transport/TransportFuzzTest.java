package io.crosspatch.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Origin;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.Headers;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipParser;
import io.crosspatch.transport.web.Digest;
import io.crosspatch.transport.web.WebAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.NoSuchElementException;

class TransportFuzzTest extends FuzzSuite {

    private static final String SDP = """
            v=0
            o=- 1 1 IN IP4 127.0.0.1
            s=x
            c=IN IP4 127.0.0.1
            a=sendrecv
            m=audio 2000 RTP/AVP 8 97
            i=speech
            a=rtpmap:97 AMR-WB/16000
            a=fmtp:97 octet-align=1
            m=application 2002 udp MCPTT
            c=IN IP6 ::1
            """;

    TransportFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        Body sdp = Sdp.parse(SDP).toBody(1, 1);
        Body multipart =
                Body.multipart("b", List.of(sdp, Body.text("text/plain", "x").with("Content-Disposition", "render")));
        return List.of(
                text("sip", text -> useMessage(SipParser.parse(text.getBytes(UTF_8))))
                        .seeds(sip("INVITE sip:a@b;user=phone SIP/2.0", multipart), sip("SIP/2.0 200 OK", sdp))
                        .rounds(1_000),
                text("sip-header", TransportFuzzTest::useHeader)
                        .neverRefusing()
                        .seeds("\"A;b\" <sip:a@b;tag=no>;tag=1;ref=\"x;y\"", "1800;refresher=uas", "timer, 100rel"),
                octets("multipart", octets -> new Body(multipart.contentType(), octets).parts())
                        .seeds(multipart.bytes())
                        .rounds(2_000),
                text("sdp", TransportFuzzTest::useSdp)
                        .tidiedBy(read -> read.toBody(1, 1).text())
                        .seeds(sdp.text(), SDP)
                        .rounds(1_000),
                octets("rtp", RtpPacket::parse)
                        .writtenBy(RtpPacket::toBytes)
                        .seeds(
                                new RtpPacket(96, true, 1, 2, 3, new byte[4]).toBytes(),
                                HexFormat.of().parseHex("b1e4000100000002000000030000000400000001aaaaaaaa77000003")),
                text("http-digest", TransportFuzzTest::answer)
                        .refusingWith(NoSuchElementException.class)
                        .seeds(
                                "Digest realm=\"a \\\"b\\\"\", nonce=\"n\", qop=\"auth, auth-int\", algorithm=SHA-256, opaque=\"o\", stale=true",
                                "Digest nonce=n")
                        .rounds(1_000),
                text("web-address", text -> WebAddress.parse(text, "/"))
                        .refusingWith(IllegalArgumentException.class)
                        .writtenBy(WebAddress::toString)
                        .seeds("wss://localhost:8443/brew/", "http://[::1]"),
                text("socket-address", text -> Addresses.parse(text, 5060))
                        .refusingWith(IllegalArgumentException.class)
                        .tidiedBy(Addresses::format)
                        .seeds("127.0.0.1:5070", "[::1]:5060", "localhost"));
    }

    private static String sip(String firstLine, Body body) {
        return """
          %s
          Via: SIP/2.0/UDP 127.0.0.1:5060;branch=z9hG4bK1;rport
          From: "A" <sip:a@b>;tag=1
          t: <tel:+1;ext=2>
          Call-ID: 1@b
          CSeq: 1 INVITE
          Contact: <sip:a@[::1]:5060;transport=tcp>;isfocus
          Record-Route: <sip:b;lr>, <sip:c;lr>
          Event: presence;id=1
          Subscription-State: active;expires=1
          Expires: 4294967295
          Content-Type: %s
          Content-Length: %d

          """.formatted(firstLine, body.contentType(), body.bytes().length).replace("\n", "\r\n") + body.text();
    }

    private static List<?> useMessage(SipMessage message) throws MalformedException {
        return List.of(
                message.sequence(),
                message.sequenceMethod(),
                message.branch(),
                message.sentBy(),
                message.uriIn("Contact"),
                message.tagOf("From"),
                message.body().parts());
    }

    private static List<?> useHeader(String value) {
        Headers headers = Headers.NONE.plus("X", value);
        return List.of(
                HeaderValue.uri(value), HeaderValue.parameter(value, "tag"), headers.number("X"), headers.items("X"));
    }

    private static Sdp useSdp(String text) throws MalformedException {
        Sdp sdp = Sdp.parse(text);
        sdp.first("audio").orElseThrow(() -> new MalformedException("no audio, so no caller goes on to answer it"));
        new Origin().adoptSessionId(Body.text(Sdp.CONTENT_TYPE, text));
        for (Media media : sdp.media()) {
            for (String format : media.formatsOf("AMR-WB")) {
                media.fmtp(format);
                assertThat(Integer.parseInt(format)).as("a payload type").isBetween(0, 127);
            }
        }
        return sdp;
    }

    private static String answer(String challenge) {
        Digest digest = Digest.choose(List.of(challenge)).orElseThrow();
        char[] password = {'p'};
        String answer = digest.answer("/", "user", password, "1");
        assertThat(digest.accepts(answer, "/", "user", password)).isTrue();
        assertThat(answer).doesNotContain("\r", "\n");
        return answer;
    }
}
