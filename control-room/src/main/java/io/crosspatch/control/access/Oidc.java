package io.crosspatch.control.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * OpenID Connect: the authorization code flow for people, and signed access tokens for programs. The provider is first
 * asked when someone needs it, and every method may block on it.
 *
 * <p>A login's state, nonce and PKCE verifier all derive from one secret in the browser's cookie. The gateway keeps
 * nothing meanwhile, so there is no table of logins for a stranger to fill.
 */
public final class Oidc {
    /** A provider that is slow holds no more of the API's threads than this. */
    private static final int MOST_AT_ONCE = 32;

    private static final long RETRY_MS = 5_000;
    private static final long REDISCOVER_MS = TimeUnit.HOURS.toMillis(24);
    private static final int LONGEST_TEXT = 200;

    /** Someone for whom the provider has vouched. */
    public record Person(String name, List<String> memberships) {
        Optional<Caller> caller(OidcSettings oidc, Agencies agencies) {
            return oidc.rightsFor(memberships).flatMap(rights -> rights.caller(name, agencies));
        }

        Refusal withoutGrant(OidcSettings oidc) {
            return new Refusal(
                    Refusal.Kind.FORBIDDEN,
                    name + " has no role here: no grant names anything in the token's '" + oidc.groupsClaim()
                            + "' claim");
        }
    }

    @FunctionalInterface
    private interface Exchange<T> {
        T with(Provider provider) throws IOException, GeneralException, JOSEException, BadJOSEException, ParseException;
    }

    private record Discovery(String issuer, @Nullable Provider provider, String trouble, long untilMs) {}

    private final Supplier<AccessSettings> settings;
    private final Supplier<Agencies> agencies;
    private final InstantSource clock;
    private final Semaphore places = new Semaphore(MOST_AT_ONCE);
    private Discovery last = new Discovery("", null, "", 0);

    public Oidc(Supplier<AccessSettings> settings, Supplier<Agencies> agencies, InstantSource clock) {
        this.settings = settings;
        this.agencies = agencies;
        this.clock = clock;
    }

    /** Throws if there is no provider. */
    public OidcSettings settings() {
        OidcSettings oidc = settings.get().oidc();
        if (oidc == null) {
            throw Refusal.notFound("OIDC provider in the configuration");
        }
        return oidc;
    }

    /** Whether {@link #holderOf} may know this token. */
    public boolean accepts(String bearer) {
        OidcSettings oidc = settings.get().oidc();
        return oidc != null && oidc.audience() != null && bearer.contains(".");
    }

    /** Where to send a browser that has been given {@code secret}. */
    public URI begin(String secret, URI callback) {
        OidcSettings oidc = settings();
        return ask(
                oidc,
                provider -> new AuthenticationRequest.Builder(
                                ResponseType.CODE,
                                Scope.parse("openid " + String.join(" ", oidc.scopes())),
                                new ClientID(oidc.clientId()),
                                callback)
                        .endpointURI(provider.metadata().getAuthorizationEndpointURI())
                        .state(new State(Secrets.derive("state", secret)))
                        .nonce(nonce(secret))
                        .codeChallenge(verifier(secret), CodeChallengeMethod.S256)
                        .build()
                        .toURI());
    }

    /** The parameters are those with which the provider sent the browser back. */
    public Person finish(
            @Nullable String secret,
            URI callback,
            @Nullable String state,
            @Nullable String code,
            @Nullable String error) {
        OidcSettings oidc = settings();
        if (secret == null || !Secrets.same(state, Secrets.derive("state", secret))) {
            throw refused("this login was not begun in this browser, or took too long; begin again");
        }
        if (code == null || code.isBlank()) {
            throw refused("the provider refused the login: " + plain(Objects.requireNonNullElse(error, "no code")));
        }
        return ask(oidc, provider -> {
            TokenResponse response = redeem(
                    oidc,
                    provider,
                    new AuthorizationCodeGrant(new AuthorizationCode(code), callback, verifier(secret)));
            if (!(response instanceof OIDCTokenResponse tokens)) {
                String why = response.toErrorResponse().getErrorObject().getCode();
                throw refused("the provider refused the login: " + plain(Objects.requireNonNullElse(why, "no token")));
            }
            if (tokens.getOIDCTokens().getIDToken() == null) {
                throw refused("the provider gave no ID token");
            }
            return person(
                    oidc,
                    provider.idTokens(oidc.clientId())
                            .validate(tokens.getOIDCTokens().getIDToken(), nonce(secret))
                            .toJWTClaimsSet());
        });
    }

    /** Checks a program's token, and gives who it is at each asking. That asking never blocks. */
    public Supplier<Optional<Caller>> holderOf(String bearer) {
        OidcSettings oidc = settings();
        String audience = oidc.audience();
        if (audience == null) {
            return Optional::empty;
        }
        JWTClaimsSet claims =
                ask(oidc, provider -> provider.accessTokens(audience).process(SignedJWT.parse(bearer), null));
        Person person = person(oidc, claims);
        if (person.memberships().isEmpty()) {
            throw person.withoutGrant(oidc);
        }
        Instant expires = claims.getExpirationTime().toInstant();
        return () -> Optional.ofNullable(settings.get().oidc())
                .filter(now -> now.stamp().equals(oidc.stamp())
                        && audience.equals(now.audience())
                        && clock.instant().isBefore(expires))
                .flatMap(now -> person.caller(now, agencies.get()));
    }

    private static TokenResponse redeem(OidcSettings oidc, Provider provider, AuthorizationCodeGrant grant)
            throws IOException, GeneralException {
        URI endpoint = provider.metadata().getTokenEndpointURI();
        ClientID client = new ClientID(oidc.clientId());
        TokenRequest.Builder builder = new TokenRequest.Builder(endpoint, client, grant);
        Password kept = oidc.secret();
        if (kept != null) {
            Secret secret = new Secret(read(kept));
            List<ClientAuthenticationMethod> methods = provider.metadata().getTokenEndpointAuthMethods();
            boolean basic = methods == null || methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC);
            builder = new TokenRequest.Builder(
                    endpoint,
                    basic ? new ClientSecretBasic(client, secret) : new ClientSecretPost(client, secret),
                    grant);
        }
        HTTPRequest request = builder.build().toHTTPRequest();
        request.setConnectTimeout(Provider.TIMEOUT_MS);
        request.setReadTimeout(Provider.TIMEOUT_MS);
        request.setFollowRedirects(false);
        HTTPResponse response = request.send();
        if (response.getStatusCode() >= HTTPResponse.SC_SERVER_ERROR) {
            throw new IOException("it answered with status " + response.getStatusCode());
        }
        return OIDCTokenResponseParser.parse(response);
    }

    private static String read(Password secret) throws GeneralException {
        try {
            return new String(secret.read());
        } catch (KeyFileException e) {
            throw new GeneralException("the client's secret cannot be read; run 'crosspatch check'", e);
        }
    }

    private <T> T ask(OidcSettings oidc, Exchange<T> exchange) {
        if (!places.tryAcquire()) {
            throw away("too many requests are waiting for it");
        }
        try {
            return exchange.with(provider(oidc.issuer()));
        } catch (BadJOSEException | ParseException e) {
            throw refused("the provider's token is not valid: " + plain(String.valueOf(e.getMessage())));
        } catch (IOException | GeneralException | JOSEException e) {
            throw away(String.valueOf(e.getMessage()));
        } finally {
            places.release();
        }
    }

    private synchronized Provider provider(String issuer) {
        boolean same = last.issuer().equals(issuer);
        if (!same || clock.millis() >= last.untilMs()) {
            try {
                last = new Discovery(issuer, Provider.discover(issuer), "", clock.millis() + REDISCOVER_MS);
            } catch (IOException | GeneralException e) {
                Provider known = same ? last.provider() : null;
                last = new Discovery(
                        issuer,
                        known,
                        String.valueOf(e.getMessage()),
                        clock.millis() + (known == null ? RETRY_MS : REDISCOVER_MS));
            }
        }
        return Optional.ofNullable(last.provider()).orElseThrow(() -> away(last.trouble()));
    }

    private static Person person(OidcSettings oidc, JWTClaimsSet claims) {
        String name = values(claims, oidc.nameClaim()).findFirst().orElseGet(claims::getSubject);
        return new Person(
                plain(name) + " (OIDC)",
                values(claims, oidc.groupsClaim())
                        .filter(group -> oidc.rightsFor(List.of(group)).isPresent())
                        .distinct()
                        .toList());
    }

    /** A claim's name may have dots of its own, as a URL does. Otherwise they lead into objects. */
    private static Stream<String> values(JWTClaimsSet claims, String name) {
        Object value = claims.getClaim(name);
        if (value == null) {
            value = claims.getClaims();
            for (String step : name.split("\\.", -1)) {
                value = value instanceof Map<?, ?> object ? object.get(step) : null;
            }
        }
        Stream<?> each = value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
        return each.filter(String.class::isInstance).map(String.class::cast);
    }

    private static Nonce nonce(String secret) {
        return new Nonce(Secrets.derive("nonce", secret));
    }

    private static CodeVerifier verifier(String secret) {
        return new CodeVerifier(Secrets.derive("verifier", secret));
    }

    /** The provider's words go into the log, where they must not forge a line. */
    private static String plain(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_TEXT)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }

    private static Refusal refused(String why) {
        return new Refusal(Refusal.Kind.NOT_LOGGED_IN, why);
    }

    private static Refusal away(String why) {
        return new Refusal(
                Refusal.Kind.UNAVAILABLE,
                "the OIDC provider cannot be used (" + plain(why) + "); local accounts still work");
    }
}
