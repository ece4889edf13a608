package io.crosspatch.server.api;

import io.crosspatch.control.Refusal;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives every failure of a request its {@link Problem}. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);
    private static final long DISCARD_LIMIT_MS = 30_000;

    private Failures() {}

    /** For the door, and for routes that are no REST resource. */
    public static void tell(RoutingContext context) {
        if (context.response().headWritten()) {
            context.response().reset();
            return;
        }
        Throwable failure = context.failure();
        boolean wasRefused = context.statusCode() >= 400 && context.statusCode() < 500;
        Problem problem = failure == null || wasRefused
                ? ofStatus(context.statusCode(), context.request())
                : of(failure, context.request());
        discardBody(context);
        problem.send(context);
    }

    static Problem of(Throwable failure, HttpServerRequest request) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return Problem.of(refusal);
            }
        }
        if (failure instanceof WebApplicationException known
                && known.getResponse().getStatus() < 500) {
            // JAX-RS answers 404 to a parameter that it cannot convert.
            return known.getCause() instanceof IllegalArgumentException
                    ? Problem.of(400, "a parameter in the path or the query has a value of the wrong type")
                    : ofStatus(known.getResponse().getStatus(), request);
        }
        if (request.response().closed()) {
            return Problem.of(400, "the client has gone");
        }
        String reference = UUID.randomUUID().toString().substring(0, 8);
        LOG.error("Request {} failed: {} {}", reference, request.method(), printable(request.path()), failure);
        return Problem.of(500, "the gateway failed; its log has the cause, under request " + reference);
    }

    /** A client may not read the answer until it has sent all that it has, so that is taken and dropped, for a while. */
    static void discardBody(RoutingContext context) {
        HttpServerRequest request = context.request();
        Vertx vertx = context.vertx();
        vertx.runOnContext(onEventLoop -> {
            if (!request.isEnded()) {
                // One that has all arrived but is paused has not ended, and yet throws at any new handler.
                request.handler(null);
                request.resume();
                vertx.setTimer(DISCARD_LIMIT_MS, id -> {
                    if (!request.isEnded()) {
                        request.connection().close();
                    }
                });
            }
        });
    }

    private static Problem ofStatus(int status, HttpServerRequest request) {
        String path = printable(request.path());
        return Problem.of(
                status,
                switch (status) {
                    case 404 -> "there is nothing at " + path + "; /api/v1/openapi describes the API";
                    case 405 -> path + " does not take " + request.method();
                    case 406 -> path + " cannot answer in any type that the Accept header names";
                    case 411 -> "this request needs a Content-Length";
                    case 413 -> "the body is too large";
                    case 415 -> path + " does not take that Content-Type; most requests need application/json";
                    default -> status < 500 ? "the request is malformed" : "the gateway failed";
                });
    }

    private static String printable(@Nullable String text) {
        return String.valueOf(text).replaceAll("[^ -~]", "?");
    }
}
