package io.crosspatch.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.transport.security.KeyFile;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.Secret;
import io.crosspatch.transport.security.SelfSigned;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysReaderTest {
    private static final String SOUND = """
            keys:
              store: keys.p12
              password-file: password
            systems:
              broadband:
                kind: mcptt
                transport: tls
                trust: peer
                peer: 127.0.0.2
                domain: iwf.example
                controlling-psi: sip:controlling@mc.example
            """;

    @TempDir
    private Path folder;

    @BeforeEach
    void writeStore() throws IOException {
        Files.writeString(folder.resolve("password"), "open sesame\n");
        Files.writeString(folder.resolve("wrong"), "shut sesame\n");
        KeyRing ring = SelfSigned.pair().gateway().with("fire", Secret.random(32));
        KeyFile.write(folder.resolve("keys.p12"), "open sesame".toCharArray(), ring);
    }

    @Test
    void theStoreIsFoundBesideTheConfiguration() throws Exception {
        assertThat(Configuration.check(write(SOUND)).keys().open().find("fire")).isPresent();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            keys.p12                | absent.p12                | 2 | does not exist
            keys.p12                | password                  | 2 | is not a PKCS#12 key store
            file: password          | file: wrong               | 3 | the password does not open
            file: password          | file: absent              | 3 | does not exist
            password-file: password | password-env: NO_sesame_1 | 3 | is not set
            trust: peer             | trust: city               | 7 | no trusted certificate
            """)
    void checkFindsWhatWouldOnlyRaiseTheAlarmInService(String sound, String broken, int line, String cause)
            throws Exception {
        Path file = write(SOUND.replace(sound, broken));
        assertThatThrownBy(() -> Configuration.check(file))
                .hasMessageContainingAll("line " + line + ": ", cause, "fix: ")
                .hasMessageNotContaining("sesame");
        assertThat(Configuration.load(file).systems()).hasSize(1);
    }

    @Test
    void checkFindsAVoiceKeyThatIsNotInTheStore() throws Exception {
        String radios = SOUND
                + "  county: {kind: p25, peer: 127.0.0.3, peer-rfss: 1.1.1, gateway-rfss: 2.1.1, key: fire, key-id: 1}\n"
                + "patches:\n  secret:\n    encryption: terminated\n    legs:\n      - {system: county, group: 1}\n      - {system: county, group: 2, key: NAME}\n";
        assertThat(Configuration.check(write(radios.replace("NAME", "fire"))).patches())
                .hasSize(1);
        assertThatThrownBy(() -> Configuration.check(write(radios.replace("NAME", "police"))))
                .hasMessageContainingAll("line 18: ", "no key of 32 octets called 'police'");
    }

    @Test
    void checkSaysWhenTlsHasNoStore() throws Exception {
        Path file = write(SOUND.substring(SOUND.indexOf("systems:")));
        assertThatThrownBy(() -> Configuration.check(file)).hasMessageContainingAll("line 4: ", "names no key store");
    }

    @Test
    void checkReadsABrewPasswordFromBesideTheConfiguration() throws Exception {
        String example = Files.readString(Path.of("../deploy/examples/brew.yaml"));
        assertThatThrownBy(() -> Configuration.check(write(example)))
                .hasMessageContainingAll("line 17: ", folder.resolve("brew.password") + " does not exist");
        Files.writeString(folder.resolve("brew.password"), "open sesame\n");
        assertThat(Configuration.check(write(example)).patches()).hasSize(1);
        assertThatThrownBy(() ->
                        Configuration.check(write(example.replace("server: ws:", "trust: core\n    server: wss:"))))
                .hasMessageContainingAll("line 15: ", "names no key store");
    }

    @Test
    void aPasswordInTheConfigurationIsRefusedAndNotRepeated() throws Exception {
        Path file = write(SOUND.replace("password-file: password", "password: open sesame"));
        assertThatThrownBy(() -> Configuration.load(file))
                .hasMessageContaining("password-file")
                .hasMessageNotContaining("sesame");
    }

    @Test
    void inServiceAStoreThatWillNotOpenRaisesTheAlarmAndHasNoKeys() throws Exception {
        List<Fault> faults = new ArrayList<>();
        Keys keys = Configuration.load(write(SOUND.replace("file: password", "file: wrong")))
                .keys();
        assertThat(keys.openOrAlarm((fault, detail) -> faults.add(fault))).isSameAs(KeyRing.EMPTY);
        assertThat(faults).containsExactly(Fault.BAD_KEY);
    }

    private Path write(String yaml) throws IOException {
        return Files.writeString(folder.resolve("crosspatch.yaml"), yaml);
    }
}
