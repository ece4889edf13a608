package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.transport.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A message body, or one part of a multipart body (RFC 2046 clause 5.1).
 *
 * @param contentType with its parameters; empty if the sender gave none
 * @param headers a part's other headers, such as Content-Disposition; they are sent only inside a multipart
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are never compared, and nobody changes the bytes.
public record Body(String contentType, byte[] bytes, Headers headers) {
    public static final Body NONE = new Body("", new byte[0]);

    private static final Pattern BLANK_LINE = Pattern.compile("(^|\n)\r?\n");
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");
    private static final int MOST_PART_HEADERS = 32;
    private static final int MOST_PARTS = 32;

    public Body(String contentType, byte[] bytes) {
        this(contentType, bytes, Headers.NONE);
    }

    public static Body text(String contentType, String text) {
        return new Body(contentType, text.getBytes(UTF_8));
    }

    public static Body multipart(String boundary, List<Body> parts) {
        // ISO 8859-1 maps every octet to one character and back, so binary parts survive.
        StringBuilder all = new StringBuilder();
        for (Body part : parts) {
            all.append("--" + boundary + "\r\nContent-Type: " + part.contentType + "\r\n");
            part.headers.fields().forEach(field -> all.append(field.name() + ": " + field.value() + "\r\n"));
            all.append("\r\n").append(new String(part.bytes, ISO_8859_1)).append("\r\n");
        }
        all.append("--" + boundary + "--\r\n");
        return new Body(
                "multipart/mixed;boundary=\"" + boundary + "\"", all.toString().getBytes(ISO_8859_1));
    }

    /** This body as a part that has one more header. */
    public Body with(String name, String value) {
        return new Body(contentType, bytes, headers.plus(name, value));
    }

    public boolean isEmpty() {
        return bytes.length == 0;
    }

    public boolean isMultipart() {
        return contentType.regionMatches(true, 0, "multipart/", 0, "multipart/".length());
    }

    public String text() {
        return new String(bytes, UTF_8);
    }

    /** This body, or its first part, that has the media type. */
    public Optional<Body> find(String mediaType) throws MalformedException {
        return parts().stream().filter(part -> part.is(mediaType)).findFirst();
    }

    /** The parts of a multipart body; any other is its own one part. */
    public List<Body> parts() throws MalformedException {
        if (!isMultipart()) {
            return isEmpty() ? List.of() : List.of(this);
        }
        String boundary = HeaderValue.parameter(contentType, "boundary")
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> new MalformedException("the multipart body names no boundary"));
        String all = new String(bytes, ISO_8859_1);
        Matcher delimiter = Pattern.compile("(?:^|\r?\n)--" + Pattern.quote(boundary) + "(--|[ \t]*\r?\n)")
                .matcher(all);
        List<Body> parts = new ArrayList<>();
        for (int start = -1; delimiter.find(); start = delimiter.end()) {
            if (parts.size() == MOST_PARTS) {
                throw new MalformedException("the multipart body has more than " + MOST_PARTS + " parts");
            }
            if (start >= 0) {
                parts.add(parsePart(all.substring(start, delimiter.start())));
            }
            if (delimiter.group(1).equals("--")) {
                return parts;
            }
        }
        throw new MalformedException("the multipart body does not end with its boundary");
    }

    private boolean is(String mediaType) {
        return HeaderValue.main(contentType).equalsIgnoreCase(mediaType);
    }

    private static Body parsePart(String part) {
        Matcher blank = BLANK_LINE.matcher(part);
        boolean hasContent = blank.find();
        String head = FOLD.matcher(hasContent ? part.substring(0, blank.start()) : part)
                .replaceAll(" ");
        Headers headers = new Headers(head.lines()
                .map(line -> line.split(":", 2))
                .filter(pieces -> pieces.length == 2)
                .limit(MOST_PART_HEADERS)
                .map(pieces -> new Headers.Field(pieces[0].strip(), pieces[1]))
                .toList());
        String content = hasContent ? part.substring(blank.end()) : "";
        return new Body(
                headers.first("Content-Type").orElse(""),
                content.getBytes(ISO_8859_1),
                headers.without("Content-Type"));
    }
}
