package io.crosspatch.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

class FilesFuzzTest extends FuzzSuite {

    private static final String PLAYLIST = """
            <playlist version="4">
              <alias name="Fire" list="County" group="North">
                <id type="talkgroup" protocol="APCO25" value="4101"/>
                <id type="p25FullyQualifiedRadio" wacn="1" system="2" value="1001"/>
                <id type="radioRange" protocol="APCO25" min="1" max="9"/>
              </alias>
            </playlist>
            """;
    private static final String DVM_RULES = """
            groupVoice:
              - name: Fire
                alias: "North"
                config: {active: false, inclusion: []}
                source:
                  tgid: 4101
            """;

    FilesFuzzTest() {
        super(Refusal.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        Path file = Files.createDirectories(Path.of("target", "fuzz")).resolve("crosspatch.yaml");
        List<RosterSystem> systems = Stream.of("p25", "tetra", "mcptt", "analog")
                .map(kind -> RosterSetups.imagined("county", kind).orElseThrow())
                .toList();
        return List.of(
                octets("configuration", yaml -> Configuration.load(Files.write(file, yaml)))
                        .refusingWith(ConfigurationException.class)
                        .seeds(examples("*.yaml"))
                        .rounds(250),
                octets("roster-csv", list -> importTo(systems, list))
                        .seeds(examples("*.csv"))
                        .seeds(
                                "Radio ID;Alias\r\n0x3e9;Zo\u00eb\r\n".getBytes(UTF_16),
                                "sip:a@b,Zo\u00eb\n".getBytes(ISO_8859_1),
                                "1001,1,Engine 7,\n".getBytes(UTF_8))
                        .rounds(400),
                octets("roster-sdrtrunk", list -> importTo(systems, list))
                        .seeds(PLAYLIST.getBytes(UTF_8))
                        .rounds(400),
                octets("roster-dvm", list -> importTo(systems, list))
                        .seeds(DVM_RULES.getBytes(UTF_8))
                        .rounds(400));
    }

    /** Refused only if no kind of system takes the list. */
    private static List<RosterFile.Entry> importTo(List<RosterSystem> systems, byte[] list) {
        List<RosterFile.Entry> entries = new ArrayList<>();
        List<Refusal> refusals = new ArrayList<>();
        for (RosterSystem system : systems) {
            try {
                entries.addAll(
                        RosterFile.read(list, Hints.NONE, null, Progress.NONE).check(system, Progress.NONE));
            } catch (Refusal refusal) {
                refusals.add(refusal);
            }
        }
        if (refusals.size() == systems.size()) {
            throw refusals.get(0);
        }
        return entries;
    }

    private static Stream<byte[]> examples(String glob) throws IOException {
        Map<Path, byte[]> byName = new TreeMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of("../deploy/examples"), glob)) {
            for (Path file : files) {
                byName.put(file, Files.readAllBytes(file));
            }
        }
        return byName.values().stream();
    }
}
