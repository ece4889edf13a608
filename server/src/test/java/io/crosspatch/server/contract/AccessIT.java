package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.control.testing.MockProvider;
import io.crosspatch.control.testing.SelfSigned;
import io.crosspatch.server.cli.LocalApi;
import io.crosspatch.simulator.analog.SimulatedStation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.WebSocketHandshakeException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Who gets into the packaged gateway, over TLS, and what they may do there. The steps share one gateway, in order. */
@Execution(ExecutionMode.CONCURRENT)
class AccessIT extends PackagedTest {
    static final String PASSWORD = "velvet otter lantern";
    private static final String ELSEWHERE = "https://elsewhere.example";

    private final MockProvider provider = new MockProvider();
    private Api anonymous;

    @AfterEach
    void stopProvider() {
        provider.close();
    }

    @TestFactory
    @Execution(ExecutionMode.SAME_THREAD)
    Stream<DynamicTest> access() throws IOException, GeneralSecurityException {
        start();
        TwoAgencies agencies = new TwoAgencies(this);
        return Stream.of(
                dynamicTest("first account", this::nobodyLogsInUntilTheCommandLineMakesAnAccount),
                dynamicTest("anonymous", this::everyOperationButTheWaysInRefusesAStranger),
                dynamicTest("monitoring", this::metricsLeaveThisHostOnlyForATokenOfTheWholeGateway),
                dynamicTest("OpenAPI", this::theDocumentDescribesTheApiAndNotItsFramework),
                dynamicTest("TLS and headers", this::onlyTlsIsServedAndNoOtherSiteMayFrameOrScriptIt),
                dynamicTest("session", this::aSessionChangesItsPasswordAndEndsWithItsStream),
                dynamicTest("cross-site", this::anotherSitesPageCanDoNothingWithASession),
                dynamicTest("throttle", this::wrongPasswordsAreThrottled),
                dynamicTest("OIDC", this::theProvidersPeopleAndProgramsGetTheirGrants),
                dynamicTest("problems", this::eachMistakeIsAProblemThatNamesIt),
                dynamicTest("body limits", this::aLargeBodyIsRefusedWhetherOrNotItSaysSo),
                dynamicTest("paging", this::pagesAddUpToTheList),
                dynamicTest("agencies: events", agencies::newsOfFiresDayReachesOnlyThoseWhoSeeFire),
                dynamicTest("agencies: lists", agencies::noListShowsPoliceAnythingOfFires),
                dynamicTest("agencies: things", agencies::nothingOfFiresExistsForPolice),
                dynamicTest("agencies: sharing", agencies::sharingShowsThingsButNotPeople),
                dynamicTest("changes", agencies::eachChangeIsRefusedToAViewerAndToOtherAgenciesAndIsAuditedWhenMade),
                dynamicTest("reload", this::aReloadTakesBackWhatWasShared),
                dynamicTest("log", this::theLogHasNoSecretAndNoFailure));
    }

    private void start() throws IOException, GeneralSecurityException {
        SelfSigned certificate =
                SelfSigned.of(URI.create(gateway.url()).getHost(), Instant.now().plus(Duration.ofDays(90)));
        certificate.writeTo(folder);
        gateway.reachOverTls(certificate.trust());
        Files.writeString(folder.resolve("secret"), "whsec_" + "abcd".repeat(8));

        patch(new Way(true, Home.PEER, Home.PEER));
        rig.system("broadband", "agency: fire");
        rig.system("county", "agency: fire");
        rig.nextPatch("police");
        rig.groupOnAnotherServer("city");
        rig.system("city", "agency: police");
        rig.station("valley", SimulatedStation.Kind.USRP, "agency: police");
        // The route's file is missing, so that fire has an alarm.
        rig.setting("""
                agencies:
                  fire: {shares: {ems: viewer}}
                  police: {}
                  ems: {}
                records: {audio: true}
                webhooks:
                  cad: {url: 'PROVIDER/cad', secret-file: secret, events: [alarm.cleared], agency: fire}
                routes:
                  pager: {file: pager.yaml, agency: fire}
                access:
                  tls: {certificate: console.pem, key: console.key}
                  oidc:
                    issuer: PROVIDER
                    client-id: console
                    audience: crosspatch-api
                    grants: [{group: medics, role: dispatcher, agency: ems}]
                """.replace("PROVIDER", provider.issuer()));
        startAll();
        anonymous = gateway.anonymous();
    }

    private void nobodyLogsInUntilTheCommandLineMakesAnAccount() {
        assertThat(gateway.log()).contains("There is no account yet");
        assertThat(anonymous.get("/login").text()).isEqualTo("{\"accounts\":false,\"oidc\":true}");

        GatewayRun.Output added = gateway.command(
                PASSWORD + "\n", "account", "add", "chief", "--role", "administrator", "--password-stdin");
        assertThat(added).isEqualTo(new GatewayRun.Output(0, "Added chief: administrator of the whole gateway\n"));
        Api.Reply login = logIn("Chief", PASSWORD);
        assertThat(login.json().path("role").asText()).isEqualTo("administrator");
        assertThat(login.cookie("crosspatch-session"))
                .startsWith("__Host-")
                .containsIgnoringCase("HttpOnly")
                .contains("Secure", "SameSite=Strict");
    }

    private void everyOperationButTheWaysInRefusesAStranger() {
        List<ApiOperation> operations = ApiOperation.allOf(anonymous);
        assertThat(operations.stream().filter(ApiOperation::isOpen).map(ApiOperation::toString))
                .containsExactlyInAnyOrder("GET /login", "POST /session", "GET /oidc/login", "GET /oidc/callback");
        List<Api> strangers = List.of(anonymous, anonymous.withToken("xpt_unknown"));
        operations.stream().filter(operation -> !operation.isOpen()).forEach(operation -> {
            for (Api stranger : strangers) {
                Api.Reply reply =
                        stranger.send(operation.method(), operation.template().replaceAll("\\{\\w+}", "1"), null, null);
                assertThat(reply.status()).as(operation.toString()).isEqualTo(401);
                assertThat(reply.problem(401)).contains("token");
                assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
            }
        });
        assertHandshakeFails(anonymous, 401);
    }

    private void metricsLeaveThisHostOnlyForATokenOfTheWholeGateway() {
        Api proxied = anonymous.with("X-Forwarded-For", "192.0.2.7");
        Api whole = proxied.withToken(newToken("{'name':'prometheus','role':'viewer'}"));
        Api police = proxied.withToken(newToken("{'name':'precinct','role':'viewer','agency':'police'}"));

        for (String path : List.of("/../../q/metrics", "/../../q/health/group/legs")) {
            proxied.get(path).problem(401);
            assertThat(police.get(path).problem(403)).contains("every agency's");
            assertThat(whole.get(path).text()).contains("county");
            assertThat(anonymous.get(path).text()).contains("county");
        }
        assertThat(proxied.get("/../../q/health/ready").status()).isEqualTo(200);
    }

    private String newToken(String order) {
        return gateway.api().post("/tokens", order).json().path("token").asText();
    }

    private void theDocumentDescribesTheApiAndNotItsFramework() {
        JsonNode document = anonymous.get("/openapi?format=json").json();
        JsonNode make = document.path("paths").path("/api/v1/tokens").path("post");
        assertThat(make.path("responses").fieldNames()).toIterable().containsExactly("201", "default");
        assertThat(make.path("tags")).map(JsonNode::asText).containsExactly("tokens");
        assertThat(document.at("/components/schemas/NewToken/required"))
                .map(JsonNode::asText)
                .containsExactly("name", "role");
        assertThat(document.toString()).doesNotContain("RoutingContext", "OutboundSseEvent", " Resource\"");
        document.findValuesAsText("$ref")
                .forEach(ref -> assertThat(document.at(ref.substring(1)).isObject())
                        .as(ref)
                        .isTrue());
    }

    private void onlyTlsIsServedAndNoOtherSiteMayFrameOrScriptIt() {
        assertThatThrownBy(() -> new Api(gateway.url().replace("https", "http"), Map.of()).get("/login"))
                .hasCauseInstanceOf(IOException.class);
        Api.Reply console = anonymous.get("/../../");
        assertThat(console.text()).contains("<html");
        assertThat(console.header("Content-Security-Policy")).contains("require-trusted-types-for");
        for (Api.Reply reply : List.of(console, anonymous.get("/login"), anonymous.get("/patches"))) {
            assertThat(reply.header("Content-Security-Policy"))
                    .contains("default-src 'self'", "frame-ancestors 'none'");
            assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
            assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
        }
    }

    private void aSessionChangesItsPasswordAndEndsWithItsStream() {
        String next = "copper heron meadow";
        gateway.api()
                .post("/accounts", "{'name':'vic','role':'viewer','password':'" + PASSWORD + "'}")
                .json();
        Api desk = anonymous.logIn("vic", PASSWORD);
        Api other = anonymous.logIn("vic", PASSWORD);
        try (Stream<String> events = other.lines("/events")) {
            desk.put("/session/password", "{'current':'" + PASSWORD + "','password':'" + next + "'}")
                    .json();
            assertThat(other.get("/patches").problem(401)).contains("the session has ended");
            assertThat(CompletableFuture.supplyAsync(events::toList))
                    .succeedsWithin(Duration.ofMillis(GatewayRun.START_LIMIT_MS));
        }
        desk.get("/patches").json();
        desk.delete("/session").json();
        desk.get("/patches").problem(401);
        assertThat(gateway.api().get("/audit?q=vic").json().findValuesAsText("action"))
                .containsExactly("session.close", "account.password", "session.open", "session.open", "account.add");
    }

    private void anotherSitesPageCanDoNothingWithASession() {
        Api chief = anonymous.logIn("chief", PASSWORD);
        String token = "{'name':'cad','role':'viewer'}";
        assertThat(chief.with("X-CSRF-Token", "guess").post("/tokens", token).problem(403))
                .contains("X-CSRF-Token");
        for (Api foreign : List.of(chief.with("Origin", ELSEWHERE), chief.with("Sec-Fetch-Site", "cross-site"))) {
            assertThat(foreign.post("/tokens", token).problem(403)).contains("another site's page");
            assertThat(foreign.post("/session", "{}").problem(403)).contains("another site's page");
            assertThat(foreign.get("/events").problem(403)).contains("another site's page");
            assertHandshakeFails(foreign, 403);
        }
        Api own = chief.with("Origin", gateway.url());
        assertThat(own.post("/tokens", token).status()).isEqualTo(201);
        try (Headset headset = new Headset(own, "/patches/police/audio")) {
            headset.await("ready");
        }
    }

    /** One more try is allowed every 30 s, so a slow machine gets a few more than five. */
    private void wrongPasswordsAreThrottled() {
        List<Api.Reply> wrong = Stream.generate(() -> logIn("vic", "not the password"))
                .limit(20)
                .takeWhile(reply -> reply.status() != 429)
                .toList();
        assertThat(wrong)
                .hasSizeBetween(5, 19)
                .allMatch(reply -> reply.problem(401).equals("the name or the password is wrong"));
        assertThat(logIn("nobody", PASSWORD).problem(401)).isEqualTo("the name or the password is wrong");
        logIn("chief", PASSWORD).json();
    }

    private void theProvidersPeopleAndProgramsGetTheirGrants() {
        Api.Reply begun = anonymous.get("/oidc/login");
        URI login = URI.create(begun.header("Location"));
        assertThat(MockProvider.parameter(login, "redirect_uri")).isEqualTo(gateway.url() + "/api/v1/oidc/callback");
        provider.redeemsCodeFor(MockProvider.sign(provider.claims(login, "mia", "medics")));
        String callback = "/oidc/callback?code=1&state=" + MockProvider.parameter(login, "state");
        assertThat(anonymous.get(callback).problem(401)).contains("not begun in this browser");

        Api.Reply back = anonymous
                .with("Cookie", begun.cookie("crosspatch-oidc").split(";")[0])
                .with("Sec-Fetch-Site", "cross-site")
                .get(callback);
        assertThat(back.header("Location")).isEqualTo(gateway.url() + "/");
        assertThat(anonymous.withSessionOf(back).get("/session").text())
                .contains("\"mia (OIDC)\"", "\"dispatcher\"", "\"ems\"");

        Function<String, Api> program =
                audience -> anonymous.withToken(MockProvider.sign(provider.claims(audience, "cad", "medics")));
        assertThat(program.apply("crosspatch-api").get("/session").text()).contains("\"cad (OIDC)\"");
        assertThat(program.apply("payroll").get("/session").problem(401)).contains("aud");
    }

    private void eachMistakeIsAProblemThatNamesIt() {
        Api api = gateway.api();
        assertThat(api.get("/nothing").problem(404)).contains("/api/v1/nothing");
        assertThat(api.put("/tokens", "{}").problem(405)).contains("does not take PUT");
        assertThat(api.with("Accept", "image/png").get("/events").problem(406)).contains("Accept");
        assertThat(api.send("POST", "/tokens", "text/plain", new byte[1]).problem(415))
                .contains("application/json");
        assertThat(api.get("/tokens?limit=0").problem(400)).contains("'limit' cannot be '0'");
        Map.of(
                        "", "needs a JSON object",
                        "{'name':", "not valid JSON at line 1",
                        "[]", "give one JSON object",
                        "{'name':'cad'}", "'role' is missing",
                        "{'name':'cad','role':'king'}", "one of viewer, dispatcher, administrator",
                        "{'name':'cad','role':'viewer','agancy':'fire'}", "did you mean 'agency'",
                        "{'name':'cad','role':'viewer','expires':'soon'}", "a time such as")
                .forEach((body, words) ->
                        assertThat(api.post("/tokens", body).problem(400)).contains(words));
    }

    private void aLargeBodyIsRefusedWhetherOrNotItSaysSo() {
        byte[] large = ("{\"name\":\"" + "x".repeat(300_000) + "\"}").getBytes(StandardCharsets.UTF_8);
        HttpRequest.BodyPublisher inChunks =
                HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large));
        assertThat(anonymous.send("POST", "/session", "application/json", large).problem(413))
                .contains("256 KiB");
        assertThat(anonymous
                        .publish("POST", "/session", "application/json", inChunks)
                        .problem(411))
                .contains("Content-Length");
        assertThat(gateway.api()
                        .publish("POST", "/tokens", "application/json", inChunks)
                        .problem(413))
                .contains("256 KiB");
    }

    private void pagesAddUpToTheList() {
        Api api = gateway.api();
        List<String> paged = new ArrayList<>();
        JsonNode next = null;
        do {
            JsonNode page = api.get("/tokens?limit=2&after=" + (next == null ? "" : LocalApi.encode(next.asText())))
                    .json();
            assertThat(page.path("items")).hasSizeBetween(1, 2);
            paged.addAll(page.findValuesAsText("id"));
            next = page.path("next");
        } while (!next.isNull());
        assertThat(paged)
                .hasSizeGreaterThan(2)
                .isEqualTo(api.get("/tokens").json().findValuesAsText("id"));
    }

    private void aReloadTakesBackWhatWasShared() throws IOException {
        Api medic = anonymous.withToken(MockProvider.sign(provider.claims("crosspatch-api", "cad", "medics")));
        medic.get("/patches/fire").json();
        Files.writeString(
                gateway.file(),
                Files.readString(gateway.file())
                        .replace("{shares: {ems: viewer}}", "{}")
                        .replaceFirst("routes:\n.*\n", ""));
        gateway.api().post("/configuration/reload", "").json();
        medic.get("/patches/fire").problem(404);
        assertThat(gateway.api().get("/audit?q=configuration.reload").text()).contains("'agencies' has changed");
    }

    private void theLogHasNoSecretAndNoFailure() {
        assertThat(gateway.log()).contains("A login as vic failed");
        List<String> banned = List.of(PASSWORD, "not the password", "xpt_", "ERROR", "\tat ");
        assertThat(gateway.log().lines().filter(line -> banned.stream().anyMatch(line::contains)))
                .isEmpty();
    }

    private Api.Reply logIn(String name, String password) {
        return anonymous.post("/session", "{'name':'" + name + "','password':'" + password + "'}");
    }

    private static void assertHandshakeFails(Api api, int status) {
        assertThatThrownBy(() -> new Headset(api, "/patches/fire/audio"))
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        refusal ->
                                assertThat(refusal.getResponse().statusCode()).isEqualTo(status));
    }
}
