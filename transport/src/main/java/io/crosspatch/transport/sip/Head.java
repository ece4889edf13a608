package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** As much of a message's first line and headers as can be told without parsing it. */
final class Head {
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");
    private static final Pattern LENGTH = Pattern.compile("(?i)\n(?:content-length|l)[ \t]*:\\s*+([^\r\n]*)");
    private static final Pattern REPEATED = Pattern.compile("(?i)^(via|from|to|call-id|cseq|[vfti])[ \t]*:");
    private static final Pattern REQUEST_LINE = Pattern.compile("(?!ACK )[A-Z]+ \\S+ SIP/2\\.0\r?\n");
    private static final int LONGEST_NUMBER = 18;

    private final String text;

    /** It may be cut short, or run on into the body. */
    Head(byte[] message, int octets) {
        this.text = new String(message, 0, octets, ISO_8859_1);
    }

    /** Of a datagram, as far as the largest head would reach. */
    static Head of(byte[] datagram) {
        return new Head(datagram, Math.min(datagram.length, SipLimits.LARGEST_HEAD_OCTETS));
    }

    /** Whether the empty line that ends a head is in it. */
    boolean isWhole() {
        return text.contains("\n\r\n") || text.contains("\n\n");
    }

    /** Zero if none is stated, and empty if it is no number or is stated in two ways. */
    OptionalLong contentLength() {
        long length = -1;
        for (Matcher header = LENGTH.matcher(text); header.find(); ) {
            String digits = header.group(1).strip();
            if (digits.isEmpty() || !digits.chars().allMatch(digit -> digit >= '0' && digit <= '9')) {
                return OptionalLong.empty();
            }
            long stated = digits.length() > LONGEST_NUMBER ? Long.MAX_VALUE : Long.parseLong(digits);
            if (length >= 0 && stated != length) {
                return OptionalLong.empty();
            }
            length = stated;
        }
        return OptionalLong.of(Math.max(0, length));
    }

    /** A response with this status, unless the message is one that gets none. */
    Optional<byte[]> refusal(int status) {
        if (!REQUEST_LINE.matcher(text).lookingAt()) {
            return Optional.empty();
        }
        StringBuilder response =
                new StringBuilder("SIP/2.0 " + SipResponse.of(status).describe() + "\r\n");
        FOLD.matcher(text.substring(0, text.lastIndexOf('\n')))
                .replaceAll(" ")
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .filter(REPEATED.asPredicate())
                .forEach(line -> response.append(line).append("\r\n"));
        return Optional.of(
                response.append("Content-Length: 0\r\n\r\n").toString().getBytes(ISO_8859_1));
    }
}
