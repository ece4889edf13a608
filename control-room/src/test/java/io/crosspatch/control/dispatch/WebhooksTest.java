package io.crosspatch.control.dispatch;

import static com.github.tomakehurst.wiremock.client.WireMock.containing;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.crosspatch.control.Json;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Owners;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WebhooksTest extends DispatchRig {
    @Test
    void anEmergencyGoesOutSignedWhileTheStoreIsAway() throws Exception {
        answer("cad", 204);
        start();
        configure(webhook("cad", "emergency.*"));

        publish(Topic.EMERGENCY_RAISED, "fireground");

        eventually(() -> assertThat(dispatch.webhooks().get(0).delivered()).isOne());
        LoggedRequest request = requests("cad").get(0);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("0123456789abcdef".repeat(2).getBytes(UTF_8), "HmacSHA256"));
        mac.update(
                (request.getHeader("webhook-id") + "." + request.getHeader("webhook-timestamp") + ".").getBytes(UTF_8));
        assertThat(request.getHeader("webhook-signature"))
                .isEqualTo("v1," + Base64.getEncoder().encodeToString(mac.doFinal(request.getBody())));
        JsonNode body = Json.read(request.getBodyAsString(), JsonNode.class);
        assertThat(body.path("id").asText()).isEqualTo(request.getHeader("webhook-id"));
        assertThat(body.path("type").asText()).isEqualTo("emergency.raised");
        assertThat(Instant.parse(body.path("timestamp").asText())).isBefore(Instant.now());
        assertThat(body.at("/data/who/alias").asText()).isEqualTo("Löschzug 7");
    }

    @Test
    void eachGetsOnlyItsEventsAndWhatItsAgencyMaySee() {
        List.of("fire", "police", "calls").forEach(name -> answer(name, 200));
        start();
        configure(
                webhook("fire", "emergency", "fire"),
                webhook("police", "emergency", "police"),
                webhook("calls", "call.ended"));

        publish(Topic.EMERGENCY_RAISED, "of fire", "fire");
        publish(Topic.EMERGENCY_RAISED, "of police", "police");
        publish(Topic.EMERGENCY_ENDED, "common");
        publish(Topic.PATCH_CHANGED, "changed");
        publish(Topic.CALL_BEGAN, "began");
        publish(Topic.CALL_ENDED, "ended", "fire");

        eventually(() -> assertThat(dispatch.webhooks()).allMatch(webhook -> webhook.waiting() == 0));
        assertThat(taken("fire")).containsExactly("of fire", "of police", "common");
        assertThat(taken("police")).containsExactly("of police", "common");
        assertThat(taken("calls")).containsExactly("ended");
    }

    @ParameterizedTest
    @EnumSource(Engine.class)
    void whatWasNotTakenGoesOutAfterARestartInOrderUnderTheSameId(Engine engine) {
        answer("cad", 503);
        start(engine.open(folder));
        configure(webhook("cad", "emergency"), webhook("retired", "emergency"));
        publish(Topic.EMERGENCY_RAISED, "first");
        publish(Topic.EMERGENCY_ENDED, "second");
        awaitAlarm("webhook/cad", "it answered 503", "Events waiting: 2");
        String id = requests("cad").get(0).getHeader("webhook-id");
        stop();

        start(engine.open(folder));
        configure(webhook("cad", "emergency"));
        dispatch.restore();
        publish(Topic.EMERGENCY_RAISED, "third");
        answer("cad", 200);

        eventually(() -> assertThat(taken("cad").stream().distinct()).containsExactly("first", "second", "third"));
        assertThat(requests("cad"))
                .filteredOn(request -> request.getBodyAsString().contains("first"))
                .allMatch(request -> request.getHeader("webhook-id").equals(id));
        eventually(() -> assertThat(new Outbox(store).read()).isEmpty());
    }

    @Test
    void neitherASlowReceiverNorABacklogOfCallsHoldsUpAnEmergency() {
        receiver.stubFor(post(path("slow")).willReturn(ok().withFixedDelay(100_000)));
        answer("cad", 200);
        receiver.stubFor(post(path("cad")).withRequestBody(containing("call.")).willReturn(status(429)));
        start();
        configure(webhook("slow", "emergency"), webhook("cad", "emergency, call"));

        IntStream.range(0, MOST_WAITING + 5).forEach(n -> publish(Topic.CALL_BEGAN, "call " + n));
        publish(Topic.EMERGENCY_RAISED, "one");
        publish(Topic.EMERGENCY_RAISED, "two");

        eventually(() -> assertThat(taken("cad")).containsExactly("one", "two"));
        assertThat(dispatch.webhook("cad").orElseThrow().dropped()).isEqualTo(5);
        assertThat(dispatch.webhook("slow").orElseThrow().waiting()).isEqualTo(2);
        awaitAlarm("webhook/slow", "is behind");
    }

    @Test
    void anEventThatIsRefusedStepsAsideAndIsTriedUntilItIsTooOld() {
        answer("cad", 200);
        receiver.stubFor(post(path("cad")).withRequestBody(containing("odd")).willReturn(status(422)));
        start();
        configure(webhook("cad", "emergency"));

        publish(Topic.EMERGENCY_RAISED, "odd");
        publish(Topic.EMERGENCY_RAISED, "plain");

        eventually(() -> assertThat(taken("cad")).containsExactly("plain"));
        awaitAlarm("webhook/cad", "it answered 422", "Events waiting: 1");
        clockAhead = Duration.ofHours(25);
        eventually(() -> assertThat(dispatch.webhooks().get(0).waiting()).isZero());
        assertThat(dispatch.webhooks().get(0).dropped()).isOne();
    }

    @Test
    void aRedirectIsNotFollowedAndAReloadSendsWhatWaitsToTheNewAddress() {
        receiver.stubFor(post(path("cad")).willReturn(status(307).withHeader("Location", url("moved"))));
        answer("moved", 200);
        start();
        configure(webhook("cad", "emergency"), webhook("gone", "emergency"));
        publish(Topic.EMERGENCY_RAISED, "of fire", "fire");
        publish(Topic.EMERGENCY_RAISED, "of police", "police");
        awaitAlarm("webhook/cad", "redirects are not followed");
        awaitAlarm("webhook/gone", "it answered 404");
        assertThat(requests("moved")).isEmpty();

        configure(at(url("moved"), webhook("cad", "emergency", "police"), Duration.ofMinutes(2)));

        eventually(() -> assertThat(taken("moved")).containsExactly("of police"));
        awaitNoAlarm();
    }

    @Test
    void aBadSecretIsAnAlarmBeforeAnyEventAndMendingItNeedsNoReload() throws IOException {
        answer("cad", 200);
        Files.writeString(folder.resolve("secret"), "hunter-two!");
        start();
        configure(webhook("cad", "emergency"));
        awaitAlarm("webhook/cad", "is not base64", "openssl rand");
        publish(Topic.EMERGENCY_RAISED, "waits");
        assertThat(dispatch.test("cad").error()).contains("is not base64").doesNotContain("hunter");

        Files.writeString(folder.resolve("secret"), SECRET.substring("whsec_".length()) + "\r\n");

        eventually(() -> assertThat(taken("cad")).containsExactly("waits"));
        assertThat(dispatch.test("cad").delivered()).isTrue();
        awaitNoAlarm();
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        receiver.stubFor(post(path("cad")).willReturn(ok("x".repeat(1_000)).withChunkedDribbleDelay(1_000, 100_000)));
        start();
        configure(at(url("cad"), webhook("cad", "emergency"), Duration.ofSeconds(1)));

        assertThat(dispatch.test("cad").error()).isEqualTo("it did not answer within 1 s");
    }

    @Test
    void aPrivateCertificateIsTrustedOnlyWhenNamed() throws Exception {
        Path keys = folder.resolve("keys.p12");
        String options =
                "-genkeypair -alias cad -keyalg EC -dname CN=cad -ext SAN=ip:127.0.0.1 -storepass password -keystore";
        List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
        command.addAll(List.of(options.split(" ")));
        command.add(keys.toString());
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        byte[] certificate = KeyStore.getInstance(keys.toFile(), "password".toCharArray())
                .getCertificate("cad")
                .getEncoded();
        Path ca = Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(certificate)
                        + "\n-----END CERTIFICATE-----\n");
        WireMockServer secure = new WireMockServer(options()
                .bindAddress("127.0.0.1")
                .httpDisabled(true)
                .dynamicHttpsPort()
                .keystorePath(keys.toString())
                .keystoreType("PKCS12"));
        secure.start();
        try {
            secure.stubFor(post("/cad").willReturn(ok()));
            WebhookSettings wary = at(
                    "https://127.0.0.1:" + secure.httpsPort() + "/cad", webhook("wary", "call"), Duration.ofMinutes(2));
            start();
            configure(
                    wary,
                    new WebhookSettings(
                            "told",
                            wary.url(),
                            wary.secretFile(),
                            ca,
                            wary.events(),
                            wary.owners(),
                            wary.timeout(),
                            wary.keepFor()));

            assertThat(dispatch.test("wary").error()).contains("'ca-file' must name");
            assertThat(dispatch.test("told").error()).isNull();
        } finally {
            secure.stop();
        }
    }

    @Test
    void anAlarmFromBeforeTheStartGoesOutToo() {
        answer("cad", 200);
        alarms.raise("store", "The store cannot be used", Owners.EVERYONE);
        start();

        configure(webhook("cad", "alarm.raised"));

        eventually(() -> assertThat(requests("cad"))
                .anyMatch(request -> request.getBodyAsString().contains("cannot be used")));
    }

    private void configure(WebhookSettings... webhooks) {
        dispatch.configure(new DispatchSettings(List.of(webhooks), List.of()), AGENCIES);
    }

    private static WebhookSettings at(String url, WebhookSettings as, Duration timeout) {
        return new WebhookSettings(
                as.name(), URI.create(url), as.secretFile(), null, as.events(), as.owners(), timeout, as.keepFor());
    }
}
