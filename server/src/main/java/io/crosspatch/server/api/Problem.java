package io.crosspatch.server.api;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.vertx.ext.web.RoutingContext;
import java.util.List;

/** An error, as RFC 9457 has it. */
public record Problem(String type, String title, int status, String detail, List<Refusal.Mistake> errors) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public static Problem of(Refusal refusal) {
        int status = switch (refusal.kind()) {
            case INVALID -> 400;
            case NOT_LOGGED_IN -> 401;
            case FORBIDDEN -> 403;
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case TOO_LARGE -> 413;
            case THROTTLED -> 429;
            case UNAVAILABLE -> 503;
        };
        String title = jakarta.ws.rs.core.Response.Status.fromStatusCode(status).getReasonPhrase();
        return new Problem("about:blank", title, status, String.valueOf(refusal.getMessage()), refusal.mistakes());
    }

    /** For a route that is no REST resource. */
    public void send(RoutingContext context) {
        context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", MEDIA_TYPE)
                .end(Json.write(this));
    }
}
