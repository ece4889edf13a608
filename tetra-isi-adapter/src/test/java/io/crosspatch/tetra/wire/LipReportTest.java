package io.crosspatch.tetra.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.transport.MalformedException;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reports in hex are from real radios, as their owners quoted them on forums.radioreference.com. */
class LipReportTest {
    private static final int BITS = 84;

    /** Thread 345360 gives it with the position that the network's own location server logged. */
    @Test
    void aRealReportGivesThePositionThatItsNetworkLogged() throws Exception {
        LipReport report = LipReport.in(message("0A00B8C31A53EB496D620")).orElseThrow();

        assertThat(report.latitude()).isCloseTo(52.37570, within(0.00002));
        assertThat(report.longitude()).isCloseTo(16.23886, within(0.00002));
        assertThat(report.recent()).isTrue();
        assertThat(report.emergency()).isFalse();
    }

    /** Thread 465979 gives them with the bounds of the town where the radios were. */
    @ParameterizedTest
    @CsvSource({"0A301BB659D8A5A204081, false", "0A001BDE31D89B7900081, true", "0A201BDC61D89AE102881, false"})
    void realReportsLieWhereTheirRadiosWere(String hex, boolean recent) throws Exception {
        LipReport report = LipReport.in(message(hex)).orElseThrow();

        assertThat(report.latitude()).isBetween(41.518628, 41.559041);
        assertThat(report.longitude()).isBetween(2.406292, 2.467589);
        assertThat(report.recent()).isEqualTo(recent);
    }

    @Test
    void southAndWestAreInTwosComplement() throws Exception {
        ShortData.Message message = spelled("longitude:25=0x1800000, latitude:24=0xc00000", 0);
        LipReport report = new LipReport(-45, -90, true, true);

        assertThat(LipReport.in(message)).contains(report);
        assertThat(report.toMessage()).isEqualTo(message);
    }

    @Test
    void dataOfTheUsersOwnIsNoReasonAndZerosAreNoFix() throws Exception {
        assertThat(LipReport.in(spelled("longitude:25=1, latitude:24=1", 1))
                        .orElseThrow()
                        .emergency())
                .isFalse();
        assertThat(LipReport.in(spelled("longitude:25=0, latitude:24=0", 0))).isEmpty();
    }

    @Test
    void theEdgesOfTheMapCanBeSent() throws Exception {
        LipReport corner =
                LipReport.in(new LipReport(90, 180, false, false).toMessage()).orElseThrow();

        assertThat(corner.latitude()).isCloseTo(90, within(0.00002));
        assertThat(corner.longitude()).isEqualTo(-180);
    }

    @Test
    void aReportThatIsCutOffIsRefused() {
        byte[] whole = message("0A00B8C31A53EB496D620").octets();
        for (int bits = 0; bits < BITS; bits++) {
            ShortData.Message start = new ShortData.Message(Arrays.copyOf(whole, (bits + 7) / 8), bits);
            assertThatThrownBy(() -> LipReport.in(start)).isInstanceOf(MalformedException.class);
        }
    }

    private static ShortData.Message message(String hex) {
        return new ShortData.Message(HexFormat.of().parseHex(hex + "0"), BITS);
    }

    private static ShortData.Message spelled(String position, int extraKind) {
        Spelling spelling = Spelling.of(
                "protocol:8=10, PDU type:2=0, age:2=1",
                position,
                "error:3=7, speed:7=127, heading:4=0, kind of extra:1=" + extraKind,
                "emergency:8=2");
        return new ShortData.Message(spelling.octets(), BITS);
    }
}
