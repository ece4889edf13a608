package io.crosspatch.server.decode;

import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.mcptt.wire.AmrWbParameters;
import io.crosspatch.mcptt.wire.AmrWbPayload.Packing;
import io.crosspatch.mcptt.wire.LmrPayload;
import io.crosspatch.server.decode.Finding.Protocol;
import io.crosspatch.tetra.wire.TrafficPdu;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.CapturedPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the SDP seen so far says of each media port. */
final class MediaPorts {
    static final int FIRST_DYNAMIC_TYPE = 96;

    /** What an RTP payload type stands for. */
    enum Format {
        ISSI,
        ISI,
        AMR_WB_EFFICIENT,
        AMR_WB_ALIGNED,
        MCPTT_IMBE,
        MCPTT_SEALED_IMBE,
        MCPTT_TETRA,
        MCPTT_SEALED_TETRA,
        PCMU,
        PCMA,
        TELEPHONE_EVENT,
        /** Another codec. */
        OTHER,
        /** Some MCPTT servers send no rtpmap, and mean the mandatory codec. */
        PERHAPS_AMR_WB
    }

    /** A port, with the protocol in which any rubbish sent there is reported. */
    private record Port(@Nullable Protocol protocol, Map<Integer, Format> formats, boolean secured) {}

    private final Map<InetSocketAddress, InetSocketAddress> voiceByFloor = new Recent<>();
    private final Map<InetSocketAddress, Port> ports = new Recent<>();

    void learn(Sdp sdp) throws MalformedException {
        boolean mcptt = sdp.media().stream().anyMatch(MediaPorts::isFloorControl);
        // Floor control goes under the keys of the audio, and its own line does not say so.
        boolean secured = sdp.media().stream().anyMatch(MediaPorts::isSecured);
        InetSocketAddress voice = null;
        InetSocketAddress floor = null;
        for (Media media : sdp.media()) {
            if (media.port() != 0) {
                if (isFloorControl(media)) {
                    floor = media.socketAddress();
                } else if (voice == null) {
                    voice = media.socketAddress();
                }
                ports.put(
                        media.socketAddress(),
                        isFloorControl(media)
                                ? new Port(Protocol.MCPTT_FLOOR, Map.of(), secured)
                                : rtpPort(media, mcptt));
            }
        }
        if (floor != null && voice != null) {
            voiceByFloor.put(floor, voice);
        }
    }

    /** The port for the voice of the MCPTT session whose floor control goes to this one. */
    Optional<InetSocketAddress> voiceBeside(InetSocketAddress floor) {
        return Optional.ofNullable(voiceByFloor.get(floor));
    }

    /** The protocol announced for the packet's destination, or failing that for its source. */
    Optional<Protocol> protocol(CapturedPacket packet) {
        return ends(packet).findFirst().map(Port::protocol);
    }

    /** Whether the SDP for that same port asked for SRTP. */
    boolean isSecured(CapturedPacket packet) {
        return ends(packet).findFirst().filter(Port::secured).isPresent();
    }

    /** The receiver's SDP counts, unless it only lets us guess and the sender's says more. */
    Optional<Format> format(CapturedPacket packet, int payloadType) {
        return ends(packet)
                .map(port -> port.formats().get(payloadType))
                .filter(Objects::nonNull)
                .min(Comparator.comparing(format -> format == Format.PERHAPS_AMR_WB));
    }

    private Stream<Port> ends(CapturedPacket packet) {
        return Stream.of(packet.to(), packet.from()).map(ports::get).filter(Objects::nonNull);
    }

    static boolean isSecured(Media media) {
        return media.protocol().toUpperCase(Locale.ROOT).contains("SAVP");
    }

    private static boolean isFloorControl(Media media) {
        return media.formats().stream().anyMatch("MCPTT"::equalsIgnoreCase);
    }

    private static Port rtpPort(Media media, boolean mcptt) throws MalformedException {
        Map<Integer, Format> formats = new LinkedHashMap<>();
        for (String type : media.formats()) {
            if (type.matches("\\d{1,3}")) {
                formats.put(Integer.parseInt(type), format(media, type, mcptt));
            }
        }
        Protocol protocol = formats.values().stream()
                .flatMap(format -> Stream.ofNullable(protocolOf(format)))
                .findFirst()
                .orElse(null);
        return new Port(protocol, formats, isSecured(media));
    }

    private static @Nullable Protocol protocolOf(Format format) {
        return switch (format) {
            case ISSI -> Protocol.ISSI;
            case ISI -> Protocol.ISI;
            case AMR_WB_EFFICIENT, AMR_WB_ALIGNED, PERHAPS_AMR_WB -> Protocol.AMR_WB;
            case MCPTT_IMBE, MCPTT_SEALED_IMBE -> Protocol.MCPTT_IMBE;
            case MCPTT_TETRA, MCPTT_SEALED_TETRA -> Protocol.MCPTT_TETRA;
            case PCMU, PCMA -> Protocol.G711;
            case TELEPHONE_EVENT, OTHER -> null;
        };
    }

    private static Format format(Media media, String type, boolean mcptt) throws MalformedException {
        Optional<LmrPayload> provisional = media.rtpmap(type).flatMap(LmrPayload::fromRtpmap);
        if (provisional.isPresent()) {
            return switch (provisional.get()) {
                case IMBE -> Format.MCPTT_IMBE;
                case SEALED_IMBE -> Format.MCPTT_SEALED_IMBE;
                case TETRA -> Format.MCPTT_TETRA;
                case SEALED_TETRA -> Format.MCPTT_SEALED_TETRA;
            };
        }
        String encoding = media.rtpmap(type).orElse("").split("/", 2)[0].toUpperCase(Locale.ROOT);
        if (List.of("X-TIA-P25-IMBE", "X-TIA-P25-FULLRATE").contains(encoding)) {
            return Format.ISSI;
        }
        if (encoding.equals(TrafficPdu.ENCODING)) {
            return Format.ISI;
        }
        if (encoding.equals("AMR-WB")) {
            AmrWbParameters parameters = AmrWbParameters.parse(media.fmtp(type).orElse(""));
            if (!parameters.isSupported()) {
                return Format.OTHER;
            }
            return parameters.packing() == Packing.OCTET_ALIGNED ? Format.AMR_WB_ALIGNED : Format.AMR_WB_EFFICIENT;
        }
        if (encoding.equalsIgnoreCase(TelephoneEvent.ENCODING)) {
            return Format.TELEPHONE_EVENT;
        }
        if (encoding.equals("PCMU") || encoding.equals("PCMA")) {
            return Format.valueOf(encoding);
        }
        boolean unnamedVoice = encoding.isEmpty() && media.type().equalsIgnoreCase("audio");
        return mcptt && unnamedVoice && Integer.parseInt(type) >= FIRST_DYNAMIC_TYPE
                ? Format.PERHAPS_AMR_WB
                : unnamedVoice ? staticFormat(Integer.parseInt(type)) : Format.OTHER;
    }

    /** RFC 3551 table 4. */
    static Format staticFormat(int payloadType) {
        return switch (payloadType) {
            case 0 -> Format.PCMU;
            case 8 -> Format.PCMA;
            default -> Format.OTHER;
        };
    }
}
