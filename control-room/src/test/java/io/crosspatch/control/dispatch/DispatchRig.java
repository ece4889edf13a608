package io.crosspatch.control.dispatch;

import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.crosspatch.control.Json;
import io.crosspatch.control.Who;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.store.StoreSettings;
import io.crosspatch.core.identity.Owners;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Dispatch with WireMock for its receivers, a hundred times as fast as in service. */
abstract class DispatchRig {
    /** The secret of the Standard Webhooks form whose octets are "0123456789abcdef" twice. */
    static final String SECRET = "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=";

    /** The police let the fire brigade see what is theirs, but not the other way round. */
    static final Agencies AGENCIES = new Agencies(Map.of("fire", Map.of(), "police", Map.of("fire", Role.VIEWER)));

    static final int MOST_WAITING = 20;

    /** In each path, since a retry of one test may arrive during the next. */
    private static final AtomicInteger TEST_NUMBER = new AtomicInteger();

    static WireMockServer receiver;

    record Subject(String patch, Who who) implements Bulletin.Subject {}

    final Bulletins bulletins = new Bulletins();
    final Alarms alarms = new Alarms(bulletins, InstantSource.system());

    @TempDir
    Path folder;

    volatile Duration clockAhead = Duration.ZERO;
    Dispatch dispatch;
    Store store;
    private CamelContext camel;

    @BeforeAll
    static void startReceiver() {
        receiver = new WireMockServer(
                options().bindAddress("127.0.0.1").dynamicPort().asynchronousResponseEnabled(true));
        receiver.start();
    }

    @AfterAll
    static void stopReceiver() {
        receiver.stop();
    }

    @BeforeEach
    void prepare() throws IOException {
        receiver.resetAll();
        TEST_NUMBER.incrementAndGet();
        Files.writeString(folder.resolve("secret"), SECRET + "\n");
    }

    @AfterEach
    void stop() {
        if (dispatch != null) {
            dispatch.close();
            camel.stop();
            store.close();
        }
    }

    /** With a store that never opens, since nothing may depend on it. */
    void start() {
        Alarms ignored = new Alarms(new Bulletins(), InstantSource.system());
        start(Store.open(new StoreSettings.Embedded(folder.resolve("secret/data")), ignored));
    }

    void start(Store with) {
        store = with;
        camel = new DefaultCamelContext();
        camel.start();
        InstantSource clock = () -> Instant.now().plus(clockAhead);
        dispatch = new Dispatch(camel, store, alarms, clock, new Pace(Duration.ofMillis(10), MOST_WAITING));
    }

    WebhookSettings webhook(String name, String events, String... agencies) {
        return new WebhookSettings(
                name,
                URI.create(url(name)),
                folder.resolve("secret"),
                null,
                Topics.parse(events),
                Owners.of(agencies),
                Duration.ofMinutes(2),
                Duration.ofHours(24));
    }

    void publish(Topic topic, String patch, String... agencies) {
        Subject subject = new Subject(patch, new Who("7001", "p25", "Löschzug 7"));
        bulletins.publish(new Bulletin(topic, Instant.now(), Owners.of(agencies), subject));
    }

    static String url(String name) {
        return "http://127.0.0.1:" + receiver.port() + path(name);
    }

    static String path(String name) {
        return "/" + TEST_NUMBER.get() + "/" + name;
    }

    static void answer(String name, int status) {
        receiver.stubFor(post(urlPathEqualTo(path(name))).willReturn(status(status)));
    }

    static List<LoggedRequest> requests(String name) {
        return receiver.findAll(postRequestedFor(urlPathEqualTo(path(name))));
    }

    /** The patch of each event that the receiver has taken, in order. */
    static List<String> taken(String name) {
        List<String> patches = new ArrayList<>(receiver.getAllServeEvents().stream()
                .filter(served -> served.getRequest().getUrl().equals(path(name)))
                .filter(served -> served.getResponseDefinition().getStatus() / 100 == 2)
                .map(served -> Json.read(served.getRequest().getBodyAsString(), JsonNode.class)
                        .at("/data/patch")
                        .asText())
                .toList());
        Collections.reverse(patches);
        return patches;
    }

    void awaitAlarm(String key, String... words) {
        eventually(() -> assertThat(alarms.standing())
                .filteredOn(alarm -> alarm.key().equals(key))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.text()).contains(words)));
    }

    void awaitNoAlarm() {
        eventually(() -> assertThat(alarms.standing()).isEmpty());
    }

    static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(assertion);
    }
}
