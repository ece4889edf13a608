package io.crosspatch.server.records;

import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One range of octets (RFC 9110 clause 14), without which a browser cannot seek. Any other form gets the whole. */
final class Ranges {
    private static final Pattern ONE = Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{1,18})?|-(\\d{1,18}))");

    private Ranges() {}

    static Response.ResponseBuilder of(byte[] whole, @Nullable String header) {
        Matcher range = ONE.matcher(header == null ? "" : header.strip());
        if (!range.matches()) {
            return Response.ok(whole).header("Accept-Ranges", "bytes");
        }
        long first = range.group(1) == null
                ? Math.max(0, whole.length - Long.parseLong(range.group(3)))
                : Long.parseLong(range.group(1));
        long last =
                Math.min(whole.length - 1L, range.group(2) == null ? Long.MAX_VALUE : Long.parseLong(range.group(2)));
        if (first > last) {
            return Response.status(Response.Status.REQUESTED_RANGE_NOT_SATISFIABLE)
                    .header("Content-Range", "bytes */" + whole.length);
        }
        return Response.status(Response.Status.PARTIAL_CONTENT)
                .entity(Arrays.copyOfRange(whole, (int) first, (int) last + 1))
                .header("Accept-Ranges", "bytes")
                .header("Content-Range", "bytes " + first + "-" + last + "/" + whole.length);
    }
}
