package io.crosspatch.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.news.Topic;
import io.crosspatch.control.store.StoreSettings;
import io.crosspatch.transport.security.Password;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DispatchSettingsTest {
    private static final String SOUND = """
            store:
              url: postgresql://127.0.0.1:5432/crosspatch?sslmode=verify-full
              password-file: password
            webhooks:
              cad:
                url: https://cad.example.org/in?key=sesame
                secret-file: secret
                events: [emergency.*, call.ended]
            routes:
              ours:
                file: route.yaml
            """;

    @TempDir
    private Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("password"), "open sesame\n");
        Files.writeString(folder.resolve("short"), "sesame12\n");
        Files.writeString(folder.resolve("secret"), "abcd".repeat(8));
        Files.writeString(folder.resolve("route.yaml"), "- from: {uri: 'crosspatch:alarm', steps: [log: hello]}");
    }

    @Test
    void aSoundFileIsRead() throws Exception {
        RoomSettings room = Configuration.check(write(SOUND)).room();

        assertThat(room.store())
                .isEqualTo(new StoreSettings.Postgresql(
                        "jdbc:postgresql://127.0.0.1:5432/crosspatch?sslmode=verify-full",
                        "crosspatch",
                        new Password.InFile(folder.resolve("password"))));
        assertThat(room.dispatch().webhooks().get(0).events()).hasSize(5).contains(Topic.CALL_ENDED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            //127.0.0.1         | //me:sesame@127.0.0.1 | 2  | has a user or a password in it
            sslmode=verify-full | password=sesame       | 2  | has a user or a password in it
            postgresql:         | mysql:                | 2  | does not name a PostgreSQL server
            :5432               | :99999                | 2  | does not name a PostgreSQL server
            file: password      | file: absent          | 3  | does not exist
            https://cad         | ftp://cad             | 6  | not an http or https address
            https://cad         | https://me:sesame@cad | 6  | has a user or a password in it
            file: secret        | file: absent          | 7  | the secret file
            file: secret        | file: short           | 7  | shorter than 24 octets
            call.ended          | patch.changed         | 8  | cannot be 'patch.changed'
            events: [emergency.*, call.ended] | events: []      | 8 | is empty
            events: [emergency.*, call.ended] | ca-file: secret | 8 | there is no certificate
            events: [emergency.*, call.ended] | agency: fire    | 8 | there is no agency
            route.yaml          | absent.yaml           | 11 | there is no file or folder
            """)
    void aMistakeHasItsLineAndGivesAwayNoSecret(String sound, String broken, int line, String cause)
            throws IOException {
        Path file = write(SOUND.replace(sound, broken));

        assertThatThrownBy(() -> Configuration.check(file))
                .hasMessageContainingAll("line " + line + ": ", cause, "fix: ")
                .hasMessageNotContaining("sesame");
    }

    private Path write(String text) throws IOException {
        return Files.writeString(
                folder.resolve("crosspatch.yaml"), text + Files.readString(Path.of("../deploy/examples/minimal.yaml")));
    }
}
