package io.crosspatch.server.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.crosspatch.control.Json;
import io.crosspatch.control.roster.lists.Limits;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Files as they come, through the command and each technology's own reading of an ID. */
class RosterImportCommandTest {
    private static final String CLEAN = "Radio ID,Alias\n4101,Süd 1\n12000,Peña\n";
    private static final String HEADER = "Radio ID,Alias\n";
    private static final String PLAYLIST = """
            <?xml version="1.0"?>
            <playlist version="4">
              <alias name="Fire &amp; Rescue" list="Harbor"><id type="talkgroup" protocol="APCO25" value="4101"/>
                <id type="priority" priority="3"/><id type="talkgroupRange" protocol="APCO25" min="1" max="9"/></alias>
              <alias name="Engine 12" list="Harbor"><id type="radio" protocol="APCO25" value="4101"/></alias>
              <alias name="Visitor" list="Harbor"><id type="p25FullyQualifiedRadio" wacn="1" system="255" value="7"/></alias>
              <alias name="Brush 3" list="Harbor"><id type="talkgroup" protocol="MDC1200" value="8726"/></alias>
              <stream password="hunter2"/>
            </playlist>
            """;
    private static final String TWO_LISTS = PLAYLIST.replace(
            "<stream",
            "<alias name='Other' list='Hills'><id type='talkgroup' protocol='APCO25' value='4101'/></alias><stream");

    @TempDir
    Path folder;

    private record Entry(String id, String alias) {}

    private record Run(int status, String out, String err) {
        String entries() {
            assertThat(status).as(err).isZero();
            return out.lines()
                    .map(line -> Json.read(line, Entry.class))
                    .map(entry -> entry.id() + "=" + entry.alias())
                    .collect(Collectors.joining("|"));
        }

        String refusal() {
            assertThat(status).as(out + err).isEqualTo(2);
            assertThat(out).isEmpty();
            return err;
        }
    }

    static Stream<byte[]> encodings() {
        String marked = (char) 0xfeff + CLEAN;
        return Stream.of(
                CLEAN.getBytes(UTF_8),
                marked.getBytes(UTF_8),
                marked.getBytes(UTF_16LE),
                marked.getBytes(UTF_16BE),
                CLEAN.getBytes(UTF_16LE),
                CLEAN.getBytes(UTF_16BE),
                marked.getBytes(Charset.forName("UTF-32LE")),
                CLEAN.getBytes(Charset.forName("windows-1252")));
    }

    @ParameterizedTest
    @MethodSource("encodings")
    void everyEncodingGivesTheSameLines(byte[] file) throws IOException {
        assertThat(dryRun(file, "").out())
                .isEqualTo("{\"id\":4101,\"alias\":\"Süd 1\"}\n{\"id\":12000,\"alias\":\"Peña\"}\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RADIO_ID;ALIAS\r\n4101;Süd 1\r\n12000;Peña",
                "alias\tnotes\trid\rSüd 1\t\t\"4101\"\rPeña\ta, b\t12000\r",
                "sep=:\nName:Unit ID\nSüd 1:4101\nPeña:12000\n",
                "Harbor County, radios; 2024\n\n,,\n,Radio ID,Alias\n,4101,Süd 1\n,,\n\n,12000,Peña\n,Total,2\n",
                " Radio ID , Alias \n 4101 , \"Süd 1\" \n12000\u00a0,Peña ,\n",
                "ID,Radio ID,Name,Radio Alias\n1,4101,Smith,Süd 1\n2,12000,Jones,Peña\n",
                "Radio ID,Alias\n4101,Süd 1\nRadio ID,Alias\n# spare\n12000,Peña\n",
                "Radio ID,Alias\n4101.0,Süd 1\n'12000,Peña\n",
                "Radio ID,Alias\n4.101E+03,Süd 1\n=\"012000\",Peña\n",
                "Radio ID;Alias\n4.101;Süd 1\n12.000;Peña\n",
                "Radio ID,Alias\n0x1005,Süd 1\n0X2ee0,Peña\n",
                "Radio ID (hex),Alias\n1005,Süd 1\n2EE0,Peña\n",
                "Radio ID,Alias\nFIRE\n4101,Süd 1\nPolice, \nRADIO ID,ALIAS,\n12000,Peña,,,\n\nNote: 3 and 4 are lost\n(2 rows)\n",
                "Radio ID,Alias,Notes\n4101,\"Süd\r\n1\",\"Repaired\n12, March\n2019; twice\"\n,,and again\n12000,Peña,\n",
                "Radio ID,Alias,Enabled\n4101,Süd 1,Active\n12000,Peña,disabled\n",
                "Radio ID,Alias;;\n4101,Süd 1;;\n;;\n\"12000,\"\"Peña\"\"\";;\n",
                "\"Radio ID,Alias\"\n\"4101,Süd 1\"\n\"12000,Peña\"\n",
                "Harbor County, March\n\n4101,Süd 1\n12000,Peña\n",
                "Harbor County, March\n4101,1,Süd 1,\n12000,1,Peña,\n",
                "# ID,Name\n4101,Süd 1\n12000,Peña\n",
                // RadioReference, then trunk-recorder's three, then DVM's two.
                "DEC,HEX,Alpha Tag,Mode,Description\n4101,1005,Süd 1,D,\"Fire, North\"\n12000,2.00E+00,Peña,DE,x\n",
                "Decimal, Hex, Mode, Alpha Tag, Description, Priority\r\n4101,65,D,Süd 1,x ,2\r\n12000,65,A,Peña,y,-1\r\n",
                "4101,1005,D,Süd 1,x,Fire,Fire,2\n12000,2ee0,T,Peña,y,EMS,EMS,1\n",
                "Unit tags\n72000([0-9]{2,3}),Medic $1\n4101,Süd 1\n/^9/,Nine\n12000,Peña\n",
                "Süd 1\t4101\nPeña\t12000\n",
                "# RID,Enabled (1 = Enabled),Optional Alias,\n4101,1,Süd 1,,\n12000,0,Peña,10.0.0.1,\n",
                "groupVoice:\n- name: Süd 1\n  config: {rewrite: [{tgid: 9}]}\n  source: {tgid: 4101}\n- source:\n    tgid: 012000\n  name: Peña\n"
            })
    void everyShapeGivesTheSameEntries(String file) throws IOException {
        assertThat(dryRun(file, "").entries()).isEqualTo("4101=Süd 1|12000=Peña");
    }

    static Stream<Arguments> settledByAFlag() {
        return Stream.of(
                arguments("ID,Alias\n1005,A\n2EE0,B\n", "ambiguous", "--base hex", "4101=A|12000=B"),
                arguments("MDC ID,Alias\n2216,A\n", "ambiguous", "--base hex", "8726=A"),
                arguments("MDC ID,Alias\n8726,A\n", "ambiguous", "--base decimal", "8726=A"),
                arguments(
                        "Kennung,Rufname\n7,A\n", "column 2 'Rufname'", "--id-column kennung --alias-column 2", "7=A"),
                arguments("x,7,A\ny,8,B\n", "--id-column", "--id-column 2 --alias-column 3", "7=A|8=B"),
                arguments("Radio ID,TGID,Alias\n7,8,A\n", "could be in column 1", "--list talkgroups", "8=A"),
                arguments("TGID,Alias\n80004101,A\n", "out of range", "--offset 80000000", "4101=A"),
                arguments("TGID,Alias\n70000,A\n", "from 1 to 65534", "--kind tetra", "70000=A"),
                arguments(TWO_LISTS, "--alias-list", "--alias-list hills", "4101=Other"));
    }

    @ParameterizedTest
    @MethodSource("settledByAFlag")
    void whatTheFileLeavesOpenIsRefusedUntilAFlagSettlesIt(String file, String message, String flags, String entries)
            throws IOException {
        assertThat(dryRun(file, "").refusal()).contains(message);
        assertThat(dryRun(file, flags).entries()).isEqualTo(entries);
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments("", "the file is empty"),
                arguments(HEADER, "lists no radios"),
                arguments("PK\3\4", "save the sheet as CSV"),
                arguments(HEADER + "1.23E+06,A\n", "row 2: '1.23E+06' has been rounded"),
                arguments("Radio ID;Alias\n12.000;A\n", "'12.000' could be 12 or 12000"),
                arguments("Hex,Alias\n3.00E+08,A\n", "a spreadsheet has taken for a number"),
                arguments(HEADER + "12.5,A\n", "row 2: '12.5' is no radio's ID"),
                arguments(HEADER + "#N/A,A\n7,B\n", "row 2: '#N/A'"),
                arguments(HEADER + "7,Smith, J\n", "row 2: the row of '7' has more cells"),
                arguments(HEADER + "7,A\n8,\"Open\n9,C\n", "row 3: a quotation mark"),
                arguments(HEADER + "7,\"Open\n8,Closed\"\n", "row 2: a quotation mark"),
                arguments("Alias,Radio ID\n\"Open,7\nB,8\nClosed\",9\n", "row 2: a quotation mark"),
                arguments(HEADER + "7,#NAME?\n", "row 2: the alias of '7' is the spreadsheet error #NAME?"),
                arguments(HEADER + "7,A\n8;B\n", "row 3: '8;B'"),
                arguments(HEADER + "7,A\nO8\n", "row 3: 'O8'"),
                arguments(",Engine 1\n7,A\n8,B\n", "row 1: 'Engine 1' has no ID"),
                arguments("[{\"id\":7,\"alias\":\"A\"}]", "the file is JSON"),
                arguments("7,Sorted\n" + HEADER + "8,B\n", "row 1: '7' is above the header"),
                arguments("71O0012,A\n8,B\n", "row 1: '71O0012'"),
                arguments("7,1,A,\n8,1,B,\n7,0,C,\n", "row 3: '7' is a duplicate of the ID on row 1"),
                arguments("groupVoice:\n- name: A\n  source: {tgid: 65535}\n", "row 3: '65535' is out of range"),
                arguments(PLAYLIST.substring(0, 200), "damaged or cut short"),
                arguments("<html><table/></html>", "no sdrtrunk playlist"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void whatCannotBeReadForCertainIsRefused(String file, String message) throws IOException {
        assertThat(dryRun(file, "").refusal()).contains(message);
    }

    @Test
    void everyBadRowIsReportedAtOnceWithItsValue() throws IOException {
        String file = "Title\n\n" + HEADER + "16777211,Highest\n16777217,Wraps to 1\n0,Zero\n\n0xFFFFFB,Again\n"
                + "18446744073709551617,Huge\n-5,Negative\n,Nameless\n";
        assertThat(dryRun(file, "").refusal())
                .containsSubsequence(
                        "row 5: '16777217' is out of range",
                        "row 6: '0' is out of range",
                        "row 8: '0xFFFFFB' is a duplicate of the ID on row 4",
                        "row 9: '18446744073709551617' is out of range",
                        "row 10: '-5' is out of range",
                        "row 11: 'Nameless' has no ID",
                        "6 rows are refused, so nothing is imported");
    }

    @Test
    void aHintThatContradictsTheHeaderIsRefused() throws IOException {
        assertThat(dryRun("TGID,Alias\n7,A\n", "--list radios").refusal()).contains("headed 'TGID'");
        assertThat(dryRun("Hex,Alias\n10,A\n", "--base decimal").refusal()).contains("headed 'Hex'");
    }

    @Test
    void anotherCodePageIsFoundOrAskedForButNotGuessed() throws IOException {
        byte[] dos = (HEADER + "7,Bäcker\n").getBytes("IBM850");
        assertThat(dryRun(dos, "").refusal()).contains("row 2", "--encoding");
        assertThat(dryRun(dos, "--encoding IBM850").entries()).isEqualTo("7=Bäcker");
        String name = "Пожарная часть северного района, первая машина";
        assertThat(dryRun(("ISSI;Name\n7;" + name).getBytes("windows-1251"), "").entries())
                .isEqualTo("7=" + name);
    }

    @Test
    void aPlaylistGivesTheIdsOfTheSystemsTechnologyAndNothingElse() throws IOException {
        Run p25 = dryRun(PLAYLIST, "");
        assertThat(p25.entries()).isEqualTo("4101=Fire & Rescue|4101=Engine 12|00001.0ff.7=Visitor");
        assertThat(p25.err()).contains("as a range", "another technology").doesNotContain("hunter2");
        assertThat(dryRun(PLAYLIST, "--list talkgroups").entries()).isEqualTo("4101=Fire & Rescue");
        assertThat(dryRun(PLAYLIST, "--kind analog").entries()).isEqualTo("8726=Brush 3");
    }

    @Test
    void aPlaylistCannotReadAnotherFile() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "swordfish");
        String file = "<!DOCTYPE playlist [<!ENTITY x SYSTEM '" + secret.toUri() + "'>]><playlist>&x;</playlist>";
        assertThat(dryRun(file, "").refusal()).contains("DOCTYPE").doesNotContain("swordfish");
    }

    @Test
    void withNoConfigurationItSaysWhoseRangesItChecked() throws IOException {
        assertThat(dryRun(CLEAN, "").err()).contains("ranges of p25");
        assertThat(dryRun("GSSI,Name\n8000000,A\n", "").err()).contains("ranges of tetra", "can be imported");
        assertThat(dryRun("URI,Name\n<SIP:e7@MC.example>,A\n", "").entries()).isEqualTo("sip:e7@mc.example=A");
    }

    @ParameterizedTest
    @CsvSource({
        "Harbor County (north), p25",
        "mcptt-to-p25, p25",
        "tetrault, p25",
        "metro_TETRA2, tetra",
    })
    void aDryRunTakesAnyNameAndHeedsOnlyOneThatPlainlySaysItsKind(String system, String kind) throws IOException {
        Files.writeString(folder.resolve("list"), CLEAN);

        Run run = run(system, "--dry-run --json");

        assertThat(run.entries()).isEqualTo("4101=Süd 1|12000=Peña");
        assertThat(run.err()).contains("ranges of " + kind);
    }

    @Test
    void aStoreThatIsDownFailsAnImportButNotADryRun() throws IOException {
        Path config = Files.copy(Path.of("../deploy/examples/minimal.yaml"), folder.resolve("site.yaml"));
        Files.writeString(folder.resolve("list"), CLEAN);
        assertThat(run("county", "--config " + config).status()).isZero();
        try (Stream<Path> files = Files.walk(folder.resolve("site-data"))) {
            Path database = files.filter(file -> file.toString().endsWith(".mv.db"))
                    .findFirst()
                    .orElseThrow();
            Files.writeString(database, "damaged".repeat(2_000));
        }

        assertThat(run("county", "--config " + config).status()).isEqualTo(1);
        Run dry = run("county", "--dry-run --config " + config);
        assertThat(dry.status()).isZero();
        assertThat(dry.err()).contains("not compared with the roster");
        assertThat(dry.out()).contains("2 rows of radios");
    }

    @Test
    void aLongFileShowsProgressAndOnePastALimitIsRefused() throws IOException {
        String rows =
                IntStream.rangeClosed(1, 100_000).mapToObj(id -> id + ",A\n").collect(Collectors.joining());
        Run run = dryRun(HEADER + rows, "");
        assertThat(run.out()).hasLineCount(100_000);
        assertThat(run.err()).contains("reading: 5,000 of 100,001 lines", "checking: 50,000 of 100,000 entries");

        assertThat(dryRun(HEADER + "1,A\n".repeat(250_001), "").refusal()).contains("limit of 250,000 rows");
        try (RandomAccessFile huge = new RandomAccessFile(folder.resolve("list").toFile(), "rw")) {
            huge.setLength(Limits.OF_A_FILE.octets() + 1L);
        }
        assertThat(run("county", "--dry-run").refusal()).contains("limit of 32 MiB");
    }

    @Test
    void withNoGatewayRunningItGoesStraightIntoTheStore() throws IOException {
        Path config = Files.copy(Path.of("../deploy/examples/analog.yaml"), folder.resolve("site.yaml"));
        String flags = "--config " + config + " --base decimal";
        Files.writeString(folder.resolve("list"), "8727,Brush 3\n8726,Not Engine 7\n");

        assertThat(run("firegrund", flags).refusal()).contains("did you mean 'fireground'?");
        assertThat(run("fireground", flags + " --dry-run").out()).contains("2217  Brush 3");
        assertThat(folder.resolve("site-data")).doesNotExist();
        Run run = run("fireground", flags);
        assertThat(run.out()).contains("1 added, 0 changed, 1 unchanged");
        assertThat(run.err()).contains("Left as the configuration has it: row 2.");

        Files.writeString(folder.resolve("list"), "8727,Brush 4\n");
        assertThat(run("fireground", flags + " --dry-run").out()).contains("2217  Brush 4 (was Brush 3)");
    }

    private Run dryRun(String file, String flags) throws IOException {
        return dryRun(file.getBytes(UTF_8), flags);
    }

    private Run dryRun(byte[] file, String flags) throws IOException {
        Files.write(folder.resolve("list"), file);
        return run("county", "--dry-run --json " + flags);
    }

    private Run run(String system, String flags) {
        List<String> arguments = new ArrayList<>(List.of(folder.resolve("list").toString(), "--system", system));
        arguments.addAll(List.of(flags.split(" ", 0)));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandLine(new RosterImportCommand())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments.toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }
}
