package io.crosspatch.tetra.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.transport.MalformedException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Speech packets, against EN 300 392-3-8 tables 5.1 to 5.14. */
class TrafficPduTest {
    private static final String HEADER =
            "rate:1=1, frame number:5=17, element control:2=0, traffic type:4=0, contents:4=";

    @ParameterizedTest
    @CsvSource({
        "0, SPEECH, SPEECH, 38",
        "1, STOLEN, SPEECH, 36",
        "2, STOLEN, STOLEN, 34",
        "4, ABSENT, SPEECH, 20",
        "5, ABSENT, ABSENT, 2",
        "6, STOLEN, ABSENT, 18",
        "7, ABSENT, STOLEN, 18"
    })
    void eachContentIsReadAndWrittenAsItsTableSaysAndRefusedIfCutOff(
            int code, HalfSlot.Content first, HalfSlot.Content second, int length) throws Exception {
        byte[] octets =
                Spelling.of(HEADER + code, block(first, 1), block(second, 2)).octets();
        TrafficPdu pdu = new TrafficPdu(true, 17, half(first, 1), half(second, 2));

        assertThat(pdu.toBytes()).hasSize(length).isEqualTo(octets);
        assertThat(TrafficPdu.parse(octets)).usingRecursiveComparison().isEqualTo(pdu);
        for (int cut = 0; cut < length; cut++) {
            byte[] start = Arrays.copyOf(octets, cut);
            assertThatThrownBy(() -> TrafficPdu.parse(start)).isInstanceOf(MalformedException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "control:2=0",
                "control:2=1, call reference:24=0xffffff",
                "control:2=2, additional information:8=255",
                "control:2=3, additional information:8=255, call reference:24=0xffffff"
            })
    void eachFormOfHeaderIsRead(String form) throws Exception {
        byte[] octets = Spelling.of(
                        "rate:1=0, frame number:5=6",
                        form,
                        "traffic type:4=0, contents:4=4",
                        block(HalfSlot.Content.SPEECH, 2))
                .octets();

        assertThat(TrafficPdu.parse(octets))
                .usingRecursiveComparison()
                .isEqualTo(new TrafficPdu(false, 6, HalfSlot.ABSENT, half(HalfSlot.Content.SPEECH, 2)));
    }

    @Test
    void paddingThatIsNotZeroIsCleared() throws Exception {
        TrafficPdu pdu =
                TrafficPdu.parse(Spelling.of(HEADER + 1, "stolen:124=0, padding:4=15, speech:137=0, padding:7=127")
                        .octets());

        assertThat(pdu.first().octets()).containsOnly(0);
        assertThat(pdu.second().octets()).containsOnly(0);
    }

    @Test
    void speechInTheFirstHalfAloneHasNoCodeAndGoesAsAbsent() {
        TrafficPdu pdu = new TrafficPdu(true, 17, half(HalfSlot.Content.SPEECH, 1), half(HalfSlot.Content.STOLEN, 2));

        assertThat(pdu.toBytes())
                .isEqualTo(Spelling.of(HEADER + 7, block(HalfSlot.Content.STOLEN, 2))
                        .octets());
    }

    @ParameterizedTest
    @CsvSource({"0, 3, contents control 3", "0, 8, contents control 8", "3, 0, traffic type 3", "8, 0, traffic type 8"})
    void anotherCodecOrAReservedContentIsRefused(int type, int contents, String cause) {
        byte[] octets = Spelling.of("first octet:8=0x84, type:4=" + type, "contents:4=" + contents, "blocks:288=0")
                .octets();

        assertThatThrownBy(() -> TrafficPdu.parse(octets)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @EnumSource
    void aSealedFrameKeepsItsContentAndItsHalf(HalfSlot.Content content) {
        SealedHalfSlot sealed = new SealedHalfSlot(true, half(content, 1));

        assertThat(SealedHalfSlot.in(sealed.frame()).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(sealed);
    }

    /** It begins with the mark, and its last bit is set. */
    private static String block(HalfSlot.Content content, int mark) {
        return switch (content) {
            case SPEECH -> "speech:8=" + mark + ", speech:129=1, padding:7=0";
            case STOLEN -> "U-plane:8=" + mark + ", U-plane:116=1, padding:4=0";
            case ABSENT -> "";
        };
    }

    private static HalfSlot half(HalfSlot.Content content, int mark) {
        return new HalfSlot(content, Spelling.of(block(content, mark)).octets());
    }
}
