package io.crosspatch.server.api;

import io.crosspatch.control.Refusal;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** How large a request's body may be. */
public final class BodyLimits {
    private static final int USUAL_KIB = 256;
    /** Keep quarkus.http.limits.max-body-size above it. */
    private static final int IMPORT_KIB = 32 * 1024;

    private static final String IMPORTS = "/api/v1/roster/imports";

    private BodyLimits() {}

    /** Refuses a body that says it is too large, before any of it is read. */
    public static void checkDeclared(RoutingContext context) {
        String length = context.request().getHeader("Content-Length");
        int mostKib = kibFor(context);
        if (length != null && (!length.matches("\\d{1,18}") || Long.parseLong(length) > mostKib * 1024L)) {
            throw tooLarge(mostKib);
        }
    }

    /** For a stranger's body, which is gathered whole before any resource can count it. */
    public static void requireDeclared(HttpServerRequest request) {
        if (request.getHeader("Content-Length") == null || request.getHeader("Transfer-Encoding") != null) {
            throw new WebApplicationException(411);
        }
    }

    /** For a body that comes in chunks. */
    static InputStream counted(RoutingContext context, InputStream body) {
        int mostKib = kibFor(context);
        return new FilterInputStream(body) {
            private long octets;

            @Override
            public int read() throws IOException {
                int octet = super.read();
                count(octet < 0 ? 0 : 1);
                return octet;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int read = super.read(into, offset, length);
                count(Math.max(read, 0));
                return read;
            }

            /** Quarkus's own would wait for the rest of a body that has been refused. */
            @Override
            public void close() {}

            private void count(int more) {
                octets += more;
                if (octets > mostKib * 1024L) {
                    throw tooLarge(mostKib);
                }
            }
        };
    }

    private static int kibFor(RoutingContext context) {
        return context.normalizedPath().equals(IMPORTS) ? IMPORT_KIB : USUAL_KIB;
    }

    private static Refusal tooLarge(int mostKib) {
        return new Refusal(
                Refusal.Kind.TOO_LARGE,
                "this request's body may be at most " + (mostKib < 1024 ? mostKib + " KiB" : mostKib / 1024 + " MiB"));
    }
}
