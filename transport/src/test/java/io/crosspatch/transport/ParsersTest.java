package io.crosspatch.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Origin;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.SipRequest;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParsersTest {
    private static final String SDP = "v=0\no=- 1 1 IN IP4 04.002.abcde.p25dr\ns=x\nt=7 0\nc=IN IP4 127.0.0.1\n"
            + "m=audio 2000 RTP/AVP 8 97\nc=IN IP6 ::1\na=rtpmap:97 amr-wb/16000\na=fmtp:97 octet-align=1\n";

    @Test
    void sdpIsReadWhateverItsOriginLineEndsAndOrder() throws Exception {
        Media audio = Sdp.parse(SDP).first("audio").orElseThrow();
        assertThat(Addresses.format(audio.socketAddress())).isEqualTo("[::1]:2000");
        assertThat(audio.formatsOf("AMR-WB")).containsExactly("97");
        assertThat(audio.fmtp("97")).contains("octet-align=1");
    }

    @ParameterizedTest
    @CsvSource({"v=0, v=9, v=0", "2000, 70000, m=audio", "::1, media.example, no IP address"})
    void badSdpIsRefusedWithItsCause(String good, String bad, String cause) {
        assertThatThrownBy(() -> Sdp.parse(SDP.replace(good, bad)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sdpMayHave64StreamsOf128Formats() throws Exception {
        String stream = "m=audio 2 RTP/AVP" + " 8".repeat(128) + "\n";
        assertThat(Sdp.parse(SDP + stream.repeat(63)).media()).hasSize(64);
        assertThatThrownBy(() -> Sdp.parse(SDP + stream.repeat(64))).hasMessageContaining("more than 64 m= lines");
        assertThatThrownBy(() -> Sdp.parse(SDP + stream.replace("\n", " 0")))
                .hasMessageContaining("more than 128 formats");
    }

    @Test
    void theSdpVersionRisesOnlyWithAChange() throws Exception {
        Origin origin = new Origin();
        String first = origin.describe(Sdp.parse(SDP)).text();
        assertThat(origin.describe(Sdp.parse(SDP)).text()).isEqualTo(first);
        assertThat(origin.describe(Sdp.parse(SDP.replace("2000", "2002"))).text())
                .contains(" 2 IN IP6 ::1");
    }

    @Test
    void multipartKeepsBinaryPartsAndNeedsItsClosingBoundary() throws Exception {
        byte[] binary = {0, (byte) 0xff, '\r', '\n', '-', '-'};
        Body body = Body.multipart("a b", List.of(Body.text("text/plain", "x"), new Body("application/x", binary)));
        assertThat(body.find("APPLICATION/X").orElseThrow().bytes()).isEqualTo(binary);
        Body cut = Body.text(body.contentType(), body.text().replace("--a b--", ""));
        assertThatThrownBy(cut::parts).hasMessageContaining("does not end");
    }

    @Test
    void multipartHasThirtyTwoPartsAtMost() throws Exception {
        Body part = Body.text("text/plain", "x");
        assertThat(Body.multipart("a", Collections.nCopies(32, part)).parts()).hasSize(32);
        assertThatThrownBy(Body.multipart("a", Collections.nCopies(33, part))::parts)
                .hasMessageContaining("more than 32 parts");
    }

    @Test
    void headerParametersAreFoundOutsideQuotesAndBrackets() {
        String contact = "\"A;b\" <sip:a@b;tag=no>;Tag=yes;isfocus;ref=\"x;y\"";
        assertThat(HeaderValue.uri(contact)).isEqualTo("sip:a@b;tag=no");
        assertThat(HeaderValue.parameter(contact, "tag")).contains("yes");
        assertThat(HeaderValue.parameter(contact, "isfocus")).contains("");
        assertThat(HeaderValue.parameter(contact, "ref")).contains("x;y");
    }

    @Test
    void aLineBreakInAValueCannotStartAHeader() {
        SipRequest request = SipRequest.of("OPTIONS", "sip:a", "sip:a", "sip:a").with("Subject", "x\r\nRoute: <sip:b>");
        assertThat(request.header("Subject")).contains("x  Route: <sip:b>");
    }

    @Test
    void rtpSourcesExtensionsAndPaddingAreSkipped() throws Exception {
        RtpPacket packet =
                RtpPacket.parse(HexFormat.of().parseHex("b1e4000100000002000000030000000400000001aaaaaaaa77000003"));
        assertThat(packet.payload()).containsExactly(0x77);
        assertThat(List.of(packet.payloadType(), packet.sequence(), packet.timestamp(), packet.ssrc()))
                .containsExactly(100, 1, 2, 3);
        assertThat(packet.marker()).isTrue();
    }
}
