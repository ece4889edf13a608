package io.crosspatch.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.config.Node;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTreeTest {
    private static final String CLEAN = """
            # Zoë’s crew
            roster:
              - alias: "Löschzug 7"

                ids: {county: 1007}
              - alias: O’Brien’s
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-32LE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "windows-1252, false"
    })
    void everyEncodingAndLineEndGivesTheSameValuesOnTheSameLines(Charset charset, boolean marked) throws Exception {
        for (String lineEnd : new String[] {"\n", "\r\n", "\r"}) {
            String saved = (marked ? "\uFEFF" : "") + CLEAN.replace("\n", lineEnd);
            assertThat(read(saved.getBytes(charset))).isEqualTo(read(CLEAN));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                " |\u00a0",
                " |\u202f",
                ": |:\t",
                "\n|\t\n",
                "# |\t# ",
                "- |\u2013 ",
                "ids|\u200bids",
                "roster|\uFEFFroster",
                "\"Löschzug 7\"|“Löschzug 7”",
                "\"Löschzug 7\"|„Löschzug 7“",
                "\"Löschzug 7\"|« Löschzug 7 »",
                "O’Brien’s|‘O’Brien’s’"
            })
    void whatPastingDoesToTextIsUndone(String change) throws Exception {
        String[] fromTo = change.split("\\|");
        assertThat(read(CLEAN.replace(fromTo[0], fromTo[1]))).isEqualTo(read(CLEAN));
    }

    @Test
    void curlyQuotesInsideStraightOnesAreText() throws Exception {
        assertThat(read("\"“Doc”\"")).isEqualTo(new Node.Scalar(1, "“Doc”"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            alias: “Engine #7”         | curly quote in “Engine is not closed
            ids: [“a, b”]              | straight quotes
            alias: “Fire: north”       | straight quotes
            '\talias: Engine 7'        | indent with spaces
            alias: Engine\u00077       | control character
            {alias}: Engine 7          | brackets stand where a name should
            ```                        | code fence
            alias: *other              | aliases
            """)
    void whatCannotBeUndoneIsRefusedWithItsLine(String line, String advice) {
        assertThatThrownBy(() -> read("name: a\n" + line + "\n")).hasMessageContainingAll("line 2", advice);
    }

    @Test
    void aFileInTwoEncodingsOrInNoneIsRefused() {
        byte[] mixed = (new String("a: Zoë\n".getBytes(UTF_8), ISO_8859_1) + "b: Zoë\n").getBytes(ISO_8859_1);
        assertThatThrownBy(() -> read(mixed)).hasMessageContainingAll("line 2", "save it as UTF-8");
        assertThatThrownBy(() -> read("PK\3\4word/document.xml")).hasMessageContaining("not text");
        assertThatThrownBy(() -> read("[".repeat(10_000))).hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> read("a: 1\n---\nb: 2\n")).hasMessageContainingAll("line 3", "second document");
    }

    @Test
    void aLineWithoutEndIsRefused() {
        assertThatThrownBy(() -> read("a: 1\nb: " + "x".repeat(1 << 20)))
                .hasMessageContainingAll("line 2", "more than 1048576 characters");
    }

    @Test
    void aTagBuildsNothingAndAnAliasIsNeverExpanded() throws Exception {
        assertThat(read("!!java.io.File x")).isEqualTo(new Node.Scalar(1, "x"));
        assertThatThrownBy(() -> read("a: &a [x, x]\nb: &b [*a, *a]\nc: [*b, *b]\n"))
                .hasMessageContainingAll("line 2", "aliases");
    }

    private Node read(String text) throws Exception {
        return read(text.getBytes(UTF_8));
    }

    private Node read(byte[] bytes) throws Exception {
        return YamlTree.read(Files.write(folder.resolve("crosspatch.yaml"), bytes));
    }
}
