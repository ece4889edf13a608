package io.crosspatch.p25.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.CaptureReader;
import io.crosspatch.transport.capture.CapturedPacket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Identities, bodies and headers. */
class IssiTextTest {
    private static final RfssId RFSS = new RfssId(0xabcde, 0x002, 0x01);
    static final String SHORT_PROFILE = "g-as:0\r\ng-ag:0b456 1a27271\r\ng-p:7\r\ng-ec:0\r\ng-ep:1\r\ng-h:30\r\n"
            + "g-c:32767\r\ng-in:2\r\ng-s:1\r\ng-ic:1\r\ng-ics:1\r\n";
    static final String SHORT_CALL = "c-r:1\nc-gct:1\nc-p:1\nc-prf:0\nc-d:1\nc-i:0\nc-icr:1\nc-ctxrp:f0\nr-p:1\nr-c:1";

    @Test
    void identitiesAreFixedWidthHexAndTheDomainRunsBackwards() throws Exception {
        GroupId group = new GroupId(0xabcde, 2, 1);
        UnitId unit = new UnitId(0xabcde, 2, 3001);

        assertThat(RfssId.parse("01.002.ABCDE.P25DR")).isEqualTo(RFSS).hasToString("01.002.abcde.p25dr");
        assertThat(group.uri()).isEqualTo("sip:abcde0020001@p25dr;user=TIA-P25-SG");
        assertThat(unit.uriAt(RFSS)).isEqualTo("sip:abcde002000bb9@01.002.abcde.p25dr;user=TIA-P25-SU");
        assertThat(GroupId.fromUri("<" + group.uriAt(RFSS) + ">;tag=1")).isEqualTo(group);
        assertThat(UnitId.fromUri(unit.uri())).isEqualTo(unit);
        assertThat(new UnitId(0xabcde, 2, 0).isKnown()).isFalse();
    }

    @Test
    void aUnitIsNotAGroupAndNoFieldMayOverflow() {
        assertThatThrownBy(() -> GroupId.parse("abcde002000bb9"))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("12 hex digits");
        assertThatThrownBy(() -> new GroupId(1, 1, 0x10000)).hasMessageContaining("0 to 65535");
    }

    @Test
    void shortNamesAreReadAndLongNamesWritten() throws Exception {
        assertThat(IssiBody.parse(SHORT_PROFILE).text().lines())
                .containsExactly(
                        "g-access:0",
                        "g-agroup:0b4561a27271",
                        "g-pri:7",
                        "g-ecap:0",
                        "g-eprempt:1",
                        "g-rfhangt:30",
                        "g-ccsetupT:32767",
                        "g-intmode:2",
                        "g-sec:1",
                        "g-ic:1",
                        "g-icsecstart:1");
        assertThat(IssiBody.parse(SHORT_CALL).text())
                .isEqualTo(
                        "c-resavail:1\r\nc-groupcalltype:1\r\nc-protected:1\r\nc-pref:0\r\nc-duplex:1\r\nc-initrans:0\r\n"
                                + "c-incallroaming:1\r\nc-consoletransmitrequestpriority:F0\r\nr-presence:1\r\nr-force:0\r\nr-confirm:1\r\n");
        IssiBody both = IssiBody.parse(SHORT_PROFILE + SHORT_CALL);
        assertThat(IssiBody.parse(both.text())).isEqualTo(both);
    }

    @Test
    void unknownLinesAndEquipmentsOdditiesAreTolerated() throws Exception {
        assertThat(IssiBody.parse("g-ag:fffff fffffff\r\ng-man90-alias:Fire: north\r\n\r\nnonsense")
                        .profile())
                .isEqualTo(GroupProfile.DEFAULT);
        assertThat(IssiBody.parse("u-access:1\r\nc-new:x")).isEqualTo(IssiBody.EMPTY);
    }

    @Test
    void anUnreadableEncryptionFlagIsNotTakenForClear() {
        assertThatThrownBy(() -> IssiBody.parse("c-protected:yes"))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("c-protected is 'yes'");
    }

    @Test
    void anEmergencyOutranksAnyLevel() throws Exception {
        assertThat(IssiPriority.parse(" 1 ; E")).isGreaterThan(IssiPriority.parse("10;a"));
        assertThat(IssiPriority.parse("10;a")).isGreaterThan(IssiPriority.DEFAULT);
        assertThat(new IssiPriority(8, true).text()).isEqualTo("8;e");
    }

    @Test
    void warningsGoByTheirCode() {
        assertThat(IssiWarning.GROUP_UNKNOWN.header(RFSS))
                .isEqualTo("399 01.002.abcde.p25dr \"TIA-P25-ISSI-21:the group is unknown\"");
        assertThat(IssiWarning.values())
                .allSatisfy(warning ->
                        assertThat(IssiWarning.fromHeader(warning.header(RFSS))).contains(warning));
        assertThat(IssiWarning.fromHeader("399 x \"TIA-P25-ISSI-A: No RTP Resource\""))
                .contains(IssiWarning.NO_RTP_RESOURCE);
        assertThat(IssiWarning.fromHeader("399 x \"TIA-P25-ISSI-FF:ours\"")).isEmpty();
    }

    @Test
    void everyCapturedBodyIsReadAndEveryWarningHasItsStatus() throws Exception {
        int profiles = 0;
        int warnings = 0;
        try (Stream<Path> files = Files.walk(Vectors.path("p25-issi"))) {
            for (Path capture :
                    files.filter(file -> file.toString().endsWith(".pcap")).toList()) {
                for (CapturedPacket packet : CaptureReader.readAll(capture)) {
                    String message = new String(packet.payload(), UTF_8);
                    if (message.contains("SIP/2.0")) {
                        profiles +=
                                IssiBody.parse(message.split("\r\n\r\n", 2)[1]).profile() == null ? 0 : 1;
                    }
                    if (message.contains("\nWarning:")) {
                        assertThat(message)
                                .startsWith("SIP/2.0 "
                                        + IssiWarning.fromHeader(message)
                                                .orElseThrow()
                                                .sipStatus());
                        warnings++;
                    }
                }
            }
        }
        assertThat(profiles).isEqualTo(34);
        assertThat(warnings).isEqualTo(26);
    }
}
