package io.crosspatch.server.api;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** An error, as RFC 9457 has it. */
public record Problem(String type, String title, int status, String detail, List<Refusal.Mistake> errors) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public static Problem of(Refusal refusal) {
        return of(statusOf(refusal.kind()), String.valueOf(refusal.getMessage()), refusal.mistakes());
    }

    public static Problem of(int status, String detail) {
        return of(status, detail, List.of());
    }

    /** For a client. A failure that is no refusal counts as the gateway being unavailable. */
    public Refusal toRefusal() {
        Refusal.Kind kind = Arrays.stream(Refusal.Kind.values())
                .filter(one -> statusOf(one) == status)
                .findFirst()
                .orElse(status < 500 ? Refusal.Kind.INVALID : Refusal.Kind.UNAVAILABLE);
        return new Refusal(kind, detail, errors);
    }

    /** For a route that is no REST resource. */
    public void send(RoutingContext context) {
        headers().forEach(context.response()::putHeader);
        context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", MEDIA_TYPE)
                .end(Json.write(this));
    }

    Map<String, String> headers() {
        return switch (status) {
            case 401 -> Map.of("WWW-Authenticate", "Bearer realm=\"crosspatch\"");
            case 429 -> Map.of("Retry-After", "30");
            default -> Map.of();
        };
    }

    private static Problem of(int status, String detail, List<Refusal.Mistake> errors) {
        Response.Status known = Response.Status.fromStatusCode(status);
        return new Problem("about:blank", known == null ? "Error" : known.getReasonPhrase(), status, detail, errors);
    }

    private static int statusOf(Refusal.Kind kind) {
        return switch (kind) {
            case INVALID -> 400;
            case NOT_LOGGED_IN -> 401;
            case FORBIDDEN -> 403;
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case TOO_LARGE -> 413;
            case THROTTLED -> 429;
            case UNAVAILABLE -> 503;
        };
    }
}
