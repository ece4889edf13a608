package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.p25.Talkgroup;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** Patches, regroups and reloads through the API and the command line, across a crash. */
class MadeInServiceIT extends PackagedTest {
    private static final String PATCH =
            "{'name':'Mill Road','legs':[{'system':'broadband','group':'sip:mill@mc.example'},{'system':'county','group':'900'}]}";

    @Test
    void whatWasMadeIsBackAfterAKillAndWhatNoLongerFitsIsKeptUnderAnAlarm() throws IOException {
        patch(new Way(true, Home.PEER, Home.PEER));
        rig.setting("regroups: {hold: 15s}");
        rig.server().homeGroup("sip:mill@mc.example");
        rig.server().homeGroup("sip:spare@mc.example");
        rig.rfss().homeGroup(new GroupId(Rig.COUNTY.wacn(), Rig.COUNTY.system(), 901));
        Talkgroup mill = rig.rfss()
                .homeGroup(new GroupId(Rig.COUNTY.wacn(), Rig.COUNTY.system(), 900))
                .patience(Rig.PATIENCE_MS, Rig.PATIENCE_MS);
        startAll();
        Api api = gateway.api();

        assertThat(api.post("/patches", PATCH).status()).isEqualTo(201);
        api.post(
                        "/patches",
                        PATCH.replace("Mill Road", "spare")
                                .replace("mill", "spare")
                                .replace("900", "901"))
                .json();
        assertThat(api.post("/patches", PATCH.replace("Mill Road", "again")).problem(409))
                .contains("make a regroup");
        assertThat(api.post("/regroups", "{'name':'storm','patches':['fire','Mill Road']}")
                        .status())
                .isEqualTo(201);
        assertThat(api.delete("/patches/fire").problem(409)).contains("configuration file");
        mill.awaitRegistered();
        gateway.kill();

        String original = Files.readString(gateway.file());
        Files.writeString(gateway.file(), original.replace("patches:\n", """
                patches:
                  works: {legs: [{system: broadband, group: 'sip:spare@mc.example'}, {system: county, group: 901}]}
                """));
        gateway.start();
        awaitLegs();
        api = gateway.api();

        assertThat(api.get("/regroups").json().at("/items/0/patch").asText()).isEqualTo("regroup storm");
        assertThat(api.get("/stored-patches").json().findValuesAsText("inService"))
                .containsExactly("true", "false");
        assertThat(api.get("/alarms").json().findValuesAsText("key")).contains("stored-patch/spare");
        phone.isHeardBy(radio);
        assertThat(mill.awaitOver(1).talker()).isEqualTo(DISPATCH_ON_P25);

        Files.writeString(gateway.file(), original + "capacity: none\n");
        assertThat(api.post("/configuration/reload", "").problem(400)).contains("nothing has changed");
        Files.writeString(gateway.file(), original + "media-ports: 30000-30999\n");
        GatewayRun.Output reloaded = gateway.command("", "reload");
        assertThat(reloaded.text())
                .contains("patch 'works' is removed", "patch 'spare' is added", "Needs a restart:", "'media-ports'");
        assertThat(reloaded.status()).isZero();
        assertThat(api.get("/alarms").json().findValuesAsText("key")).doesNotContain("stored-patch/spare");

        assertThat(api.get("/../../q/metrics").text()).contains("crosspatch_leg_up{group=\"bee07.ad5.900\"");
        assertThat(api.delete("/patches/Mill%20Road").problem(409)).contains("regroup 'storm'");
        assertThat(api.delete("/regroups/storm").status()).isEqualTo(204);
        assertThat(api.delete("/patches/Mill%20Road").status()).isEqualTo(204);
        Waits.until("the talkgroup to be given up", () -> !mill.isRegistered());
        assertThat(api.get("/../../q/metrics").text()).doesNotContain("crosspatch_leg_up{group=\"bee07.ad5.900\"");
    }
}
