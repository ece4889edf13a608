package io.crosspatch.transport.sdp;

import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An offer or answer. The reader needs only {@code c=} and {@code m=} to be right: equipment puts names in
 * {@code o=}, times in {@code t=} and lines in any order.
 *
 * @param attributes the session's own, each without its {@code a=}
 */
public record Sdp(String name, List<String> attributes, List<Media> media) {
    public static final String CONTENT_TYPE = "application/sdp";

    private static final int HIGHEST_PORT = 65_535;
    // Each stream and each format costs a search of the other lines.
    private static final int MOST_STREAMS = 64;
    private static final int MOST_FORMATS = 128;

    /** The SDP in a SIP body, bare or in a multipart. */
    public static Sdp in(Body body) throws MalformedException {
        return parse(body.find(CONTENT_TYPE)
                .orElseThrow(() -> new MalformedException("the message has no SDP"))
                .text());
    }

    public static Sdp parse(String text) throws MalformedException {
        List<List<String>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        for (String line : text.lines().map(String::strip).toList()) {
            if (line.startsWith("m=")) {
                sections.add(new ArrayList<>());
            }
            sections.get(sections.size() - 1).add(line);
        }
        List<String> session = sections.get(0);
        if (!session.contains("v=0")) {
            throw new MalformedException("the SDP does not begin with v=0");
        }
        if (sections.size() - 1 > MOST_STREAMS) {
            throw new MalformedException("the SDP has more than " + MOST_STREAMS + " m= lines");
        }
        List<Media> media = new ArrayList<>();
        for (List<String> section : sections.subList(1, sections.size())) {
            media.add(parseMedia(section, session));
        }
        return new Sdp(first(session, "s=").orElse("-"), values(session, "a="), media);
    }

    public Optional<Media> first(String type) {
        return media.stream()
                .filter(stream -> stream.type().equalsIgnoreCase(type))
                .findFirst();
    }

    /** All of our own streams are at one address, which is that of the first. */
    public Body toBody(long sessionId, long version) {
        InetAddress address = media.get(0).address();
        String connection = (address instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + Addresses.format(address);
        List<String> lines = new ArrayList<>(
                List.of("v=0", "o=- " + sessionId + " " + version + " " + connection, "s=" + name, "c=" + connection));
        lines.add("t=0 0");
        attributes.forEach(attribute -> lines.add("a=" + attribute));
        for (Media stream : media) {
            String formats = String.join(" ", stream.formats());
            lines.add("m=" + stream.type() + " " + stream.port() + " " + stream.protocol() + " " + formats);
            if (!stream.information().isEmpty()) {
                lines.add("i=" + stream.information());
            }
            stream.attributes().forEach(attribute -> lines.add("a=" + attribute));
        }
        return Body.text(CONTENT_TYPE, String.join("\r\n", lines) + "\r\n");
    }

    private static Media parseMedia(List<String> section, List<String> session) throws MalformedException {
        List<String> words = List.of(section.get(0).substring(2).split("\\s+"));
        if (words.size() < 4 || !words.get(1).matches("\\d{1,5}") || Integer.parseInt(words.get(1)) > HIGHEST_PORT) {
            throw new MalformedException("the SDP line '" + section.get(0) + "' is not 'm=type port protocol format'");
        }
        if (words.size() - 3 > MOST_FORMATS) {
            throw new MalformedException("an m= line of the SDP has more than " + MOST_FORMATS + " formats");
        }
        String connection = first(section, "c=")
                .or(() -> first(session, "c="))
                .orElseThrow(() -> new MalformedException("the SDP has no c= line"));
        InetAddress address = Addresses.literal(connection.substring(connection.lastIndexOf(' ') + 1))
                .orElseThrow(() -> new MalformedException("the SDP line 'c=" + connection + "' has no IP address"));
        return new Media(
                words.get(0),
                address,
                Integer.parseInt(words.get(1)),
                words.get(2),
                words.subList(3, words.size()),
                first(section, "i=").orElse(""),
                values(section, "a="));
    }

    private static Optional<String> first(List<String> lines, String prefix) {
        return values(lines, prefix).stream().findFirst();
    }

    private static List<String> values(List<String> lines, String prefix) {
        return lines.stream()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .toList();
    }
}
