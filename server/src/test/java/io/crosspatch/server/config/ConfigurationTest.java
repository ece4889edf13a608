package io.crosspatch.server.config;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PatchRules;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    private static final Path EXAMPLES = Path.of("../deploy/examples");

    @TempDir
    Path folder;

    @Test
    void theSmallestExampleGetsTheDocumentedDefaultsAndListensOnLoopback() throws Exception {
        Configuration read = Configuration.load(EXAMPLES.resolve("minimal.yaml"));
        assertThat(read.patches())
                .containsEntry(
                        "fire",
                        new Configuration.PatchEntry(
                                new PatchRules(60_000, 30_000, 4_000, 10, 30_000), null, Owners.EVERYONE, true));
        assertThat(read.http().getAddress().isLoopbackAddress()).isTrue();
        assertThat(read.systems().get(1).legs().get(0).group().address()).isEqualTo("bee07.ad5.819");
    }

    @ParameterizedTest
    @CsvSource({"tetra.yaml, 3", "analog.yaml, 4"})
    void theExampleOfEachRadioTechnologyGivesEverySystemALeg(String example, int systems) throws Exception {
        assertThat(Configuration.load(EXAMPLES.resolve(example)).systems())
                .hasSize(systems)
                .allMatch(system -> !system.legs().isEmpty());
    }

    @Test
    void numbersKeepTheirSpellingSoALeadingZeroIsNotOctal() throws Exception {
        Configuration read =
                load(example().replace("county: 1007", "county: 01007").replace("Engine 7", "007"), UTF_8);
        assertThat(read.roster().get(0).alias()).isEqualTo("007");
        assertThat(read.roster().get(0).identities()).containsValue(new Identity("p25", "bee07.ad5.1007"));
    }

    @Test
    void aFileSavedOnWindowsReadsTheSame() throws Exception {
        String saved = "\uFEFF" + example().replace("\n", "\r\n").replace("Engine 7", "Löschzug 7");
        for (Charset charset : List.of(UTF_8, UTF_16LE)) {
            assertThat(load(saved, charset).roster().get(0).alias()).isEqualTo("Löschzug 7");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            kind: p25                  | kind: dmr                  | cannot be 'dmr'          | one of mcptt, p25
            domain: iwf.example        | domian: iwf.example        | no setting called        | did you mean 'domain'?
            peer: 127.0.0.1:5070       | peer: mc.example           | cannot be 'mc.example'   | IP address
            peer: 127.0.0.1:5070       | peer: 127.0.0.1:5060       | gateway's own            | different ports
            listen: 127.0.0.1:5060     | listen: 0.0.0.0:5060       | cannot be '0.0.0.0:5060' | own IP addresses
            peer-rfss: 01.ad5.bee07    | peer-rfss: bee07.ad5.01    | cannot be                | RFSS.system.WACN
            group: 819                 | group: 65535               | cannot be '65535'        | from 1 to 65534
            group: 819                 | group:                     | needs a single value     | such as 819
            talk-limit: 30s            | talk-limit: 30             | cannot be '30'           | units: ms, s
            modes: [0, 1, 2]           | modes: [0, 9]              | cannot be '9'            | from 0 to 8
            - system: state            | - system: stat             | no system called 'stat'  | did you mean 'state'?
            county: 2001               | county: 1007 # again       | belongs to 'Engine 7'    | one user
            county: 2001               | countu: 2001               | no setting called        | did you mean 'county'?
            dtx: true                  | modes: [1] # again         | is already on line       | remove or rename
            gain: 3 dB                 | gain: NaN                  | cannot be 'NaN'          | -20 to 20
            media-ports: 20000-29999   | media-ports: 29999-20000   | cannot be                | range
            gain: 3 dB                 | gain: *loud                | aliases                  | write the value out
            gain: 3 dB                 | gain: 3: dB                | not YAML                 | check the indentation
            """)
    void eachMistakeIsReportedOnceWithItsLineCauseAndFix(String good, String bad, String cause, String fix)
            throws Exception {
        String example = example();
        int at = example.indexOf(good);
        String text = example.substring(0, at) + bad + example.substring(at + good.length());
        assertThatThrownBy(() -> load(text, UTF_8))
                .isInstanceOf(ConfigurationException.class)
                .satisfies(failure -> assertThat(failure.getMessage().lines())
                        .satisfiesExactly(
                                first -> assertThat(first).contains("line " + lineOf(example, good) + ":", cause),
                                second -> assertThat(second).contains("fix:", fix)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            group: 819                                       | group: 900               | could make a loop
            9000000-9000999\\n    codec                      | 9000500-9001500\\n    codec | overlap
            participating-psi: sip:participating@mc.example  | transport: udp           | needs the peer's 'participating-psi'
            affiliation: per-radio                           | affiliation: system      | 'radios' is only for
            peer-rfss: 01.002.abcde                          | peer-rfss: 01.ad5.bee07  | both have RFSS
            peer: 127.0.0.1:5080                             | peer: 192.0.2.1          | listens on loopback
            """)
    void settingsThatContradictEachOtherAreRefused(String good, String bad, String cause) throws Exception {
        String text = example().replace(good.translateEscapes(), bad.translateEscapes());
        assertThatThrownBy(() -> load(text, UTF_8)).hasMessageContaining(cause);
    }

    @Test
    void anEmergencyInterruptsUnlessItsPatchSaysOtherwise() throws Exception {
        String text = example().replace("talk-limit: 30s", "emergency-interrupts: false");
        assertThat(load(text, UTF_8).patches().values())
                .extracting(patch -> patch.rules().policy().emergencyInterrupts())
                .containsExactly(true, false);
    }

    @Test
    void theServicesExampleGivesItsPermissionsAndPriorities() throws Exception {
        Configuration read = Configuration.load(EXAMPLES.resolve("services.yaml"));
        User commander = read.roster().get(1);
        Claim claim = Claim.heard(null, Urgency.NORMAL).withTalker(new Talker(null, commander));
        assertThat(read.priorities().levelOf(claim)).isEqualTo(15);
        assertThat(commander.permissions()).isEqualTo(Permissions.DEFAULT.with(Permission.OVERRIDE, true));
        assertThat(read.patches().get("fire").under()).isEqualTo("all-units");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            under: all-units             | under: all-unit                        | did you mean 'all-units'?
            under: all-units             | under: fire                            | would make a loop
            broadcast: true              | under: fire                            | would make a loop
            broadcast: true              | hold: 1s                               | makes no announcements
            emergency-timeout: 1h        | encryption: end-to-end                 | is not encrypted as this one is
            resource-priority: 8         | resource-priority: 16                  | from 0 to 15
            resource-priority: 15        | resource-priority: 7                   | needs a number at least as high
            level: 15                    | level: 26                              | has two rows
            type: dispatcher             | type: dispatch                         | did you mean 'dispatcher'?
            ring-time: 20s               | ring-time: 20                          | units: ms, s
            """)
    void mistakesInTheRulesOfServicesAreExplained(String good, String bad, String advice) throws Exception {
        String text = Files.readString(EXAMPLES.resolve("services.yaml")).replace(good, bad);
        assertThatThrownBy(() -> load(text, UTF_8)).hasMessageContaining(advice);
    }

    @Test
    void everyMistakeIsFoundInOnePassInTheOrderOfTheFile() throws Exception {
        String text = example().replace("priority: 20", "priority: 31").replace("dtx: true", "dtx: perhaps");
        assertThatThrownBy(() -> load(text, UTF_8)).hasMessageMatching("(?s).*'perhaps'.*'31'.*");
    }

    @Test
    void aTabAnEmptyFileAndAMissingFileAreExplained() {
        assertThatThrownBy(() -> load("systems:\n\ta: b\n", UTF_8))
                .hasMessageContainingAll("line 2", "indent with spaces");
        assertThatThrownBy(() -> load("", UTF_8)).hasMessageContaining("no systems");
        assertThatThrownBy(() -> Configuration.load(folder.resolve("absent.yaml")))
                .hasMessageContaining("no such file");
    }

    private Configuration load(String text, Charset charset) throws Exception {
        return Configuration.load(Files.writeString(folder.resolve("crosspatch.yaml"), text, charset));
    }

    private static String example() throws IOException {
        return Files.readString(EXAMPLES.resolve("regional.yaml"));
    }

    private static long lineOf(String text, String part) {
        return (text.substring(0, text.indexOf(part)) + ".").lines().count();
    }
}
