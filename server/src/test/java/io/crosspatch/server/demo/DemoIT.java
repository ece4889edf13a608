package io.crosspatch.server.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.server.decode.CaptureDecoder;
import io.crosspatch.server.decode.Printer;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.quality.Envelope;
import io.crosspatch.transport.capture.CaptureReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs the demo as a user does, and has outside programs read what the gateway sent in it. A check that the demo marks
 * SLOW rests on the machine's speed, so here it must have been made but need not have passed.
 */
@Timeout(180)
@Execution(ExecutionMode.CONCURRENT)
class DemoIT {
    /** The scenarios mostly wait for speech, so they are shared among this many demos that run at once. */
    private static final int PARTS = 3;

    private static final String MADE = "\\[(?: ok |SLOW)] ";

    @TempDir
    static Path whole;

    private static final Map<Path, Integer> STATUS_OF_PART = new LinkedHashMap<>();

    @TempDir
    Path folder;

    @BeforeAll
    @Timeout(600)
    static void runEveryScenario() throws Exception {
        Map<Path, List<String>> options = new LinkedHashMap<>();
        for (Scenario scenario : Scenario.choices()) {
            options.computeIfAbsent(partOf(scenario), part -> new ArrayList<>(List.of("--once")))
                    .addAll(List.of("--scenario", scenario.label()));
        }
        Map<Path, Process> running = new LinkedHashMap<>();
        try {
            for (Path part : options.keySet()) {
                running.put(
                        part,
                        demo(Files.createDirectory(part), options.get(part).toArray(String[]::new)));
            }
            for (Path part : options.keySet()) {
                STATUS_OF_PART.put(part, finish(running.get(part)));
            }
        } finally {
            running.values().forEach(Process::destroy);
        }
    }

    @Test
    void everyScenarioPassesWithTheShippedSpeech() {
        STATUS_OF_PART.forEach((part, status) -> assertPassedOrOnlySlow(status, part));
        assertThat(checksMadeInAll("At most 40 ms added")).isEqualTo(7);
        assertThat(checksMadeInAll("The burst is muted")).isEqualTo(1);
        assertThat(checksMadeInAll("Name and voice within 100 ms")).isEqualTo(2);
        assertThat(checksMadeInAll("Ciphertext and sync unchanged")).isEqualTo(4);
        assertThat(checksMadeInAll("No protocol violations"))
                .isEqualTo(Scenario.choices().size());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "RADIO_CHECK")
    void eachListenersRecordingHoldsSpeech(Scenario scenario) throws IOException {
        List<String> sides = switch (scenario) {
            case MCPTT_TO_P25, SLOW_GRANT -> List.of("p25");
            case MCPTT_TO_TETRA, P25_TO_TETRA -> List.of("tetra");
            case MCPTT_TO_ANALOG -> List.of("analog");
            case P25_TO_MCPTT, TETRA_TO_MCPTT, ANALOG_TO_MCPTT -> List.of("mcptt");
            case ANALOG_EMERGENCY, ANALOG_OVERRIDE, ANALOG_PRIVATE_CALL -> List.of("analog", "mcptt");
            case ALL_SYSTEMS -> List.of("mcptt", "p25", "tetra", "analog");
            default -> List.of(scenario.label().startsWith("tetra") ? "tetra" : "p25", "mcptt");
        };
        Pcm phrase = Speech.shipped().phrase().pcm();

        for (String side : sides) {
            boolean viaTetra = scenario.label().contains("tetra") || side.equals("tetra");
            Envelope said = new Envelope(viaTetra ? Speech.filteredFor(Codec.TETRA, phrase) : phrase);
            Pcm recording = recording(scenario, side);
            Envelope heard = new Envelope(side.equals("analog") ? Clips.withoutBursts(recording) : recording);
            assertThat(heard.loudDb()).as(side).isCloseTo(said.loudDb(), within(6.0));
            assertThat(heard.speechSteps().length).as(side).isGreaterThan(said.speechSteps().length * 3 / 4);
        }
    }

    @Test
    void theAnalogRadioHearsTheIdOfEveryOtherSystemsTalker() throws IOException {
        assertThat(Clips.sendersIn(recording(Scenario.ALL_SYSTEMS, "analog")))
                .containsExactly("2001", "1041", "1048", "3043");
    }

    @Test
    void theKeysAreForTheirOwnerAloneAndOnlyOneMcpttSystemIsProvisional() throws IOException {
        for (String file : List.of("keys.p12", "keys.password")) {
            assertThat(Files.getPosixFilePermissions(
                            partOf(Scenario.P25_ENCRYPTED).resolve(file)))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        assertThat(matches("kind: mcptt\n(    .*\n)*?    provisional: true", yaml(partOf(Scenario.P25_ENCRYPTED))))
                .hasSize(1);
    }

    @Test
    void decodeExplainsEveryPacketOfEveryScenario() throws Exception {
        StringBuilder all = new StringBuilder();
        for (Path capture : captures()) {
            all.append(decode(capture));
        }

        assertThat(all.toString().lines()).noneMatch(line -> line.contains(" error="));
        for (String words : List.of(
                " alert location=\"39.9956",
                " resource_priority=mcpttp.15",
                " broadcast",
                " answer_mode=manual",
                " commencement=direct",
                " called=1007",
                " regroup=create",
                " provisional=X-CROSSPATCH-SEALED-IMBE",
                " srtp ",
                " srtcp ")) {
            assertThat(all.indexOf(words)).as(words).isNotNegative();
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*TETRA.*")
    void decodeReadsTheIsiInEachTetraCapture(Scenario scenario) throws Exception {
        String decoded = decode(tshark(scenario.label()).capture());

        assertThat(decoded.lines()).noneMatch(line -> line.contains(" error="));
        assertThat(decoded.lines().filter(line -> line.contains(" isi ")))
                .anyMatch(line -> line.contains(" connect"))
                .anyMatch(line -> line.contains(" speech"));
    }

    @Test
    void humanSpeechThatStartsAndStopsInMidWordCrossesEachWay() throws Exception {
        Path speech = folder.resolve("mid-word.wav");
        Wav.write(speech, Clips.midWord(Clips.human(11), 800, 5_000));

        int exit = finish(demo(
                folder,
                "--once",
                "--speech",
                speech.toString(),
                "--scenario",
                "mcptt-to-p25",
                "--scenario",
                "p25-to-mcptt",
                "--scenario",
                "mcptt-to-tetra",
                "--scenario",
                "tetra-to-mcptt"));

        assertPassedOrOnlySlow(exit, folder);
        assertThat(checksMade(folder, "Nothing lost")).isEqualTo(4);
    }

    @Test
    void playsAScenarioTwiceThenStaysUpUntilStoppedAndTakesTheGatewayWithIt() throws Exception {
        Path speech = folder.resolve("short.wav");
        Wav.write(speech, Clips.slice(Speech.shipped().pcm(), 0, 600));
        Process demo = demo(
                folder, "--speech", speech.toString(), "--scenario", "p25-emergency", "--scenario", "p25-emergency");
        List<ProcessHandle> children;
        try {
            Waits.until(
                    120_000,
                    () -> "the demo to name its metrics",
                    () -> !demo.isAlive() || narration(folder).contains("/q/metrics"));
            children = demo.children().toList();
        } finally {
            demo.destroy();
        }
        finish(demo);

        assertThat(children).as(narration(folder)).hasSize(1).noneMatch(ProcessHandle::isAlive);
        assertNothingFailed(narration(folder));
        assertThat(checksMade(folder, "A permitted user may")).isEqualTo(2);
    }

    @Test
    void tsharkFindsNothingMalformed() throws Exception {
        for (Path capture : captures()) {
            // Wireshark cannot read a blanked key, nor tell from the SDP that floor control is SRTCP.
            String except = capture.startsWith(folderOf("p25-encrypted"))
                    ? " && !(sip contains \"inline:***\") && !(rtcp && !(rtcp.app.name == \"MCPT\"))"
                    : "";
            assertThat(new Tshark(capture)
                            .fields(
                                    "(_ws.malformed || _ws.expert.severity >= warning) && !" + Tshark.BINARY_ISI_BODY
                                            + " && !" + Tshark.USRP + except,
                                    "frame.number",
                                    "_ws.expert.message"))
                    .as(capture.toString())
                    .isEmpty();
        }
    }

    @Test
    void tsharkReadsOurSip() throws Exception {
        // At the start, one TCP segment may hold several messages.
        assertThat(new Tshark(partOf(Scenario.MCPTT_TO_P25).resolve("start-up.pcap"))
                        .fields(
                                fromGatewayOverTcp(folderOf("mcptt-to-p25")) + "sip.Method == PUBLISH",
                                "sip.r-uri",
                                "sip.Event",
                                "sip.msg_hdr"))
                .isNotEmpty()
                .allSatisfy(
                        publish -> assertThat(publish).contains("sip:controlling@", "presence", "Expires: 4294967295"));
        assertThat(tshark("p25-to-mcptt")
                        .fields(
                                fromGatewayOverTcp(folderOf("p25-to-mcptt")) + "sip.Method == INVITE",
                                "sip.r-uri",
                                "sip.P-Asserted-Identity",
                                "sdp.media.media",
                                "sdp.mime.type",
                                "sdp.sample_rate"))
                .containsExactly(
                        "sip:controlling@mc.example <sip:participating@iwf.example> audio,application AMR-WB,AMR-WB 16000,16000");
        assertThat(tshark("mcptt-to-p25")
                        .fields(
                                "udp && sip.Method == INVITE",
                                "sip.r-uri",
                                "sip.Via.sent-by.address",
                                "sip.Priority",
                                "sdp.mime.type"))
                .containsOnly("sip:bee07ad50321@p25dr;user=TIA-P25-SG 03.ad5.bee07.p25dr 4;a X-TIA-P25-IMBE");
    }

    @Test
    void tsharkReadsOurEmergencyAndPrivateCalls() throws Exception {
        assertThat(tshark("p25-emergency")
                        .fields("udp && sip.Method == INVITE", "sip.Via.sent-by.address", "sip.Priority"))
                .anyMatch(line -> line.matches("03.ad5.bee07.p25dr \\d+;e"));
        assertThat(tshark("p25-emergency")
                        .fields(
                                fromGatewayOverTcp(folderOf("p25-emergency")) + "sip.Method == INVITE",
                                "sip.Resource-Priority"))
                .anyMatch(line -> line.contains("mcpttp.15"));
        assertThat(tshark("p25-private-call")
                        .fields(
                                fromGatewayOverTcp(folderOf("p25-private-call")) + "sip.Method == INVITE",
                                "sip.Answer-Mode"))
                .containsExactly("Manual", "Auto");
    }

    @Test
    void tsharkReadsOurFloorControl() throws Exception {
        Tshark participant = tshark("p25-to-mcptt");
        Tshark server = tshark("gateway-home");

        assertThat(participant.fields(floor("p25-to-mcptt", 0), "rtcp.app_data.mcptt.user_id"))
                .containsOnly(Person.ENGINE.mcpttId);
        assertThat(participant.fields(floor("p25-to-mcptt", 4), "frame.number")).isNotEmpty();
        assertThat(server.fields(floor("gateway-home", 1), "rtcp.app_data.mcptt.duration"))
                .containsOnly(talkLimitS());
        assertThat(server.fields(floor("gateway-home", 2), "rtcp.mcptt.granted_partys_id"))
                .containsOnly(Person.ENGINE.mcpttId);
        assertThat(server.fields(floor("gateway-home", 5), "rtcp.app_data.mcptt.msg_seq_num"))
                .isNotEmpty()
                .allMatch(number -> number.matches("\\d+"));
    }

    @Test
    void tsharkReadsOurAmrWb() throws Exception {
        List<String> packets = tshark("p25-to-mcptt")
                .fields(
                        fromGateway("p25-to-mcptt") + "amr.wb.toc.ft",
                        "rtp.marker",
                        "amr.wb.cmr",
                        "amr.wb.toc.ft",
                        "amr.toc.q")
                .stream()
                // Wireshark 4.2 began to print booleans as words.
                .map(line -> line.replace("True", "1").replace("False", "0"))
                .toList();
        Pcm heard = Wav.read(folderOf("p25-to-mcptt").resolve("heard-on-mcptt.wav"));

        assertThat(packets).hasSize(Clips.lengthMs(heard) / 20).startsWith("1 15 8 1");
        // If the machine stalls, the gateway rightly marks a new talk spurt after the gap.
        assertThat(packets).isSubsetOf("0 15 8 1", "1 15 8 1");
        assertThat(packets).contains("0 15 8 1");
    }

    @Test
    void everyMcpttInfoAndLocationBodyOfOursIsValid() throws Exception {
        Validator validator = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI)
                .newSchema(Vectors.path("mcptt/xsd/all.xsd").toFile())
                .newValidator();
        StringBuilder sent = new StringBuilder();
        for (Path capture : captures()) {
            for (String hex : new Tshark(capture).fields(fromGatewayOverTcp(capture) + "tcp.len > 0", "tcp.payload")) {
                sent.append(new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8));
            }
        }
        List<String> infos = bodies(sent, McpttInfo.CONTENT_TYPE, "mcpttinfo");
        List<String> locations = bodies(sent, LocationReport.CONTENT_TYPE, "location-info");

        assertThat(String.join("", infos)).contains("prearranged", "private", "emergency-ind", "alert-ind-rcvd");
        assertThat(locations).anyMatch(body -> body.contains("latitude"));
        for (String body : Stream.concat(infos.stream(), locations.stream()).toList()) {
            validator.validate(new StreamSource(new StringReader(body)));
        }
    }

    private static Pcm recording(Scenario scenario, String side) throws IOException {
        return Wav.read(folderOf(scenario.label()).resolve("heard-on-" + side + ".wav"));
    }

    /** Asserts that there is one for each time that the type is named. */
    private static List<String> bodies(CharSequence sent, String type, String root) {
        List<String> bodies = matches("(?s)<\\?xml[^>]*>\\s*<" + root + ".*?</" + root + ">", sent);
        assertThat(bodies).hasSameSizeAs(matches("(?i)Content-Type: " + Pattern.quote(type), sent));
        return bodies;
    }

    private static void assertPassedOrOnlySlow(int exit, Path out) {
        String narration = narration(out);
        assertNothingFailed(narration);
        assertThat(narration).as(lastWords(narration)).containsPattern("checks (passed|FAILED)");
        assertThat(exit).as(narration).isEqualTo(narration.contains("[SLOW]") ? 1 : 0);
    }

    /** The first line names the scenario and its first failed check, for the sake of the build's summary. */
    private static void assertNothingFailed(String narration) {
        int failure = narration.indexOf("[FAIL]");
        if (failure >= 0) {
            String scenario = narration.substring(narration.lastIndexOf("\n\n", failure) + 1, failure);
            throw new AssertionError(
                    scenario.strip().split(":")[0] + ": " + lastWords(scenario)
                            + narration.substring(failure).lines().findFirst().orElseThrow(),
                    new AssertionError(narration));
        }
    }

    private static String lastWords(String text) {
        return text.substring(Math.max(0, text.length() - 500)).replaceAll("\\s+", " ");
    }

    private static int checksMade(Path out, String claim) {
        return matches(MADE + claim, narration(out)).size();
    }

    private static List<String> matches(String regex, CharSequence text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static int checksMadeInAll(String claim) {
        return STATUS_OF_PART.keySet().stream()
                .mapToInt(part -> checksMade(part, claim))
                .sum();
    }

    private static String decode(Path capture) throws Exception {
        StringBuilder all = new StringBuilder();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(capture))) {
            new CaptureDecoder(
                            new CaptureReader(in),
                            Printer.TEXT,
                            line -> all.append(line).append('\n'))
                    .run();
        }
        return all.toString();
    }

    private static Path partOf(Scenario scenario) {
        return whole.resolve("part-" + Scenario.choices().indexOf(scenario) % PARTS);
    }

    private static Path partHolding(Path file) {
        return whole.resolve(whole.relativize(file).getName(0));
    }

    private static Path folderOf(String scenario) {
        return partOf(Scenario.named(scenario).orElseThrow()).resolve(scenario);
    }

    private static Tshark tshark(String scenario) {
        return new Tshark(folderOf(scenario).resolve("traffic.pcap"));
    }

    private static List<Path> captures() {
        return Stream.concat(
                        STATUS_OF_PART.keySet().stream().map(part -> part.resolve("start-up.pcap")),
                        Scenario.choices().stream()
                                .map(one -> tshark(one.label()).capture()))
                .toList();
    }

    /** The configuration of the demo that wrote this file or folder. */
    private static String yaml(Path file) throws IOException {
        return Files.readString(partHolding(file).resolve("crosspatch.yaml"));
    }

    private static String fromGateway(String scenario) throws IOException {
        String range =
                matches("(?<=media-ports: )\\d+-\\d+", yaml(folderOf(scenario))).get(0);
        return "udp.srcport in {" + range.replace("-", "..") + "} && ";
    }

    private static String floor(String scenario, int subtype) throws IOException {
        return fromGateway(scenario) + "rtcp.app.name == \"MCPT\" && rtcp.app.subtype == " + subtype;
    }

    private static String fromGatewayOverTcp(Path file) throws IOException {
        String yaml = yaml(file);
        return "(tcp.dstport in " + portsOf("peer", yaml) + " || tcp.srcport in " + portsOf("listen", yaml) + ") && ";
    }

    private static String talkLimitS() throws IOException {
        return Pattern.compile("talk-limit: (\\d+)s")
                .matcher(yaml(folderOf("gateway-home")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** Those of every system, as a set in a display filter. */
    private static String portsOf(String key, String yaml) {
        return "{" + String.join(", ", matches("(?<=" + key + ": 127.0.0.1:)\\d+", yaml)) + "}";
    }

    private static Process demo(Path out, String... options) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(System.getProperty("crosspatch.command"), "demo", "--out", out.toString()));
        command.addAll(List.of(options));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(out.resolve("narration.txt").toFile())
                .start();
    }

    private static int finish(Process demo) throws InterruptedException {
        try {
            return demo.waitFor();
        } finally {
            demo.destroy();
        }
    }

    private static String narration(Path out) {
        try {
            return Files.readString(out.resolve("narration.txt"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
