package io.crosspatch.tetra.wire;

import static io.crosspatch.tetra.wire.Spelling.GROUP;
import static io.crosspatch.tetra.wire.Spelling.GROUP_TSI;
import static io.crosspatch.tetra.wire.Spelling.RADIO;
import static io.crosspatch.tetra.wire.Spelling.RADIO_PARTY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The signalling PDUs, against bits that are spelled from the standards' tables. */
class PduFormatTest {
    private static final HexFormat HEX = HexFormat.of();

    static Stream<Example> examples() {
        return Stream.concat(GroupCallExamples.all(), OtherExamples.all());
    }

    static Stream<Example> sentExamples() {
        return examples().filter(Example::sent);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void isReadAsItsTableSays(Example example) throws Exception {
        assertThat(example.anf().read(example.spelling().octets())).isEqualTo(example.pdu());
    }

    @ParameterizedTest
    @MethodSource("sentExamples")
    void isWrittenAsItsTableSays(Example example) {
        assertThat(example.anf().write(example.pdu()))
                .isEqualTo(example.spelling().octets());
    }

    /** This also shows that the reader passes over each element that it ignores, to the last octet. */
    @ParameterizedTest
    @MethodSource("examples")
    void isRefusedWhereverItIsCutOff(Example example) {
        byte[] whole = example.spelling().octets();
        for (int length = 0; length < whole.length; length++) {
            byte[] start = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> example.anf().read(start), "%d octets", length)
                    .isInstanceOf(MalformedException.class)
                    .hasMessageContaining("cut off");
        }
    }

    @Test
    void pdusThatWereWorkedOutInHexAgree() throws Exception {
        Tsi user = RADIO.mni().member(1001);
        Subscriber party = Subscriber.of(user);
        BasicService speech = BasicService.speech(BasicService.Communication.GROUP, false);
        IsiPdu release = new GroupPdu.Release(GroupPdu.Release.Scope.WHOLE_CALL, Reason.SWMI_ENDED);

        assertBothWays(
                new GroupPdu.OriginatingSetup(user.mni(), speech, 1, true, 15, GROUP, party),
                "8401060fa408078000049a000080007d28307d2000");
        assertBothWays(new FloorPdu.TxDemand(FloorPdu.Demand.LOW, false, party), "c00000fa5060fa40");
        assertBothWays(new FloorPdu.TxGranted(false, FloorPdu.Grant.GRANTED, true, false, party), "c800007d28307d2000");
        assertBothWays(release, "b038");
        assertBothWays(
                new ShortData(1, GROUP, user, ShortData.Status.EMERGENCY, 1), "00000049a000080000fa5060fa40000040");
        assertThat(Anf.GROUP_CALL.read(HEX.parseHex("b03b68"))).isEqualTo(release);
    }

    @Test
    void aSetUpIsReadUpToItsProfilesWhoseLengthIsUnknown() throws Exception {
        Spelling setup = Spelling.of(
                "PDU type:6=34, area:8=0, MNI:24=1, linking:1=0, MNI:24=2, call time-out:4=0, service:8=4",
                "speech service:3=0, security:2=0, priority:4=15, ownership:1=0, COLR:1=0," + GROUP_TSI,
                "external members:4=0, CLIR:1=0," + RADIO_PARTY + "profiles:1=1, both profiles:37=0x1fffffffff",
                "dispatcher:1=0, amalgamation:1=0, critical users:4=0, response time:4=9, O:1=0");

        assertThat(Anf.GROUP_CALL.read(setup.octets())).isInstanceOfSatisfying(GroupPdu.SetupInitiate.class, read -> {
            assertThat(read.caller().id()).isEqualTo(RADIO);
            assertThat(read.priority()).isEqualTo(15);
            assertThat(read.responseSeconds()).as("the shortest allowed").isEqualTo(1);
        });
    }

    @Test
    void aReservedSpeechServiceIsNotTakenForTetrasCodec() throws Exception {
        Spelling setup = Spelling.of(
                "PDU type:6=33, area:8=0, MNI:24=1, calling group:1=0, service:8=4, speech service:3=4, security:2=0",
                "request to transmit:1=0, priority:4=0," + GROUP_TSI + "CLIR:1=0, attachment:1=0," + RADIO_PARTY
                        + "O:1=0");

        assertThat(((GroupPdu.OriginatingSetup) Anf.GROUP_CALL.read(setup.octets()))
                        .service()
                        .isTetraSpeech())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GROUP_CALL             | PDU type:6=32                                         | PDU type 32
            GROUP_CALL             | PDU type:6=49                                         | PDU type 49
            GROUP_CALL             | TX WAIT has no layout:6=55                            | PDU type 55
            GROUP_CALL             | PDU type:6=37, INFO type:3=3                          | ISI-INFO type
            GROUP_CALL             | PDU type:6=37, type:3=0, O:1=1, P:2=1, status:3=6     | call status
            GROUP_CALL             | PDU type:6=44, disconnect type:2=3                    | disconnect type
            GROUP_CALL             | PDU type:6=54, indicator:2=3                          | resource indicator
            GROUP_CALL             | PDU type:6=36, up to security:5=0, security:2=3       | security level
            SHORT_DATA             | PDU type:3=1                                          | PDU type 1
            SHORT_DATA             | PDU type:3=0, security:2=3                            | security level
            SUPPLEMENTARY_SERVICES | routeing:3=4                                          | one radio
            SUPPLEMENTARY_SERVICES | routeing:3=6, address type:2=1                        | full identity
            SUPPLEMENTARY_SERVICES | routeing:3=6, type:2=2, TSI:48=1, SS PDUs:4=0         | holds no
            SUPPLEMENTARY_SERVICES | up to count:53=0x1a000000000001, PDUs:4=1, length:11=11, SS:6=3 | service 3
            """)
    void aReservedOrUnknownValueIsRefusedByName(Anf anf, String start, String cause) {
        byte[] octets = Spelling.of(start, "the rest:200=0").octets();

        assertThatThrownBy(() -> anf.read(octets))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    /** EN 300 392-5 table 8.158, and EN 300 392-3-13 tables 6.23 and 6.47. */
    @Test
    void causesHaveTheirTablesCodes() {
        assertThat(List.of(
                        Reason.UNKNOWN,
                        Reason.USER_ENDED,
                        Reason.BUSY,
                        Reason.NOT_REACHABLE,
                        Reason.ENCRYPTION_UNSUPPORTED,
                        Reason.CONGESTION,
                        Reason.NOT_ALLOWED,
                        Reason.INCOMPATIBLE,
                        Reason.SERVICE_UNAVAILABLE,
                        Reason.PREEMPTED,
                        Reason.REFUSED,
                        Reason.TIMED_OUT,
                        Reason.SWMI_ENDED,
                        Reason.NO_RESOURCES,
                        Reason.NO_PARTICIPANTS,
                        Reason.UNKNOWN_GROUP,
                        Reason.ISI_TIMED_OUT,
                        Reason.CALLER_GONE))
                .map(Reason::code)
                .containsExactly(
                        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0b1011, 0b1101, 0b1110, 0b110010, 0b110011, 0b110100, 0b110101,
                        0b111000);
    }

    @Test
    void anotherImplementationsMessagesAreCarriedUnchanged() throws Exception {
        List<String> messages = firstColumn("tetra/sds-type4.tsv");

        assertThat(messages).isNotEmpty();
        for (String hex : messages) {
            ShortData.Message message = new ShortData.Message(HEX.parseHex(hex), 4 * hex.length());
            Spelling spelling = Spelling.of(
                    "PDU type:3=0, security:2=0," + GROUP_TSI + "called digits:5=0," + RADIO_PARTY,
                    "subtype:1=1, data type:2=3, length:11=%1$d, data:%1$d=0x%2$s".formatted(message.bits(), hex),
                    "hops:2=1, O:1=0");
            assertBothWays(new ShortData(1, GROUP, RADIO, message, 1), HEX.formatHex(spelling.octets()));
            assertThat(LipReport.in(message)).isEmpty();
        }
    }

    @Test
    void anAssignmentHasTheBitsThatAnotherImplementationSendsOverTheAir() throws Exception {
        List<String> air = firstColumn("tetra/dgna-assign.tsv");
        List<Dgna> meant = List.of(
                new Dgna.Assign(RADIO, RADIO.mni().member(1), 0, null, ""),
                new Dgna.Assign(RADIO, RADIO.mni().member(91), 0, 4, ""));

        assertThat(air).hasSameSizeAs(meant);
        for (int i = 0; i < air.size(); i++) {
            Spelling head = Spelling.of(
                    "routeing:3=5, address type:2=2," + Spelling.RADIO_TSI,
                    "SS PDUs:4=1, length:11=" + air.get(i).length());
            assertBothWays(meant.get(i), HEX.formatHex(new Spelling(head.bits() + air.get(i) + "0").octets()));
        }
    }

    private static List<String> firstColumn(String file) throws IOException {
        return Files.readAllLines(Vectors.path(file)).stream()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf('\t')))
                .toList();
    }

    private static void assertBothWays(IsiPdu pdu, String hex) throws MalformedException {
        assertThat(HEX.formatHex(Anf.of(pdu).write(pdu))).isEqualTo(hex);
        assertThat(Anf.of(pdu).read(HEX.parseHex(hex))).isEqualTo(pdu);
    }
}
