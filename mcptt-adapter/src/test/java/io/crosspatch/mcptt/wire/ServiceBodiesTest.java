package io.crosspatch.mcptt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.core.call.Location;
import io.crosspatch.core.testing.Vectors;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transport.sip.Headers;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServiceBodiesTest {
    static final RegroupRequest REGROUP =
            RegroupRequest.ofGroups("sip:t@x", "sip:p@x", List.of("sip:a@x", "sip:b&c@x"));

    @Test
    void codesALocationAsTheExampleDoes() throws Exception {
        String example = Files.readString(Vectors.path("mcptt/bodies/location-report.xml"));

        assertThat(LocationReport.parse(LocationReport.text(null))).isEmpty();
        assertThat(LocationReport.text(new Location(-33.8568, -70.6483))).isEqualTo(example.replaceAll(">\\s+", ">"));
        assertThat(LocationReport.parse(example).orElseThrow()).hasToString("-33.85680, -70.64830");
    }

    @Test
    void aLocationSurvivesInEveryQuarterOfTheEarth() throws Exception {
        for (double latitude : new double[] {-90, -0.001, 0, 51.5, 90}) {
            for (double longitude : new double[] {-180, -0.001, 0, 179.999}) {
                String text = LocationReport.text(new Location(latitude, longitude));
                Location read = LocationReport.parse(text).orElseThrow();
                assertThat(read.latitude()).isCloseTo(latitude, within(0.00001));
                assertThat(read.longitude()).isCloseTo(longitude, within(0.00002));
                assertThat(LocationReport.text(read)).isEqualTo(text);
            }
        }
        assertThat(LocationReport.parse("<location-info><Report><CurrentLocation/></Report></location-info>"))
                .isEmpty();
    }

    @Test
    void readsARegroupInEitherNesting() throws Exception {
        String wrapped = """
        <mcpttregroup xmlns="urn:3gpp:ns:preconfiguredRegroup:1.0"><regroup-action>create</regroup-action>
          <mcptt-regroup-uri><mcpttURI>sip:t@x</mcpttURI></mcptt-regroup-uri>
          <preconfigured-group><mcpttURI>sip:p@x</mcpttURI></preconfigured-group>
          <groups-for-regroup><group><mcpttURI>sip:a@x</mcpttURI></group><mcpttURI>sip:b&amp;c@x</mcpttURI>
          </groups-for-regroup></mcpttregroup>""";

        assertThat(RegroupRequest.parse(wrapped)).isEqualTo(REGROUP);
        for (RegroupRequest request : List.of(
                REGROUP,
                RegroupRequest.ofUsers("sip:t@x", "sip:p@x", List.of("sip:u@x")),
                RegroupRequest.removal("sip:t@x"))) {
            assertThat(RegroupRequest.parse(RegroupWriter.text(request))).isEqualTo(request);
        }
        assertThatThrownBy(() -> RegroupRequest.parse(wrapped.replace("groups-for", "other")))
                .hasMessageContaining("no group and no user");
    }

    @Test
    void aResourceListNamesTheCallee() throws Exception {
        ResourceList list = ResourceList.of("sip:\"a\"@x");

        assertThat(list.text()).contains("<list><entry uri=\"sip:&quot;a&quot;@x\">");
        assertThat(ResourceList.parse(list.text())).isEqualTo(list);
    }

    @Test
    void findsTheMcpttResourcePriorityAmongOthers() {
        assertThat(ResourcePriority.fromHeader("ets.0, MCPTTQ.15").map(ResourcePriority::text))
                .contains("mcpttq.15");
        assertThat(ResourcePriority.fromHeader("mcpttp.16")).isEmpty();
    }

    @Test
    void aForcedAnswerOverrulesTheOtherHeader() {
        Headers manual = Headers.NONE.plus("Answer-Mode", "manual; require");

        assertThat(AnswerMode.of(Headers.NONE)).isEmpty();
        assertThat(AnswerMode.of(manual)).contains(AnswerMode.MANUAL);
        assertThat(AnswerMode.MANUAL.isRequiredBy(manual)).isTrue();
        assertThat(AnswerMode.of(manual.plus("Priv-Answer-Mode", "Auto"))).contains(AnswerMode.FORCED);
    }

    @Test
    void eachLmrPayloadCarriesOnlyItsOwnKindOfFrame() throws Exception {
        VoiceFrame speech = VoiceFrame.speech(new byte[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
        VoiceFrame sealed = VoiceFrame.sealed(new byte[] {9, 8, 7});
        List<VoiceFrame> frames = List.of(speech, VoiceFrame.LOST, sealed);

        assertThat(LmrPayload.IMBE.read(LmrPayload.IMBE.write(frames)))
                .usingRecursiveComparison()
                .isEqualTo(List.of(speech, VoiceFrame.LOST, VoiceFrame.LOST));
        assertThat(LmrPayload.SEALED_IMBE.read(LmrPayload.SEALED_IMBE.write(frames)))
                .usingRecursiveComparison()
                .isEqualTo(List.of(VoiceFrame.LOST, VoiceFrame.LOST, sealed));
        assertThat(LmrPayload.fromRtpmap("x-crosspatch-imbe/8000/1")).contains(LmrPayload.IMBE);
    }
}
