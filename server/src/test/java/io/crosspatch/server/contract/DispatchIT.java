package io.crosspatch.server.contract;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.serviceUnavailable;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.crosspatch.control.store.StoreSettings;
import io.crosspatch.control.testing.Postgres;
import io.crosspatch.core.call.Location;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.simulator.Waits;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The packaged gateway on PostgreSQL, with webhooks and agencies' routes, through a stall, an outage and a crash. */
@Execution(ExecutionMode.CONCURRENT) // It mostly waits for alarms and retries.
class DispatchIT extends PackagedTest {
    private static final String PAGER = "https://pager.example.org/send";
    private static final String STORE_ALARM = "\"key\":\"store\"";

    private final WireMockServer cad =
            new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
    private Api api;

    @AfterEach
    void stopReceiver() {
        cad.stop();
    }

    @Test
    void voiceGoesThroughWhileTheDatabaseStallsAndStopsAndWhatWaitsOutlivesKillNine() throws IOException, SQLException {
        cad.start();
        Stream.of("/cad", "/route", "/pager")
                .forEach(path -> cad.stubFor(post(path).willReturn(ok())));
        cad.stubFor(post("/away").willReturn(serviceUnavailable()));
        try (Postgres database = new Postgres()) {
            StoreSettings.Postgresql store = database.database("gateway");
            start(store);
            api.await("/alarms", alarms -> alarms.path("items").isEmpty());
            gateway.anonymous().get("/alarms").problem(401);
            assertASecondGatewayOnTheFolderIsRefused();

            try (Connection hog = DriverManager.getConnection(store.url(), store.username(), "")) {
                stallEveryWrite(hog);
                phone.isHeardBy(radio);
                api.await("/alarms", alarms -> alarms.findValuesAsText("key").contains("store"));
                database.stop();
            }
            radio.isHeardBy(phone);
            String id = awaitRequest("/cad", STORE_ALARM).getHeader("webhook-id");
            awaitRequest("/route", id);
            assertThat(api.post("/webhooks/cad/test", "{}")
                            .json()
                            .path("delivered")
                            .asBoolean())
                    .isTrue();
            api.get("/audit").problem(503);
            assertThat(metrics()).contains("crosspatch_store_up 0.0").doesNotContain("crosspatch_store_waiting 0.0");
            assertTheExamplePagesForAnEmergency();
            String emergency =
                    "/emergencies/" + api.get("/emergencies?open=true").json().at("/items/0/id");
            api.post(emergency + "/acknowledge", "{}").json();

            database.start();
            api.await("/audit", audit -> audit.findValuesAsText("action").contains("webhook.test"));
            api.await("/records/overs", overs -> overs.path("items").size() == 2);
            api.await("/alarms", alarms -> !alarms.findValuesAsText("key").contains("store"));
            JsonNode away = api.get("/webhooks").json().path("items").get(0);
            assertThat(away.path("lastError").asText()).isEqualTo("it answered 503");
            assertThat(metrics()).contains("crosspatch_webhook_failures_total{webhook=\"away\"");
            rig.stranger().send("OPTIONS");
            api.await("/faults", faults -> faults.findValuesAsText("kind").contains("unknown-peer"));

            rig.expectGatewayToCrashInACall();
            gateway.kill();
            cad.resetRequests();
            cad.stubFor(post("/away").willReturn(ok()));
            gateway.start();
            assertThat(awaitRequest("/away", STORE_ALARM).getHeader("webhook-id"))
                    .isEqualTo(id);
            api = gateway.api();
            api.await(
                    "/emergencies?open=true",
                    open -> open.findValuesAsText("acknowledgedBy").equals(List.of("command line")));
            assertThat(api.get("/records/overs").json().path("items")).hasSize(2);
        }
    }

    private void assertASecondGatewayOnTheFolderIsRefused() throws IOException {
        try (GatewayRun second = new GatewayRun(Files.createDirectory(folder.resolve("second")), rig.newAddress())) {
            second.write("data: ../crosspatch-data\n" + rig.configuration());
            second.launch();
            assertThat(second.exitStatus()).isOne();
            assertThat(second.log()).contains("the gateway at " + gateway.url(), "its own 'data' folder");
        }
    }

    /** Each of the writer's transactions begins with this table. */
    private static void stallEveryWrite(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute("LOCK TABLE last_batch IN EXCLUSIVE MODE");
        }
    }

    private void assertTheExamplePagesForAnEmergency() {
        group.alert(DISPATCH, LocationReport.text(new Location(39.7392, -104.9903)));
        String page = "EMERGENCY from Dispatch on fire";
        assertThat(awaitRequest("/pager", "EMERGENCY").getBodyAsString()).isEqualTo(page);
        Waits.until("the page to be filed", () -> {
            File[] days = folder.resolve("pages").toFile().listFiles();
            return days != null
                    && Stream.of(days).anyMatch(day -> contentOf(day).endsWith(page + "\n"));
        });
    }

    private void start(StoreSettings.Postgresql store) throws IOException {
        String url = "http://127.0.0.1:" + cad.port();
        Files.writeString(folder.resolve("secret"), "whsec_" + "abcd".repeat(8));
        String example = Files.readString(Path.of("../deploy/examples/routes/pager.yaml"));
        assertThat(example).containsOnlyOnce(PAGER);
        Files.writeString(folder.resolve("pager.yaml"), example.replace(PAGER, url + "/pager"));
        Files.writeString(folder.resolve("route.yaml"), """
                - from:
                    uri: crosspatch:alarm.raised
                    steps:
                      - filter:
                          jsonpath: $.data[?(@.key == 'store')]
                          steps:
                            - to: %s/route
                """.formatted(url));
        patch(new Way(true, Home.PEER, Home.PEER));
        gateway.write("""
                store: {url: '%s'}
                webhooks:
                  cad: {url: '%s/cad', secret-file: secret}
                  away: {url: '%s/away', secret-file: secret, events: [alarm.*]}
                routes:
                  ours: {file: route.yaml}
                  pager: {file: pager.yaml}
                """.formatted(store.url(), url, url) + rig.configuration());
        rig.startSimulators();
        gateway.start();
        awaitLegs();
        api = gateway.api();
    }

    private LoggedRequest awaitRequest(String path, String words) {
        Supplier<Optional<LoggedRequest>> found = () -> cad.findAll(postRequestedFor(urlEqualTo(path))).stream()
                .filter(request -> request.getBodyAsString().contains(words))
                .findFirst();
        Waits.until(
                GatewayRun.START_LIMIT_MS,
                () -> words + " at " + path + "\n" + gateway.log(),
                () -> found.get().isPresent());
        return found.get().orElseThrow();
    }

    private String metrics() {
        return gateway.anonymous().get("/../../q/metrics").text();
    }
}
