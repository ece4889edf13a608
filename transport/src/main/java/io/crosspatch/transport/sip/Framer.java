package io.crosspatch.transport.sip;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Cuts a stream into whole SIP messages (RFC 3261 clause 18.3), and holds no more than the largest that is allowed. */
final class Framer {
    /** A length beyond this is taken for a lie, behind which good messages would be lost. */
    private static final int MOST_SKIPPED_OCTETS = 1 << 20;

    sealed interface Frame {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Message(byte[] octets, int bodyOctets) implements Frame {}

    /** Two empty lines, which ask for one (RFC 5626 clause 3.5.1). */
    record Ping() implements Frame {}

    /**
     * A message that is not passed on.
     *
     * @param isLast whether there is no telling where the next begins
     */
    record Refused(Head head, int status, String why, boolean isLast) implements Frame {}

    private final InputStream in;
    private final Runnable onBegun;

    /** {@code onBegun} runs at the first octet of each message. */
    Framer(InputStream in, Runnable onBegun) {
        this.in = in;
        this.onBegun = onBegun;
    }

    /** Throws {@link EOFException} at the end of the stream, so a message that is cut off there is never passed on. */
    Frame next() throws IOException {
        int octet = octet();
        for (int lines = 0; octet == '\r' || octet == '\n'; octet = octet()) {
            if (octet == '\n' && ++lines == 2) {
                return new Ping();
            }
        }
        onBegun.run();
        return message(octet);
    }

    /** The head ends where JAIN-SIP will find that it does: at a line with nothing visible. */
    private Frame message(int first) throws IOException {
        byte[] head = new byte[1_024];
        head[0] = (byte) first;
        boolean blank = false;
        for (int size = 1; size < SipLimits.LARGEST_HEAD_OCTETS; size++) {
            int octet = octet();
            head = size < head.length ? head : Arrays.copyOf(head, 2 * size);
            head[size] = (byte) octet;
            if (head[size - 1] == '\r' && octet != '\n') {
                return new Refused(new Head(head, size), 400, "a line of it has a stray carriage return", true);
            }
            if (octet == '\n' && blank) {
                return withBody(head, size + 1);
            }
            blank = octet == '\n' || (blank && octet <= ' ');
        }
        return new Refused(new Head(head, SipLimits.LARGEST_HEAD_OCTETS), 513, SipLimits.HEAD_TOO_LARGE, true);
    }

    private Frame withBody(byte[] start, int headOctets) throws IOException {
        Head head = new Head(start, headOctets);
        long length = head.contentLength().orElse(-1);
        if (length < 0) {
            return new Refused(head, 400, "its Content-Length is not one number", true);
        }
        if (length > SipLimits.LARGEST_MESSAGE_OCTETS - headOctets) {
            boolean isLie = length > MOST_SKIPPED_OCTETS;
            in.skipNBytes(isLie ? 0 : length);
            return new Refused(head, 513, SipLimits.MESSAGE_TOO_LARGE, isLie);
        }
        byte[] message = Arrays.copyOf(start, headOctets + (int) length);
        if (in.readNBytes(message, headOctets, (int) length) < length) {
            throw new EOFException();
        }
        return new Message(message, (int) length);
    }

    private int octet() throws IOException {
        int octet = in.read();
        if (octet < 0) {
            throw new EOFException();
        }
        return octet;
    }
}
