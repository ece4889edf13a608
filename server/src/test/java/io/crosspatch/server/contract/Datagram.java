package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.tetra.wire.IsiOperation;
import io.crosspatch.tetra.wire.IsiOverSip;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipParser;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;

/**
 * What the {@link Relay} knows of a datagram.
 *
 * @param name such as "200 for INVITE", or empty for voice
 * @param identity what a retransmission has in common with its original
 */
record Datagram(String system, boolean toGateway, Plane plane, String name, String identity) {
    enum Plane {
        SIP,
        /** Floor control, and whatever else travels with the voice but is none. */
        CONTROL,
        VOICE
    }

    /** @param kind the system's, as in the configuration */
    static Datagram read(String system, String kind, boolean toGateway, byte[] bytes) throws MalformedException {
        String text = new String(bytes, ISO_8859_1);
        if (isSip(text)) {
            return new Datagram(system, toGateway, Plane.SIP, nameOf(SipParser.parse(bytes)), text);
        }
        String name = "";
        String identity = text;
        if (kind.equals("mcptt") && RtpPacket.isRtcp(bytes)) {
            name = FloorMessage.parse(bytes).get(0).type().toString();
            identity = name;
        } else if (kind.equals("p25")) {
            IssiPacket packet = IssiPacket.parse(RtpPacket.parse(bytes).payload());
            name = packet.type() == PacketType.PROGRESS ? "" : packet.type().toString();
            identity = name + packet.tsn();
        } else if (UsrpPacket.isUsrp(bytes) && !(UsrpPacket.parse(bytes) instanceof UsrpPacket.Voice)) {
            name = UsrpPacket.parse(bytes).getClass().getSimpleName();
        }
        return new Datagram(system, toGateway, name.isEmpty() ? Plane.VOICE : Plane.CONTROL, name, identity);
    }

    static boolean isSip(String text) {
        return text.startsWith("SIP/2.0 ") || text.contains(" SIP/2.0\r\n");
    }

    /** One direction of one plane of one link. */
    String flow() {
        return plane + direction();
    }

    @Override
    public String toString() {
        return name + direction();
    }

    private String direction() {
        return (toGateway ? " from " : " to ") + system;
    }

    private static String nameOf(SipMessage message) throws MalformedException {
        String name = message instanceof SipResponse response
                ? response.status() + " for " + response.sequenceMethod()
                : ((SipRequest) message).method();
        if (IsiOverSip.operationIn(message).orElse(null) instanceof IsiOperation.Invoke invoke) {
            IsiPdu pdu = invoke.anf().orElseThrow().read(invoke.tetraMessage());
            return name + " with " + pdu.getClass().getSimpleName();
        }
        return name;
    }
}
