package io.crosspatch.control.access;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.jsonResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.serviceUnavailable;
import static io.crosspatch.control.Refusal.Kind.FORBIDDEN;
import static io.crosspatch.control.Refusal.Kind.NOT_LOGGED_IN;
import static io.crosspatch.control.Refusal.Kind.UNAVAILABLE;
import static io.crosspatch.control.access.AccessRig.CONSOLE;
import static io.crosspatch.control.access.AccessRig.refusal;
import static io.crosspatch.control.testing.MockProvider.parameter;
import static io.crosspatch.control.testing.MockProvider.sign;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.testing.MockProvider;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OidcTest extends OnOneStore {
    private static final URI CALLBACK = URI.create("https://crosspatch.example/api/v1/oidc/callback");
    private static final String GRANTS = "grants: [{group: chiefs, role: administrator},"
            + " {group: fire-watch, role: dispatcher, agency: fire, hears-losing-audio: true}]";

    private final MockProvider provider = new MockProvider();
    private final String secret = Secrets.fresh();

    @BeforeEach
    void configureProvider() {
        provider.restore();
        configure("audience: crosspatch-api, " + GRANTS);
    }

    @AfterAll
    void stopProvider() {
        provider.close();
    }

    @Test
    void aLoginProvesItsVerifierAndTheClientsSecret(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("secret"), "shared-with-the-provider\n");
        configure("password-file: '" + file + "', scopes: [profile, groups], " + GRANTS);
        URI login = begin();

        Sessions.Opened opened = logIn(sign(provider.claims(login, "watch", "staff", "fire-watch")));

        assertThat(rig.caller(opened)).contains(rig.agencies.caller("watch (OIDC)", Role.DISPATCHER, "fire", true));
        assertThat(login.toString())
                .startsWith(provider.issuer() + "/authorize?")
                .doesNotContain(secret);
        assertThat(parameter(login, "scope")).isEqualTo("openid profile groups");
        assertThat(parameter(login, "code_challenge_method")).isEqualTo("S256");
        LoggedRequest redemption = provider.onlyRedemption();
        String verifier = URLUtils.parseParameters(redemption.getBodyAsString())
                .get("code_verifier")
                .get(0);
        assertThat(Base64.getUrlDecoder().decode(parameter(login, "code_challenge")))
                .isEqualTo(MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(StandardCharsets.US_ASCII)));
        assertThat(login.toString()).doesNotContain(verifier);
        assertThat(Base64.getDecoder()
                        .decode(redemption.getHeader("Authorization").substring("Basic ".length())))
                .asString()
                .isEqualTo("crosspatch:shared-with-the-provider");
    }

    @Test
    void aLoginThatAnotherBrowserBeganIsRefused() {
        String state = parameter(begin(), "state");

        refusal(NOT_LOGGED_IN, () -> rig.access.oidc().finish(null, CALLBACK, state, "code", null));
        refusal(NOT_LOGGED_IN, () -> rig.access.oidc().finish(Secrets.fresh(), CALLBACK, state, "code", null));
        refusal(NOT_LOGGED_IN, () -> rig.access.oidc().finish(secret, CALLBACK, null, "code", null));
    }

    @Test
    void aTokenThatIsNotForThisGatewayNowIsRefused() {
        URI login = begin();
        Supplier<JWTClaimsSet.Builder> good = () -> provider.claims(login, "watch", "chiefs")
                .audience(List.of("crosspatch", "crosspatch-api"))
                .claim("azp", "crosspatch");
        assertThat(logIn(sign(good.get()))).isNotNull();
        assertThat(rig.access.oidc().holderOf(sign(good.get())).get()).isPresent();

        for (String bad : List.of(
                sign(good.get().audience("another")),
                sign(good.get().issuer("https://another.example")),
                sign(good.get().expirationTime(Date.from(Instant.now().minusSeconds(600)))),
                sign(good.get().expirationTime(null)),
                sign(good.get(), MockProvider.newKey()),
                new PlainJWT(good.get().build()).serialize())) {
            refusal(NOT_LOGGED_IN, () -> logIn(bad));
            refusal(NOT_LOGGED_IN, () -> rig.access.oidc().holderOf(bad));
        }
        refusal(NOT_LOGGED_IN, () -> logIn(sign(good.get().claim("nonce", "of another login"))));
    }

    @Test
    void someoneWithNoGrantIsRefusedAndAudited() {
        assertThat(refusal(FORBIDDEN, () -> logIn(sign(provider.claims(begin(), "visitor\nforged", "staff")))))
                .contains("visitor?forged (OIDC) has no role here", "'groups'");
        assertThat(rig.audit(Caller.LOCAL, "session.refuse visitor")).hasSize(1);
    }

    @Test
    void aSessionFollowsTheGrantsAcrossARestartUntilItsLimit() {
        Sessions.Opened opened = logIn(sign(provider.claims(begin(), "watch", "fire-watch", "chiefs")));
        assertThat(opened.caller().role()).isEqualTo(Role.ADMINISTRATOR);

        configure("session-limit: 2h, grants: [{group: fire-watch, role: viewer}]");
        rig.restart();
        assertThat(rig.caller(opened).orElseThrow().role()).isEqualTo(Role.VIEWER);

        rig.pass(Duration.ofHours(2));
        assertThat(rig.caller(opened)).isEmpty();
    }

    @Test
    void aProgramsTokenMayNestItsGroupsAndEndsWhenItExpires() {
        configure("audience: crosspatch-api, groups-claim: realm_access.roles, " + GRANTS);
        Supplier<Optional<Caller>> holder = rig.access
                .oidc()
                .holderOf(sign(provider.claims("crosspatch-api", "cad", "chiefs")
                        .claim("realm_access", Map.of("roles", List.of("fire-watch")))));
        assertThat(holder.get().orElseThrow().role()).isEqualTo(Role.DISPATCHER);

        rig.pass(Duration.ofHours(2));

        assertThat(holder.get()).isEmpty();
    }

    @Test
    void theProvidersOwnRefusalIsPassedOn() {
        String state = parameter(begin(), "state");
        provider.server.stubFor(post("/token").willReturn(jsonResponse("{\"error\": \"invalid_client\"}", 401)));

        assertThat(refusal(
                        NOT_LOGGED_IN, () -> rig.access.oidc().finish(secret, CALLBACK, state, null, "access_denied")))
                .endsWith("access_denied");
        assertThat(refusal(NOT_LOGGED_IN, () -> rig.access.oidc().finish(secret, CALLBACK, state, "code", null)))
                .endsWith("invalid_client");
    }

    @Test
    void aProviderThatIsAwayStopsOnlyNewLoginsThroughIt() {
        rig.add("local", Role.DISPATCHER, null);
        Sessions.Opened earlier = logIn(sign(provider.claims(begin(), "watch", "chiefs")));
        provider.server.stubFor(any(anyUrl()).willReturn(serviceUnavailable()));
        rig.restart();

        assertThat(refusal(UNAVAILABLE, this::begin)).contains("local accounts still work");
        assertThat(rig.caller(earlier)).isPresent();
        assertThat(rig.logIn("local")).isNotNull();

        provider.restore();
        rig.pass(Duration.ofSeconds(5));
        assertThat(begin()).isNotNull();
    }

    private void configure(String settings) {
        rig.configure(AccessRig.AGENCIES + "access: {oidc: {issuer: '" + provider.issuer()
                + "', client-id: crosspatch, " + settings + "}}");
    }

    private URI begin() {
        return rig.access.oidc().begin(secret, CALLBACK);
    }

    private Sessions.Opened logIn(String idToken) {
        provider.redeemsCodeFor(idToken);
        Oidc oidc = rig.access.oidc();
        Oidc.Person person = oidc.finish(secret, CALLBACK, parameter(begin(), "state"), "code", null);
        return rig.access.logins().withProvider(oidc.settings(), person, CONSOLE);
    }
}
