package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Waits;
import java.io.File;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** {@code crosspatch run}, as a service manager and an operator meet it. */
class RunIT extends PackagedTest {
    @Test
    void servesACallWithHealthMetricsAndLogsAndReleasesEveryLegOnSigterm() throws Exception {
        patch(new Way(true, Home.GATEWAY, Home.PEER));
        rig.system("county", "probe-interval: 1s");
        rig.system("broadband", "probe-interval: 1s");
        gateway.write(rig.configuration());
        gateway.start();
        assertThat(get("/q/health/live").status()).isEqualTo(200);
        assertThat(get("/q/health/ready").status()).isEqualTo(200);
        Api.Reply legs = get("/q/health/group/legs");
        assertThat(legs.status()).isEqualTo(503);
        assertThat(legs.text()).contains("down: no member is affiliated");

        rig.startSimulators();
        awaitLegs();
        phone.isHeardBy(radio);
        assertVoiceIsRealTimeIfItMayBe();
        rig.stranger().send("OPTIONS");

        awaitMetric("crosspatch_overs_total{outcome=\"relayed\",patch=\"fire\",system=\"broadband\"} 1.0");
        awaitMetric("crosspatch_receptions_total{heard=\"all\",patch=\"fire\",system=\"county\"} 1.0");
        awaitMetric("crosspatch_faults_total{kind=\"unknown_peer\"} 1.0");
        awaitMetric("crosspatch_faults_total{kind=\"internal\"} 0.0");
        awaitMetric("crosspatch_leg_up{group=\"bee07.ad5.819\",system=\"county\"} 1.0");
        awaitMetric("crosspatch_calls_active 1.0");

        radio.talk(Clip.ENDLESS);
        group.awaitFrames(1, 10);
        gateway.stop();

        assertThat(gateway.exitStatus()).isIn(0, 143);
        assertThat(group.awaitOver(1).ending()).isEqualTo(Ending.RELEASED);
        group.awaitCallDown();
        talkgroup.awaitCallDown();
        assertThat(talkgroup.isRegistered()).isFalse();
        assertThat(gateway.log())
                .doesNotContain("ERROR")
                .contains("no configured peer", "Crosspatch has released every leg")
                .containsSubsequence(
                        "[fire#1] call began on broadband/",
                        "[fire#1] county/bee07.ad5.819 joined (Call-ID ",
                        "[fire#1] over 1: Dispatch",
                        "county/bee07.ad5.819 heard it all",
                        "[fire#1] over 2: Engine 7",
                        "[fire#1] call ended: the gateway is stopping");
    }

    @Test
    void namesABusySipPortAndFails() throws Exception {
        patch(new Way(true, Home.PEER, Home.PEER));
        try (DatagramSocket busy = new DatagramSocket(rig.sipAddress())) {
            launch(rig.configuration());

            assertThat(gateway.exitStatus()).isEqualTo(1);
            assertThat(gateway.log())
                    .contains("cannot listen for SIP on", ":" + busy.getLocalPort())
                    .doesNotContain("\tat ");
        }
    }

    @Test
    void namesABusyHttpPortAndFails() throws Exception {
        patch(new Way(true, Home.PEER, Home.PEER));
        try (ServerSocket busy = new ServerSocket(
                gateway.address().getPort(), 1, gateway.address().getAddress())) {
            launch(rig.configuration());

            assertThat(gateway.exitStatus()).isEqualTo(1);
            assertThat(gateway.log())
                    .contains("cannot listen for HTTP on", ":" + busy.getLocalPort())
                    .doesNotContain("\tat ");
        }
    }

    @Test
    void aWrongConfigurationStopsTheStartWithLineCauseAndFix() throws Exception {
        patch(new Way(true, Home.PEER, Home.PEER));
        launch(rig.configuration().replace("peer-rfss", "peer-rfs"));
        String wrong = Files.readString(gateway.file());
        long line = wrong.substring(0, wrong.indexOf("peer-rfs")).lines().count();

        assertThat(gateway.exitStatus()).isEqualTo(2);
        assertThat(gateway.log())
                .contains(
                        "crosspatch.yaml, line " + line + ": ",
                        "no setting called 'peer-rfs'",
                        "fix: did you mean 'peer-rfss'?");
    }

    private void assertVoiceIsRealTimeIfItMayBe() throws Exception {
        if (new ProcessBuilder("chrt", "--rr", "5", "true").start().waitFor() != 0) {
            assertThat(gateway.log()).contains("Voice runs at ordinary priority");
            return;
        }
        Waits.until("voice and SIP to be raised", () -> priorityOf("patch-") == 5 && priorityOf("sip-county") == 4);
        assertThat(priorityOf("store-writer")).isZero();
    }

    /** The real-time priority of a thread with such a name: field 40 of its stat, by proc(5). */
    private int priorityOf(String name) {
        for (File thread : new File("/proc/" + gateway.pid() + "/task").listFiles()) {
            try {
                String stat = Files.readString(thread.toPath().resolve("stat"));
                if (stat.contains("(" + name)) {
                    return Integer.parseInt(
                            stat.substring(stat.lastIndexOf(") ") + 2).split(" ")[37]);
                }
            } catch (IOException ended) {
                // Those that are looked for do not end.
            }
        }
        return -1;
    }

    private void launch(String configuration) {
        gateway.write(configuration);
        gateway.launch();
    }

    private void awaitMetric(String line) {
        Waits.until(
                Waits.LIMIT_MS,
                () -> line + " in\n" + get("/q/metrics").text() + gateway.log(),
                () -> get("/q/metrics").text().replace(",}", "}").contains(line));
    }

    private Api.Reply get(String path) {
        return gateway.anonymous().get("/../.." + path);
    }
}
