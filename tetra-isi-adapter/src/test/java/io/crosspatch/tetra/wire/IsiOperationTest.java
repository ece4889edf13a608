package io.crosspatch.tetra.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.transport.MalformedException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The provisional envelope. The hex is ROSE in BER, worked out from X.690. */
class IsiOperationTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String INVOKE = "a113" + "0202012c" + "020100" + "300a" + "800104" + "810104" + "8202b038";
    private static final String RETURN_ERROR = "a306" + "020107" + "020100";
    private static final String REJECT = "a406" + "020107" + "810101";
    private static final IsiPdu RELEASE = new GroupPdu.Release(GroupPdu.Release.Scope.WHOLE_CALL, Reason.SWMI_ENDED);

    @Test
    void eachFormIsWrittenAndRead() throws Exception {
        Map<String, IsiOperation> forms = Map.of(
                INVOKE, IsiOperation.Invoke.of(300, Anf.GROUP_CALL, RELEASE),
                RETURN_ERROR, new IsiOperation.ReturnError(7),
                REJECT, new IsiOperation.Reject(7));

        for (Map.Entry<String, IsiOperation> form : forms.entrySet()) {
            assertThat(HEX.formatHex(form.getValue().toOctets())).isEqualTo(form.getKey());
            assertThat(IsiOperation.parse(HEX.parseHex(form.getKey())))
                    .usingRecursiveComparison()
                    .isEqualTo(form.getValue());
        }
    }

    @Test
    void anEntityThatWeLackIsReadButHasNoService() throws Exception {
        IsiOperation operation = IsiOperation.parse(HEX.parseHex(INVOKE.replace("810104", "810102")));

        assertThat(((IsiOperation.Invoke) operation).anf()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {INVOKE, RETURN_ERROR, REJECT})
    void isRefusedWhereverItIsCutOff(String hex) {
        for (int digits = 0; digits < hex.length(); digits += 2) {
            byte[] start = HEX.parseHex(hex, 0, digits);
            assertThatThrownBy(() -> IsiOperation.parse(start)).isInstanceOf(MalformedException.class);
        }
    }

    @Test
    void deepNestingAHugeLengthAndAnotherClassOfTagAreRefused() {
        for (String hex :
                List.of("a180".repeat(512), "a180".repeat(5_000), "a1847fffffff00", "63" + RETURN_ERROR.substring(2))) {
            assertThatThrownBy(() -> IsiOperation.parse(HEX.parseHex(hex))).isInstanceOf(MalformedException.class);
        }
    }
}
