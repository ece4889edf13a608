package io.crosspatch.mcptt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.transport.MalformedException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.xml.sax.SAXException;

class XmlBodiesTest {
    private static final String GROUP = "sip:fire@mc.example";
    private static final String RADIO = "sip:1001@iwf.example";
    private static final McpttInfo CALL = McpttInfo.groupCall(GROUP, RADIO);
    static final McpttInfo FULL = McpttInfo.memberInvitation("sip:alice@mc.example", RADIO, GROUP)
            .withClientId("urn:uuid:1")
            .withEmergency(true, false)
            .withImminentPeril(false)
            .withBroadcast(true)
            .withRequired(true)
            .withOriginatedBy(RADIO)
            .withAssociatedGroup(GROUP);
    static final AffiliationDocument AFFILIATED =
            AffiliationDocument.affiliated(GROUP, RADIO, "urn:uuid:1", Instant.parse("2030-01-02T03:04:05Z"), "p1");

    @Test
    void readsAndWritesTheExampleBodies() throws Exception {
        Map<String, McpttInfo> meant = Map.of(
                "group-call-to-controlling", CALL,
                "group-call-to-member",
                        McpttInfo.memberInvitation("sip:alice@mc.example", RADIO, "sip:tg100@iwf.example"),
                "emergency-group-call", CALL.withEmergency(true, false),
                "broadcast-group-call", CALL.withBroadcast(true),
                "emergency-alert", McpttInfo.alert(GROUP, RADIO));

        for (Map.Entry<String, McpttInfo> entry : meant.entrySet()) {
            String body = example(entry.getKey());
            McpttInfo info = entry.getValue();
            assertThat(McpttInfo.parse(body)).isEqualTo(info);
            assertThat(info.text()).isEqualTo(body.replaceAll(">\\s+", ">"));
        }
        assertThat(McpttInfo.parse(example("call-back-request"))).isEqualTo(McpttInfo.EMPTY.withCallingUser(RADIO));
        assertThatThrownBy(() -> McpttInfo.parse(example("location-report")))
                .hasMessageContaining("root is not mcpttinfo");
    }

    @Test
    void whatWeWriteIsValidUnderThe3gppSchema() throws Exception {
        Validator validator = SchemaFactory.newDefaultInstance()
                .newSchema(Vectors.path("mcptt/xsd/all.xsd").toFile())
                .newValidator();
        for (McpttInfo info : List.of(
                FULL,
                McpttInfo.EMPTY,
                McpttInfo.alertReceipt(RADIO, true).withClientId("c"),
                McpttInfo.privateInvitation(RADIO, RADIO),
                McpttInfo.chatCall(GROUP, RADIO),
                McpttInfo.affiliation(GROUP, RADIO))) {
            validator.validate(new StreamSource(new StringReader(info.text())));
            assertThat(McpttInfo.parse(info.text())).isEqualTo(info);
        }
        String misordered = FULL.text().replace("mcptt-request-uri", "originated-by");
        assertThatThrownBy(() -> validator.validate(new StreamSource(new StringReader(misordered))))
                .isInstanceOf(SAXException.class);
    }

    @Test
    void takesAnyPrefixAnyOrderAndBareValues() throws Exception {
        String body = """
                \ufeff
                <?xml version="1.0"?>
                <m:mcpttinfo xmlns:m="urn:3gpp:ns:mcpttInfo:1.0" xmlns:x="urn:other"><m:mcptt-Params>
                  <x:emergency-ind>true</x:emergency-ind>
                  <m:broadcast-ind> 1 </m:broadcast-ind>
                  <m:mcptt-calling-user-id><![CDATA[sip:1001@iwf.example]]></m:mcptt-calling-user-id>
                  <m:mcptt-request-uri><m:mcpttString>sip:fire<!-- -->@mc.example</m:mcpttString></m:mcptt-request-uri>
                  <m:session-type>prearranged</m:session-type>
                </m:mcptt-Params></m:mcpttinfo>""";

        assertThat(McpttInfo.parse(body)).isEqualTo(CALL.withBroadcast(true));
    }

    @Test
    void textStaysText() throws Exception {
        String awkward = "sip:\"a\"&<b>]]>\u00e9\ud83d\ude92@mc.example";

        assertThat(McpttInfo.parse(McpttInfo.groupCall(awkward, "a\0b").text()))
                .isEqualTo(McpttInfo.groupCall(awkward, "a\ufffdb"));
        assertThat(AffiliationDocument.parse(
                        AffiliationDocument.nobody(awkward, awkward).text()))
                .isEqualTo(AffiliationDocument.nobody(awkward, awkward));
    }

    @Test
    void refusesDtdsDeepNestingAndEncryptedValues() {
        assertRefused("<!DOCTYPE mcpttinfo [<!ENTITY e 'x'>]><mcpttinfo>&e;</mcpttinfo>", "DTD");
        assertRefused("<mcpttinfo>&e;</mcpttinfo>", "not well-formed");
        assertRefused("<mcpttinfo>" + "<a>".repeat(20_000), "deep");
        assertRefused(CALL.text().replace("Normal", "Encrypted"), "mcptt-request-uri is encrypted");
        assertRefused(FULL.text().replace("true", "yes"), "emergency-ind is neither");
    }

    @Test
    void tellsACancelledAlertFromAnEmergencyWithoutOne() {
        assertThat(McpttInfo.alertCancellation(GROUP, RADIO, RADIO).originatedBy())
                .isNull();
        assertThat(McpttInfo.alertCancellation(GROUP, RADIO, "sip:b@x").originatedBy())
                .isEqualTo("sip:b@x");
        assertThat(List.of(McpttInfo.alertCancellation(GROUP, RADIO, RADIO), CALL.withEmergency(false, false)))
                .allMatch(McpttInfo::cancelsAlert);
        assertThat(List.of(
                        CALL.withEmergency(true, false),
                        CALL.withEmergencyCancelled(),
                        McpttInfo.alertReceipt(RADIO, false)))
                .noneMatch(McpttInfo::cancelsAlert);
    }

    @Test
    void knowsWhichIndicationsACallMayCombine() {
        assertThat(List.of(
                        CALL,
                        CALL.withEmergency(true, true),
                        CALL.withEmergencyCancelled(),
                        CALL.withImminentPeril(true)))
                .allMatch(McpttInfo::isValidForCall);
        assertThat(List.of(CALL.withAlert(true), CALL.withEmergency(false, true), FULL))
                .noneMatch(McpttInfo::isValidForCall);
    }

    @Test
    void anAffiliationNamesTheGroupThenTheUserThenTheClient() throws Exception {
        assertThat(AFFILIATED.text()).isEqualTo("""
                <?xml version="1.0" encoding="UTF-8"?>\
                <presence xmlns="urn:ietf:params:xml:ns:pidf" entity="sip:fire@mc.example">\
                <tuple id="sip:1001@iwf.example"><status>\
                <affiliation xmlns="urn:3gpp:ns:mcpttPresInfo:1.0" client="urn:uuid:1" expires="2030-01-02T03:04:05Z">\
                </affiliation></status></tuple>\
                <p-id xmlns="urn:3gpp:ns:mcpttPresInfo:1.0">p1</p-id></presence>""");
        assertThat(AffiliationDocument.parse(AFFILIATED.text())).isEqualTo(AFFILIATED);
    }

    @Test
    void aUserWithoutAnAffiliationElementIsNotAffiliated() throws Exception {
        AffiliationDocument document = AffiliationDocument.parse("""
                <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:g@x">
                  <tuple id="sip:a@x"><status><basic>open</basic><m:affiliation client="c" expires="soon"/></status></tuple>
                  <tuple id="sip:b@x"><status><basic>open</basic></status></tuple>
                </presence>""");

        assertThat(List.of("sip:a@x", "sip:b@x", "sip:c@x"))
                .filteredOn(document::isAffiliated)
                .containsExactly("sip:a@x");
    }

    private static void assertRefused(String body, String cause) {
        assertThatThrownBy(() -> McpttInfo.parse(body))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    private static String example(String name) throws IOException {
        return Files.readString(Vectors.path("mcptt/bodies/" + name + ".xml"));
    }
}
