package io.crosspatch.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.crosspatch.control.store.StoreSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SchemaTest {
    private static final Path DEPLOY = Path.of("../deploy");
    private static final Meanings MEANINGS = new Meanings();
    private static final String JSON = new Schema(MEANINGS).write();
    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7);
    private static final com.networknt.schema.Schema VALIDATOR = REGISTRY.getSchema(JSON, InputFormat.JSON);

    @Test
    void theCommittedCopyIsCurrent() throws IOException {
        assertThat(Files.readString(DEPLOY.resolve("crosspatch.schema.json")).equals(JSON))
                .withFailMessage("The settings have changed. Renew the schema with:%n"
                        + "  make build && bin/crosspatch schema > deploy/crosspatch.schema.json")
                .isTrue();
    }

    @Test
    void itIsASchemaOfDraft7() {
        assertThat(REGISTRY.getSchema(SchemaLocation.of("http://json-schema.org/draft-07/schema#"))
                        .validate(JSON, InputFormat.JSON))
                .isEmpty();
    }

    @Test
    void everySettingHasAMeaningAndEveryMeaningASetting() {
        assertThat(MEANINGS.missing())
                .as("Add lines for these to " + Meanings.FILE)
                .isEmpty();
        assertThat(MEANINGS.unused()).as("Remove these from " + Meanings.FILE).isEmpty();
    }

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(DEPLOY.resolve("examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleIsValidAndNamesTheSchema(Path example) throws IOException {
        String text = Files.readString(example);
        assertThat(text).startsWith("# yaml-language-server: $schema=../crosspatch.schema.json\n");
        assertThat(VALIDATOR.validate(text, InputFormat.YAML)).isEmpty();
    }

    @Test
    void theControlRoomsExampleIsValidWithEverySectionTurnedOn(@TempDir Path folder) throws Exception {
        String text = Files.readString(DEPLOY.resolve("examples/control-room.yaml"))
                .replaceAll("(?m)^#(?=[a-z]|  \\S|    )", "");
        RoomSettings room = Configuration.load(Files.writeString(folder.resolve("room.yaml"), text))
                .room();

        assertThat(VALIDATOR.validate(text, InputFormat.YAML)).isEmpty();
        assertThat(room.store()).isInstanceOf(StoreSettings.Postgresql.class);
        assertThat(room.access().oidc().grants()).hasSize(2);
        assertThat(room.dispatch().webhooks()).hasSize(1);
        assertThat(room.dispatch().routes()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            regional | systems:                | sistems:                | systems
            regional | kind: p25               | kind: dmr               | /systems/county/kind
            regional | domain: iwf.example     | domian: iwf.example     | domian
            regional | peer-rfss: 01.ad5.bee07 | domain: county.example  | peer-rfss
            regional | unit-pool:              | ssi-pool:               | ssi-pool
            regional | talk-limit: 30s         | talk-limit: 30          | /patches/mutual-aid/talk-limit
            regional | talk-limit: 30s         | talk-limit: 30 seconds  | /patches/mutual-aid/talk-limit
            regional | modes: [0, 1, 2]        | modes: [0, 9]           | /systems/broadband/amr-wb/modes/1
            regional | dtx: true               | dtx: perhaps            | /systems/broadband/amr-wb/dtx
            regional | home: gateway           | home: here              | /patches/mutual-aid/legs/0/home
            regional | - system: county        | - sytem: county         | sytem
            regional | priority: 20            | priority: 31            | /roster/1/priority
            regional | county: 1007            | county: [1007, 1008]    | /roster/0/ids/county
            analog   | link: usrp              | link: serial            | /systems/volunteers/link
            analog   | link: sip               | link: rtp               | dial
            analog   | link: rtp               | codec: pcma             | link
            tetra    | groups: 8000000-8000999 | wait: 5s                | groups
            brew     | link: brew              | link: isi               | server
            """)
    void aTypicalMistakeIsNotValid(String example, String good, String bad, String named) throws IOException {
        String text = Files.readString(DEPLOY.resolve("examples/" + example + ".yaml"));
        assertThat(VALIDATOR.validate(text.replace(good, bad), InputFormat.YAML))
                .anyMatch(error -> error.toString().contains(named));
    }
}
