package io.crosspatch.server.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.AccessSettings;
import io.crosspatch.control.access.Perimeter;
import io.crosspatch.control.access.Session;
import io.crosspatch.transport.Addresses;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.core.net.SocketAddress;
import io.vertx.ext.web.RoutingContext;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request at the door: where it came from, and its cookies. */
public final class Arrival {
    private static final String KEY = Arrival.class.getName();
    private static final String SESSION = "session";
    private static final String OIDC = "oidc";
    private static final long OIDC_LOGIN_LIMIT_S = 900;

    private final RoutingContext context;
    private final Perimeter perimeter;
    private @Nullable Session session;

    private Arrival(RoutingContext context, Perimeter perimeter) {
        this.context = context;
        this.perimeter = perimeter;
    }

    static Arrival begin(RoutingContext context, AccessSettings settings) {
        HttpServerRequest request = context.request();
        HostAndPort host = request.authority();
        if (host == null) {
            throw Refusal.invalid("the request has no valid Host");
        }
        List<String> forwarded = request.headers().getAll("X-Forwarded-For");
        Perimeter.Visit visit = new Perimeter.Visit(
                address(request.connection().remoteAddress()),
                address(request.connection().localAddress()),
                request.connection().isSsl(),
                host.port() < 0 ? host.host() : host.host() + ":" + host.port(),
                request.getHeader("Origin"),
                request.getHeader("Sec-Fetch-Site"),
                forwarded.isEmpty() ? null : String.join(",", forwarded));
        Arrival arrival = new Arrival(context, new Perimeter(settings, visit));
        context.put(KEY, arrival);
        return arrival;
    }

    public static Arrival of(RoutingContext context) {
        return context.get(KEY);
    }

    public Perimeter perimeter() {
        return perimeter;
    }

    /** The session by which it got in, if it was by one. */
    Optional<Session> session() {
        return Optional.ofNullable(session);
    }

    void admittedBy(Session found) {
        session = found;
    }

    Optional<String> sessionSecret() {
        return cookie(SESSION);
    }

    /** It lasts until the browser closes. */
    void giveSession(String secret) {
        give(cookie(SESSION, secret, CookieSameSite.STRICT));
    }

    void takeSessionBack() {
        give(cookie(SESSION, "", CookieSameSite.STRICT).setMaxAge(0));
    }

    /** Lax, since it must come back with the provider's redirection. */
    void giveOidcSecret(String secret) {
        give(cookie(OIDC, secret, CookieSameSite.LAX).setMaxAge(OIDC_LOGIN_LIMIT_S));
    }

    Optional<String> takeOidcSecretBack() {
        Optional<String> secret = cookie(OIDC);
        give(cookie(OIDC, "", CookieSameSite.LAX).setMaxAge(0));
        return secret;
    }

    private void give(Cookie cookie) {
        context.response().addCookie(cookie);
    }

    private Optional<String> cookie(String purpose) {
        return Optional.ofNullable(context.request().getCookie(nameOf(purpose))).map(Cookie::getValue);
    }

    private Cookie cookie(String purpose, String value, CookieSameSite sameSite) {
        return Cookie.cookie(nameOf(purpose), value)
                .setPath("/")
                .setHttpOnly(true)
                .setSecure(isSecure())
                .setSameSite(sameSite);
    }

    /** Cookies ignore ports, and one host may run two gateways. No other host can set a cookie with that prefix. */
    private String nameOf(String purpose) {
        return (isSecure() ? "__Host-" : "") + "crosspatch-" + purpose + "-"
                + context.request().connection().localAddress().port();
    }

    private boolean isSecure() {
        return perimeter.origin().startsWith("https:");
    }

    private static InetAddress address(SocketAddress socket) {
        return Addresses.parse(socket.hostAddress().replaceFirst("%.*", ""));
    }
}
