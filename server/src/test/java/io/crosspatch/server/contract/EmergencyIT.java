package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.core.call.Location;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.simulator.mcptt.Indication;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An emergency, from the button to the all clear, through the death of the gateway. */
class EmergencyIT extends PackagedTest {
    @Test
    void anEmergencyOutlivesKillAndReloadAndTheRadiosAreStillToldOfIt() throws IOException {
        patch(new Way(true, Home.PEER, Home.PEER));
        ControlledGroup neighbours = rig.groupOnAnotherServer("city");
        startAll();
        String path;
        try (News news = new News(gateway.api())) {
            assertThat(group.alert(DISPATCH, LocationReport.text(new Location(39.7392, -104.9903)))
                            .status())
                    .isEqualTo(200);
            JsonNode raised = news.await("emergency.raised", emergency -> true);
            assertThat(raised.at("/who/alias").asText()).isEqualTo("Dispatch");
            assertThat(raised.at("/location/latitude").asDouble()).isBetween(39.739, 39.740);
            path = "/emergencies/" + raised.path("id");
            neighbours.awaitAlert(DISPATCH);
            talkgroup.awaitOver(1);
            assertThat(gateway.api()
                            .post(path + "/acknowledge", "{}")
                            .json()
                            .path("acknowledgedBy")
                            .asText())
                    .isEqualTo("command line");
            assertThat(news.all("emergency.raised")).hasSize(1);
        }

        rig.expectGatewayToCrashInACall();
        gateway.kill();
        int told = neighbours.indications().size();
        gateway.start();
        awaitLegs();

        JsonNode open = gateway.api().get("/emergencies?open=true").json().path("items");
        assertThat(open).hasSize(1);
        assertThat("/emergencies/" + open.at("/0/id")).isEqualTo(path);
        assertThat(open.at("/0/ended").isNull()).isTrue();
        assertThat(open.at("/0/acknowledgedBy").asText()).isEqualTo("command line");
        gateway.api()
                .await("/patches/fire", patch -> patch.path("urgency").asText().equals("emergency"));
        assertThat(talkgroup.awaitInvitation(2).priority().emergency()).isTrue();
        awaitToldAfresh(neighbours, told);

        told = neighbours.indications().size();
        int toldOrigin = group.indications().size();
        rig.rules("talk-limit: 45s");
        gateway.write(rig.configuration());
        gateway.api().post("/configuration/reload", "{}").json();
        assertThat(talkgroup.awaitInvitation(3).priority().emergency())
                .as("after its patch was opened afresh")
                .isTrue();
        awaitLegs();
        awaitToldAfresh(neighbours, told);
        Waits.until(
                "the emergency to be raised where it began",
                () -> group.indications().stream()
                        .skip(toldOrigin)
                        .anyMatch(said -> said.info().isEmergency()));

        assertThat(gateway.api()
                        .post(path + "/cancel", "{}")
                        .json()
                        .path("ending")
                        .asText())
                .isEqualTo("cancelled by command line");
        neighbours.awaitNoAlert(DISPATCH);
        neighbours.awaitNoEmergency();
        group.awaitNoAlert(DISPATCH);
        group.awaitNoEmergency();
        assertThat(gateway.api().get("/emergencies?open=true").json().path("items"))
                .isEmpty();
        assertThat(gateway.api().get("/emergencies").json().path("items")).hasSize(1);
    }

    private static void awaitToldAfresh(ControlledGroup group, int earlier) {
        Waits.until("the alert and the emergency to be raised again", () -> {
            List<McpttInfo> news = group.indications().stream()
                    .skip(earlier)
                    .map(Indication::info)
                    .toList();
            return news.stream().anyMatch(McpttInfo::isAlert) && news.stream().anyMatch(McpttInfo::isEmergency);
        });
    }
}
