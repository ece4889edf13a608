package io.crosspatch.server.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.crosspatch.server.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the benchmark as a user does. Its figures rest on the machine's speed, so only their presence is checked. */
@Timeout(300)
class BenchIT {
    @TempDir
    Path folder;

    @Test
    void aSmallRunIsHeardBitForBitAndReportedAsJson() throws Exception {
        Path json = folder.resolve("report.json");
        Process bench = new ProcessBuilder(
                        System.getProperty("crosspatch.command"),
                        "bench",
                        "--overs",
                        "3",
                        "--seconds",
                        "4",
                        "--warm-up",
                        "0",
                        "--json",
                        "--out",
                        folder.toString())
                .redirectOutput(json.toFile())
                .redirectError(folder.resolve("progress").toFile())
                .start();
        try {
            assertThat(bench.waitFor()).as(() -> contents("progress")).isZero();
        } finally {
            bench.destroy();
        }

        JsonNode report = new ObjectMapper().readTree(json.toFile());
        assertThat(report.get("overs").asInt()).isEqualTo(3);
        assertThat(report.get("overs_whole").asInt()).as(report::toString).isPositive();
        assertThat(report.get("frames_lost").asLong())
                .isLessThan(report.get("frames_expected").asLong());
        assertThat(List.of("added_delay_ms_p99", "call_setup_ms_p99", "cpu_percent", "codec_cpu_percent", "rss_mb"))
                .allSatisfy(figure ->
                        assertThat(report.get(figure).asDouble()).as(figure).isPositive());
        assertThat(report.has("floor_ms_p99")).isTrue();
        assertThat(report.get("directions")).hasSize(6);
        assertThat(folder.resolve("usage.csv")).content().hasLineCount(5);
        assertThat(folder.resolve("bench-data")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--overs 0                           | --overs must be from 1 to 1000, not 0",
                "--seconds -5                        | --seconds must be from 1",
                "--paths mcptt-dmr                   | there is no path 'mcptt-dmr'",
                "--scorer /no/such/scorer            | /no/such/scorer cannot be run",
                "--speech /no/such.wav               | there is no such file",
                "--rtpengine /bin/sh --paths p25-p25 | compares only mcptt-analog"
            })
    void badUsageStartsNothing(String options, String cause) {
        StringWriter errors = new StringWriter();

        int status = Main.commandLine().setErr(new PrintWriter(errors)).execute(("bench " + options).split(" "));

        assertThat(status).isEqualTo(2);
        assertThat(errors.toString()).contains(cause);
    }

    private String contents(String name) {
        try {
            return Files.readString(folder.resolve(name));
        } catch (IOException e) {
            return e.toString();
        }
    }
}
