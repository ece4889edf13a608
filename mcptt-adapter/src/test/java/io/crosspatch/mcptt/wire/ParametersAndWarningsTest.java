package io.crosspatch.mcptt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.transport.MalformedException;
import org.junit.jupiter.api.Test;

class ParametersAndWarningsTest {
    static final String FULL_FLOOR =
            "mc_queueing;mc_priority=5;mc_granted;mc_implicit_request;mc_ssrc=4294967295;mc_floor_ssrc=7";

    @Test
    void voiceIsBandwidthEfficientInEveryModeUnlessToldOtherwise() throws Exception {
        assertThat(AmrWbParameters.parse("")).isEqualTo(AmrWbParameters.DEFAULT);
        assertThat(AmrWbParameters.parse("octet-align=0;crc=0;mode-change-capability=2"))
                .isEqualTo(AmrWbParameters.DEFAULT);
        assertThat(AmrWbParameters.DEFAULT.text()).isEqualTo("max-red=0");
    }

    @Test
    void anAnswerRepeatsThePackingAndModes() throws Exception {
        AmrWbParameters offered = AmrWbParameters.parse(" Mode-Set = 0, 2,8; OCTET-ALIGN=1;");

        assertThat(offered).isEqualTo(new AmrWbParameters(Packing.OCTET_ALIGNED, 0x105));
        assertThat(offered.text()).isEqualTo("octet-align=1;mode-set=0,2,8;max-red=0");
    }

    @Test
    void namesTheOptionsThatWeLack() throws Exception {
        AmrWbParameters offered = AmrWbParameters.parse("crc=1;robust-sorting=1;interleaving=4");

        assertThat(offered.isSupported()).isFalse();
        assertThat(offered.unsupported()).containsExactly("crc", "robust-sorting", "interleaving");
        assertThatThrownBy(() -> AmrWbParameters.parse("mode-set=9")).isInstanceOf(MalformedException.class);
    }

    @Test
    void floorParametersGoBothWays() {
        assertThat(FloorParameters.parse(FULL_FLOOR)).isEqualTo(new FloorParameters(true, 5, true, true, -1, 7));
        assertThat(FloorParameters.parse(FULL_FLOOR).text()).isEqualTo(FULL_FLOOR);
    }

    @Test
    void floorParametersAreReadAsServersReallyWriteThem() {
        assertThat(FloorParameters.parse("MCPTT mc_priority=0;mc_queueing"))
                .isEqualTo(new FloorParameters(true, null, false, false));
        assertThat(FloorParameters.parse("mc_new=1:MC_PRIORITY=12:mc_granted"))
                .isEqualTo(new FloorParameters(false, 12, true, false));
        assertThat(FloorParameters.parse("mc_ssrc=99999999999999999999")).isEqualTo(FloorParameters.NONE);
    }

    @Test
    void warningsGoByTheCodeInsideTheQuotes() {
        assertThat(McpttWarning.NOT_AFFILIATED.header("mc.example"))
                .isEqualTo("399 mc.example \"120 user is not affiliated to this group\"");
        assertThat(McpttWarning.values()).allSatisfy(warning -> {
            assertThat(McpttWarning.fromHeader(warning.header("127.0.0.1"))).contains(warning);
            assertThat(McpttWarning.fromHeader(warning.text())).contains(warning);
        });
        assertThat(McpttWarning.fromHeader("301 host \"Incompatible network address formats\""))
                .isEmpty();
    }
}
