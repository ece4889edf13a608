package io.crosspatch.control.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.capture.PacketTap;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes whole messages of what the SIP sockets saw, since one piece of a TCP stream can hold parts of two calls. */
final class SipMessages {
    private static final int LONGEST = 1 << 20;
    private static final Pattern START = Pattern.compile("(?m)^(SIP/2\\.0 (\\d{3})|[A-Z]++ \\S++ SIP/2\\.0\r?$)");
    private static final Pattern BLANK_LINE = Pattern.compile("\n\r?\n");
    private static final Pattern LENGTH = Pattern.compile("(?i)\n(?:content-length|l)[ \t]*:\\s*(\\d{1,9})");
    private static final Pattern CALL_ID = Pattern.compile("(?i)\n(?:call-id|i)[ \t]*:\\s*(\\S+)");
    private static final Pattern CSEQ = Pattern.compile("(?i)\ncseq[ \t]*:\\s*(\\d+)\\s+(\\S+)");

    /** The tap has blanked the keys already. These are what else could let a reader in somewhere. */
    private static final Pattern CREDENTIAL = Pattern.compile(
            "(?i)\n(?:(?:proxy-)?authorization|authentication-info)[ \t]*:[ \t]*((?:[^\r\n]++|\r?\n[ \t])++)"
                    + "|access-token(?:\\s[^<>]*+)?>(?:\\s*+<[^/<>][^<>]*+>)?([^<]++)");

    /** The status is 0 for a request. */
    record Message(KeptPacket packet, String callId, String sequence, String method, int status) {
        /** The same message, said to be that system's and with its credentials blanked. Its length stays. */
        KeptPacket forReader(String patch, String system) {
            byte[] octets = packet.payload().clone();
            Matcher secret = CREDENTIAL.matcher(new String(octets, ISO_8859_1));
            while (secret.find()) {
                int group = secret.start(1) >= 0 ? 1 : 2;
                for (int i = secret.start(group); i < secret.end(group); i++) {
                    octets[i] = Character.isWhitespace(octets[i]) ? octets[i] : (byte) '*';
                }
            }
            KeptPacket.Source seen = packet.source();
            return new KeptPacket(
                    packet.time(),
                    new KeptPacket.Source(seen.kind(), seen.protocol(), seen.inbound(), patch, system),
                    packet.from(),
                    packet.to(),
                    octets);
        }
    }

    private record Flow(InetSocketAddress from, InetSocketAddress to) {}

    private final Map<Flow, StringBuilder> unread = new HashMap<>();
    private final List<Message> messages = new ArrayList<>();

    /** What is no SIP, or has no Call-ID, is nobody's and is left out. */
    static List<Message> in(List<KeptPacket> packets) {
        SipMessages reader = new SipMessages();
        for (KeptPacket packet : packets) {
            if (packet.source().kind() != KeptPacket.Kind.SIP) {
                continue;
            }
            String text = new String(packet.payload(), ISO_8859_1);
            if (packet.source().protocol() == PacketTap.Protocol.UDP) {
                reader.add(packet, text);
            } else {
                reader.cut(packet, text);
            }
        }
        return reader.messages;
    }

    private void cut(KeptPacket piece, String text) {
        StringBuilder stream = unread.computeIfAbsent(new Flow(piece.from(), piece.to()), flow -> new StringBuilder())
                .append(text);
        for (Matcher start = START.matcher(stream); start.find(); start = START.matcher(stream)) {
            Matcher blank = BLANK_LINE.matcher(stream);
            if (!blank.find(start.start())) {
                break;
            }
            Matcher length = LENGTH.matcher(stream).region(start.start(), blank.start());
            int end = blank.end() + (length.find() ? Integer.parseInt(length.group(1)) : 0);
            if (end > stream.length()) {
                break;
            }
            add(piece, stream.substring(start.start(), end));
            stream.delete(0, end);
        }
        if (stream.length() > LONGEST) {
            stream.setLength(0);
        }
    }

    private void add(KeptPacket last, String text) {
        Matcher blank = BLANK_LINE.matcher(text);
        int headEnd = blank.find() ? blank.start() : text.length();
        Matcher start = START.matcher(text).region(0, headEnd);
        Matcher callId = CALL_ID.matcher(text).region(0, headEnd);
        Matcher cseq = CSEQ.matcher(text).region(0, headEnd);
        if (start.find() && callId.find() && cseq.find()) {
            messages.add(new Message(
                    new KeptPacket(last.time(), last.source(), last.from(), last.to(), text.getBytes(ISO_8859_1)),
                    callId.group(1),
                    cseq.group(1),
                    cseq.group(2).toUpperCase(Locale.ROOT),
                    start.group(2) == null ? 0 : Integer.parseInt(start.group(2))));
        }
    }
}
