package io.crosspatch.control.testing;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;

/** An OIDC provider on loopback, played by WireMock. */
public final class MockProvider implements AutoCloseable {
    private static final RSAKey KEY = newKey();

    public final WireMockServer server = new WireMockServer(
            WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());

    public MockProvider() {
        server.start();
        restore();
    }

    public static RSAKey newKey() {
        try {
            return new RSAKeyGenerator(2048).keyID("first").generate();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }

    public static String parameter(URI uri, String name) {
        return URLUtils.parseParameters(uri.getRawQuery()).get(name).get(0);
    }

    public static String sign(JWTClaimsSet.Builder claims, RSAKey key) {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(), claims.build());
        try {
            token.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
        return token.serialize();
    }

    public static String sign(JWTClaimsSet.Builder claims) {
        return sign(claims, KEY);
    }

    public String issuer() {
        return "http://127.0.0.1:" + server.port();
    }

    /** Forgets every other answer. */
    public void restore() {
        server.resetAll();
        server.stubFor(get("/.well-known/openid-configuration").willReturn(okJson("""
                {"issuer": "HERE", "authorization_endpoint": "HERE/authorize", "token_endpoint": "HERE/token",
                 "jwks_uri": "HERE/keys", "response_types_supported": ["code"], "subject_types_supported": ["public"],
                 "id_token_signing_alg_values_supported": ["RS256"]}
                """.replace("HERE", issuer()))));
        server.stubFor(get("/keys").willReturn(okJson(new JWKSet(KEY).toString())));
    }

    /** Good for an hour. */
    public JWTClaimsSet.Builder claims(String audience, String name, String... groups) {
        return new JWTClaimsSet.Builder()
                .issuer(issuer())
                .subject("4711")
                .audience(audience)
                .issueTime(new Date())
                .expirationTime(Date.from(Instant.now().plus(Duration.ofHours(1))))
                .claim("preferred_username", name)
                .claim("groups", List.of(groups));
    }

    /** The claims of a person who has logged in at the address that the gateway gave. */
    public JWTClaimsSet.Builder claims(URI login, String name, String... groups) {
        return claims(parameter(login, "client_id"), name, groups).claim("nonce", parameter(login, "nonce"));
    }

    public void redeemsCodeFor(String idToken) {
        server.stubFor(post("/token")
                .willReturn(okJson("{\"access_token\": \"opaque\", \"token_type\": \"Bearer\", \"id_token\": \""
                        + idToken + "\"}")));
    }

    public LoggedRequest onlyRedemption() {
        List<LoggedRequest> requests = server.findAll(postRequestedFor(urlEqualTo("/token")));
        assertThat(requests).hasSize(1);
        return requests.get(0);
    }

    @Override
    public void close() {
        server.stop();
    }
}
