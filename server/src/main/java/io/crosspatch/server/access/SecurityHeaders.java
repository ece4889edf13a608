package io.crosspatch.server.access;

import io.vertx.core.http.HttpServerResponse;
import java.util.Map;

/**
 * What every response tells a browser. There is no Strict-Transport-Security: with it, a certificate that lapsed in the
 * night would leave dispatchers no way past the browser's warning.
 */
final class SecurityHeaders {
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'self'; object-src 'none';"
                            + " base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
            "X-Content-Type-Options", "nosniff",
            "X-Frame-Options", "DENY",
            "Referrer-Policy", "same-origin",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Permissions-Policy", "microphone=(self), camera=(), geolocation=()");

    private SecurityHeaders() {}

    /** The console's own files have a stricter policy, in application.properties. */
    static void put(HttpServerResponse response) {
        HEADERS.forEach((name, value) -> {
            if (!response.headers().contains(name)) {
                response.putHeader(name, value);
            }
        });
    }
}
