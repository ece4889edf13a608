package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.core.CommonLogger;
import gov.nist.javax.sip.header.Expires;
import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderList;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.StringMsgParser;
import io.crosspatch.transport.KeyMask;
import io.crosspatch.transport.MalformedException;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.sip.InvalidArgumentException;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's parser, held to the headers that its transactions need. The rest stay as text, because its own
 * grammar refuses much that is valid or common: {@code Priority: 4;a}, {@code Expires: 4294967295}, an empty
 * {@code Timestamp}.
 */
public final class SipParser extends StringMsgParser {
    private static final int MAX_FORWARDS = 70;
    private static final Set<String> PARSED = Set.of(
            "via",
            "from",
            "to",
            "call-id",
            "cseq",
            "max-forwards",
            "contact",
            "route",
            "record-route",
            "event",
            "subscription-state",
            "content-type",
            "content-length",
            "v",
            "f",
            "t",
            "i",
            "m",
            "o",
            "c",
            "l");
    private static final Map<String, String> COMPACT =
            Map.of("k", "Supported", "x", "Session-Expires", "a", "Accept-Contact", "e", "Content-Encoding");

    private static final Pattern ESSENTIAL =
            Pattern.compile("(?i)^(via|from|to|call-id|cseq|content-length|[vftil]) *:");
    private static final Pattern CONTENT_LENGTH = Pattern.compile("(?im)^(content-length|l) *: *\\d{1,5}$");

    static {
        // A stack sets this, but a capture is read without one, and the parser would then look for log4j.
        CommonLogger.legacyLogger = new StackLog();
    }

    /** Set as a request's application data. */
    enum Verdict {
        MALFORMED
    }

    private final Consumer<String> onMalformed;

    SipParser(Consumer<String> onMalformed) {
        this.onMalformed = onMalformed;
    }

    /** Parses one whole message, as found in a capture. */
    public static SipMessage parse(byte[] bytes) throws MalformedException {
        try {
            SIPMessage parsed = new SipParser(cause -> {}).parseSIPMessage(bytes, true, false, null);
            if (parsed == null) {
                throw new MalformedException("the SIP message is empty");
            }
            return parsed instanceof SIPRequest request ? snapshot(request) : snapshot((SIPResponse) parsed);
        } catch (ParseException e) {
            throw new MalformedException(String.valueOf(e.getMessage()));
        }
    }

    /** Returns null for a keep-alive. The stack answers a {@link ParseException} with 400 where it can. */
    @Override
    public @Nullable SIPMessage parseSIPMessage(
            byte[] bytes, boolean readBody, boolean strict, @Nullable ParseExceptionListener ignored)
            throws ParseException {
        String cause;
        try {
            SIPMessage message = super.parseSIPMessage(bytes, readBody, false, null);
            if (message != null) {
                complete(message, !readBody);
            }
            return message;
        } catch (ParseException | InvalidArgumentException | RuntimeException e) {
            cause = KeyMask.blank(String.valueOf(e.getMessage())).replaceAll("\\p{Cntrl}+", " ");
        }
        cause = cause.substring(0, Math.min(cause.length(), 120)).strip();
        onMalformed.accept(cause);
        if (!readBody) {
            return salvage(new String(bytes, UTF_8));
        }
        throw new ParseException(cause, 0);
    }

    /**
     * On TCP the stack asks for the head alone, and after a failure would take the body for the start of the next
     * message. So it gets a request that is marked for a 400, or else a husk that it will drop: both with the length.
     */
    private SIPMessage salvage(String head) throws ParseException {
        String essentials = head.lines()
                .skip(1)
                .filter(ESSENTIAL.asPredicate())
                .collect(Collectors.joining("\r\n", head.lines().findFirst().orElse("") + "\r\n", "\r\n\r\n"));
        try {
            if (super.parseSIPMessage(essentials.getBytes(UTF_8), false, false, null) instanceof SIPRequest request) {
                complete(request, true);
                request.setApplicationData(Verdict.MALFORMED);
                return request;
            }
        } catch (ParseException | InvalidArgumentException | RuntimeException e) {
            new StackLog().logException(e);
        }
        SIPMessage husk = new SIPRequest();
        Matcher length = CONTENT_LENGTH.matcher(head);
        if (length.find()) {
            processHeader(length.group(), husk, null, new byte[0]);
        }
        return husk;
    }

    @Override
    protected void processHeader(String line, SIPMessage message, @Nullable ParseExceptionListener ignored, byte[] raw)
            throws ParseException {
        int colon = line.indexOf(':');
        if (colon < 1) {
            throw new ParseException("a header line has no name", 0);
        }
        String name = line.substring(0, colon).strip();
        String key = name.toLowerCase(Locale.ROOT);
        String value = line.substring(colon + 1).strip();
        if (PARSED.contains(key)) {
            // Left to itself, the parser drops a header that it cannot read, and says nothing.
            super.processHeader(
                    line,
                    message,
                    (cause, partial, type, text, all) -> {
                        throw new ParseException("the " + name + " header cannot be read", 0);
                    },
                    raw);
        } else if (key.equals("expires")) {
            message.addHeader(new LongExpires(value));
        } else if (!key.equals("timestamp")) {
            ExtensionHeaderImpl verbatim = new ExtensionHeaderImpl(COMPACT.getOrDefault(key, name));
            verbatim.setValue(value);
            message.addHeader(verbatim);
        }
    }

    static SipRequest snapshot(SIPRequest request) {
        return new SipRequest(request.getMethod(), request.getRequestURI().toString(), headers(request), body(request));
    }

    static SipResponse snapshot(SIPResponse response) {
        String reason = String.valueOf(response.getReasonPhrase());
        return new SipResponse(response.getStatusCode(), reason, headers(response), body(response), false);
    }

    /** Our own request in the stack's form. */
    static SIPRequest build(SipRequest request) throws ParseException {
        SipParser parser = new SipParser(cause -> {});
        String line = request.method() + " " + request.uri() + " SIP/2.0";
        SIPRequest built = (SIPRequest) parser.processFirstLine(line, null, line.getBytes(UTF_8));
        fill(built, request);
        return built;
    }

    static void fill(SIPMessage target, SipMessage source) throws ParseException {
        SipParser parser = new SipParser(cause -> {});
        Body body = source.body();
        Headers headers = body.isEmpty() ? source.headers() : source.headers().plus("Content-Type", body.contentType());
        for (Headers.Field field : headers.fields()) {
            parser.processHeader(field.name() + ": " + field.value(), target, null, body.bytes());
        }
        if (!body.isEmpty()) {
            target.setMessageContent(body.bytes());
        }
    }

    private static void complete(SIPMessage message, boolean fromStream)
            throws ParseException, InvalidArgumentException {
        for (String name : List.of("Via", "From", "To", "Call-ID", "CSeq")) {
            if (message.getHeader(name) == null) {
                throw new ParseException("the " + name + " header is missing", 0);
            }
        }
        if (message instanceof SIPRequest request
                && !request.getMethod().equalsIgnoreCase(request.getCSeq().getMethod())) {
            throw new ParseException("CSeq names another method than the request's", 0);
        }
        if (fromStream) {
            // The stack answers over what the top Via names, and must use the connection, which it knows as TCP.
            message.getTopmostVia().setTransport("TCP");
        }
        // Some RFSSs leave it out of an ACK.
        if (message instanceof SIPRequest && message.getMaxForwards() == null) {
            message.setMaxForwards(new MaxForwards(MAX_FORWARDS));
        }
    }

    private static Headers headers(SIPMessage message) {
        List<Headers.Field> fields = new ArrayList<>();
        message.getHeaders().forEachRemaining(header -> {
            List<? extends SIPHeader> each =
                    header instanceof SIPHeaderList<?> list ? list.getHeaderList() : List.of(header);
            each.forEach(one -> fields.add(new Headers.Field(one.getName(), one.getHeaderValue())));
        });
        return new Headers(fields).without("Content-Type").without("Content-Length");
    }

    private static Body body(SIPMessage message) {
        byte[] content = message.getRawContent();
        SIPHeader type = message.getContentTypeHeader();
        return content == null ? Body.NONE : new Body(type == null ? "" : type.getHeaderValue(), content);
    }

    /** Keeps the text, and shows the stack as much of the number as fits its {@code int}. */
    private static final class LongExpires extends Expires {
        private static final long serialVersionUID = 1L;

        private final String seconds;

        LongExpires(String seconds) throws ParseException {
            if (!seconds.matches("\\d{1,18}")) {
                throw new ParseException("Expires is not a number of seconds", 0);
            }
            this.seconds = seconds;
            this.expires = (int) Math.min(Long.parseLong(seconds), Integer.MAX_VALUE);
        }

        @Override
        protected StringBuilder encodeBody(StringBuilder buffer) {
            return buffer.append(seconds);
        }
    }
}
