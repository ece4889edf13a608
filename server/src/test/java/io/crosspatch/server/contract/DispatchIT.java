package io.crosspatch.server.contract;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.serviceUnavailable;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.crosspatch.control.testing.Postgres;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The packaged gateway on PostgreSQL, with a webhook and an agency's route, through an outage and a crash. */
class DispatchIT extends PackagedTest {
    private final WireMockServer cad =
            new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());

    @AfterEach
    void stopReceiver() {
        cad.stop();
    }

    @Test
    void aCallAndItsAlarmGoThroughWhileTheDatabaseIsStoppedAndWhatWaitsOutlivesKillNine() throws IOException {
        cad.start();
        cad.stubFor(post("/cad").willReturn(ok()));
        cad.stubFor(post("/route").willReturn(ok()));
        cad.stubFor(post("/away").willReturn(serviceUnavailable()));
        try (Postgres database = new Postgres()) {
            start(database);
            Api api = gateway.api();
            api.await("/alarms", alarms -> alarms.path("items").isEmpty());
            gateway.anonymous().get("/alarms").problem(401);

            database.stop();
            api.await("/alarms", alarms -> alarms.findValuesAsText("key").contains("store"));
            phone.isHeardBy(radio);
            radio.isHeardBy(phone);
            String id = awaitRequest("/cad", "The store cannot be used").getHeader("webhook-id");
            awaitRequest("/route", id);
            assertThat(api.post("/webhooks/cad/test", "{}")
                            .json()
                            .path("delivered")
                            .asBoolean())
                    .isTrue();
            api.get("/audit").problem(503);
            assertThat(metrics()).contains("crosspatch_store_up 0.0").doesNotContain("crosspatch_store_waiting 0.0");

            database.start();
            api.await("/audit", audit -> audit.findValuesAsText("action").contains("webhook.test"));
            api.await("/alarms", alarms -> !alarms.findValuesAsText("key").contains("store"));
            JsonNode away = api.get("/webhooks").json().path("items").get(0);
            assertThat(away.path("lastError").asText()).isEqualTo("it answered 503");
            assertThat(metrics()).contains("crosspatch_webhook_failures_total{webhook=\"away\"");
            rig.stranger().send("OPTIONS");
            api.await("/faults", faults -> faults.findValuesAsText("kind").contains("unknown-peer"));

            gateway.kill();
            cad.resetRequests();
            cad.stubFor(post("/away").willReturn(ok()));
            gateway.start();
            assertThat(awaitRequest("/away", "The store cannot be used").getHeader("webhook-id"))
                    .isEqualTo(id);
        }
    }

    private void start(Postgres database) throws IOException {
        String url = "http://127.0.0.1:" + cad.port();
        Files.writeString(folder.resolve("secret"), "whsec_" + "abcd".repeat(8));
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
                """.formatted(database.database("gateway").url(), url, url) + rig.configuration());
        rig.startSimulators();
        gateway.start();
        awaitLegs();
        Waits.until(GatewayRun.START_LIMIT_MS, gateway::log, () -> gateway.log().contains("route.yaml are running"));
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
