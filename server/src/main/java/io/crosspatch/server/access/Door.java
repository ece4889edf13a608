package io.crosspatch.server.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Secrets;
import io.crosspatch.control.access.Session;
import io.crosspatch.control.access.Sessions;
import io.crosspatch.control.access.Tokens;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.server.api.BodyLimits;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.api.Failures;
import io.crosspatch.server.api.Pass;
import io.crosspatch.server.gateway.InService;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lets requests into the API. Every path under /api and /q is closed, whoever serves it, unless it is listed here. */
@Singleton
class Door {
    /** Ahead of every route, and of Quarkus's own limit on bodies. */
    private static final int ORDER = -100;

    private static final Set<String> OPEN = Set.of(
            "GET /api/v1/login",
            "POST /api/v1/session",
            "GET /api/v1/oidc/login",
            "GET /api/v1/oidc/callback",
            "GET /api/v1/openapi");
    private static final Set<String> PROBES = Set.of("/q/health/live", "/q/health/ready");
    private static final String MONITORING = "/q";
    private static final String EVENTS = "/api/v1/events";
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

    private final InService service;
    private final AccessRoom room;
    private final Access access;

    Door(InService service, AccessRoom room) {
        this.service = service;
        this.room = room;
        this.access = room.access();
    }

    void guard(@Observes Router router) {
        router.route().order(ORDER).handler(this::receive).failureHandler(Failures::tell);
    }

    private void receive(RoutingContext context) {
        SecurityHeaders.put(context.response());
        String path = context.normalizedPath();
        // No slash after it, since a resource would also answer to "/api;x/v1".
        if (!path.startsWith("/api") && (!isMonitoring(context) || PROBES.contains(path))) {
            context.next();
            return;
        }
        HttpServerRequest request = context.request();
        context.response().putHeader("Cache-Control", "no-store");
        Arrival arrival = Arrival.begin(context, service.configuration().room().access());
        arrival.perimeter().requireSafeChannel();
        boolean changes = !SAFE_METHODS.contains(request.method().name());
        if (changes || path.startsWith(EVENTS) || "websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
            arrival.perimeter().requireOwnPage();
        }
        BodyLimits.checkDeclared(context);
        Matcher bearer = BEARER.matcher(Objects.requireNonNullElse(request.getHeader("Authorization"), ""));
        if (OPEN.contains(request.method().name() + " " + path)) {
            if (changes) {
                BodyLimits.requireDeclared(request);
            }
            context.next();
        } else if (isMonitoring(context) && arrival.perimeter().isFromThisHost()) {
            context.next();
        } else if (bearer.matches()) {
            admitProgram(context, bearer.group(1));
        } else {
            admitPerson(context, arrival, changes);
        }
    }

    private void admitProgram(RoutingContext context, String token) {
        String otherwise = "the token is unknown, or has expired or been removed";
        if (room.isLocalToken(token)) {
            admit(context, () -> Optional.of(Caller.LOCAL), otherwise);
        } else if (Tokens.looksLikeOne(token)) {
            admit(context, access.tokens().holderOf(token)::get, otherwise);
        } else if (access.oidc().accepts(token)) {
            context.vertx()
                    .executeBlocking(() -> access.oidc().holderOf(token), false)
                    .onComplete(holder -> admit(context, holder::get, otherwise), context::fail);
        } else {
            throw new Refusal(Refusal.Kind.NOT_LOGGED_IN, otherwise);
        }
    }

    private void admitPerson(RoutingContext context, Arrival arrival, boolean changes) {
        String ended = "the session has ended; log in again";
        String secret = arrival.sessionSecret()
                .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_LOGGED_IN, "log in, or send a token"));
        Session session =
                access.sessions().find(secret).orElseThrow(() -> new Refusal(Refusal.Kind.NOT_LOGGED_IN, ended));
        if (changes && !Secrets.same(context.request().getHeader("X-CSRF-Token"), Sessions.csrfToken(secret))) {
            throw new Refusal(
                    Refusal.Kind.FORBIDDEN,
                    "a change needs the session's csrfToken in the header X-CSRF-Token; in the console, reload the page");
        }
        arrival.admittedBy(session);
        admit(context, () -> access.sessions().caller(session), ended);
    }

    private static void admit(RoutingContext context, Pass pass, String otherwise) {
        Caller caller = pass.caller().orElse(null);
        if (caller == null) {
            context.fail(new Refusal(Refusal.Kind.NOT_LOGGED_IN, otherwise));
        } else if (isMonitoring(context) && caller.agency() != null) {
            context.fail(new Refusal(
                    Refusal.Kind.FORBIDDEN,
                    "health and metrics name every agency's patches; use a token that has no agency"));
        } else {
            Callers.admit(context, pass);
            context.next();
        }
    }

    private static boolean isMonitoring(RoutingContext context) {
        return context.normalizedPath().startsWith(MONITORING);
    }
}
