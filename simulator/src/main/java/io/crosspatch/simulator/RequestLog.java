package io.crosspatch.simulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.sip.SipParser;
import io.crosspatch.transport.sip.SipRequest;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The peer's SIP requests, read off the wire so that those within a dialog are seen too. Repeats are left out. */
final class RequestLog implements PacketTap {
    private static final Pattern LENGTH = Pattern.compile("(?im)^(?:content-length|l)\\s*:\\s*(\\d{1,7})");
    private static final String BLANK_LINE = "\r\n\r\n";

    private final String ownHost;
    private final Map<String, SipRequest> requests = new LinkedHashMap<>();
    private final Map<List<InetSocketAddress>, StringBuilder> streams = new HashMap<>();

    RequestLog(String ownHost) {
        this.ownHost = ownHost;
    }

    synchronized List<SipRequest> all() {
        return List.copyOf(requests.values());
    }

    synchronized void clear() {
        requests.clear();
    }

    @Override
    public synchronized void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        if (protocol == Protocol.UDP) {
            add(payload);
            return;
        }
        StringBuilder stream = streams.computeIfAbsent(List.of(from, to), ends -> new StringBuilder());
        stream.append(new String(payload, ISO_8859_1));
        for (int blank = stream.indexOf(BLANK_LINE); blank >= 0; blank = stream.indexOf(BLANK_LINE)) {
            Matcher length = LENGTH.matcher(stream.substring(0, blank));
            int end = blank + BLANK_LINE.length() + (length.find() ? Integer.parseInt(length.group(1)) : 0);
            if (end > stream.length()) {
                return;
            }
            add(stream.substring(0, end).getBytes(ISO_8859_1));
            stream.delete(0, end);
        }
    }

    private void add(byte[] message) {
        try {
            if (SipParser.parse(message) instanceof SipRequest request
                    && !request.sentBy().equals(ownHost)) {
                requests.putIfAbsent(request.method() + request.header("Via").orElse(""), request);
            }
        } catch (MalformedException e) {
            // The SIP stack reports it.
        }
    }
}
