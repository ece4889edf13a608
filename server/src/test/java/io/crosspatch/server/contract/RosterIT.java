package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.control.Json;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class RosterIT extends PackagedTest {
    private static final String OCTETS = "application/octet-stream";
    private static final String IMPORTS = "/roster/imports?system=county";
    private static final String LADDER = "sip:ladder3@iwf.example";

    @Test
    void anImportedRadioIsNamedOnTheAirAndIsStillKnownAfterACrash() throws IOException {
        patch(new Way(true, Home.PEER, Home.PEER));
        startAll();
        Api api = gateway.api();

        Files.writeString(folder.resolve("radios.csv"), "Alias;Radio ID\r\nLadder 3;3003\r\n", UTF_16);
        GatewayRun.Output imported = gateway.command("", "roster", "import", "radios.csv", "--system", "county");
        assertThat(imported.text()).contains("1 added");
        assertThat(imported.status()).isZero();

        // What GET gives, PUT takes.
        JsonNode user = api.get("/roster/users?q=ladder").json().path("items").path(0);
        String linked = user.toString().replace("\"ids\":[", "\"ids\":[{'system':'broadband','id':'" + LADDER + "'},");
        api.put("/roster/users/" + user.path("id"), linked).json();
        End<String> hearer = new End<>("broadband", rig.server(), group, Codec.AMR_WB, DISPATCH, LADDER);
        End<?> ladder = new End<>("county", rig.rfss(), talkgroup, Codec.IMBE, unit(3003), DISPATCH_ON_P25);
        ladder.isHeardBy(hearer);

        // The call is still up when a DVM list disables the radio.
        api.send("POST", IMPORTS, OCTETS, "3003,0,,\n".getBytes(UTF_8)).json();
        ladder.talk(Clip.WORDS).awaitEnd();
        Waits.until(Waits.LIMIT_MS, gateway::log, () -> gateway.log().contains("lets this user listen only"));
        assertThat(group.heard()).hasSize(1);

        importsTalkgroups(api);

        rig.expectGatewayToCrashInACall();
        gateway.kill();
        gateway.start();
        assertThat(gateway.api().get("/roster/users?q=ladder3").json().findValuesAsText("alias"))
                .containsExactly("Ladder 3");
        assertThat(gateway.api().get("/roster/groups").json().findValuesAsText("group"))
                .containsExactly("4101");
    }

    private void importsTalkgroups(Api api) {
        byte[] list = "Decimal,Alpha Tag\n4101,FD DISP\n".getBytes(UTF_8);
        gateway.anonymous().send("POST", IMPORTS, OCTETS, list).problem(401);
        assertThat(api.send("POST", IMPORTS + "&dryrun=true", OCTETS, list).problem(400))
                .contains("dryRun");
        assertThat(api.send("POST", IMPORTS + "&dryRun", OCTETS, list).text()).contains("\"applied\":false");
        assertThat(api.get("/roster/groups").json().path("items")).isEmpty();

        byte[] tooLong = ("TGID,Name\n" + "7,A\n".repeat(250_001)).getBytes(UTF_8);
        assertThat(api.send("POST", IMPORTS, OCTETS, tooLong).problem(413)).contains("250,000 rows");

        Api streaming = api.with("Accept", "application/x-ndjson");
        assertThat(streaming
                        .send("POST", IMPORTS, OCTETS, "TGID,Name\n70000,Too high\n".getBytes(UTF_8))
                        .text())
                .contains("{\"problem\":", "row 2", "70000");
        List<JsonNode> lines = streaming
                .send("POST", IMPORTS, OCTETS, list)
                .text()
                .lines()
                .map(line -> Json.read(line, JsonNode.class))
                .toList();
        assertThat(lines.get(0).has("progress")).isTrue();
        assertThat(lines.get(lines.size() - 1).path("result").path("added").asInt())
                .isEqualTo(1);
    }
}
