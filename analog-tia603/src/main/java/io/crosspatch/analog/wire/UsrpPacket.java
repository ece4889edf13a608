package io.crosspatch.analog.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.transport.MalformedException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A datagram of the USRP protocol, as AllStarLink, SvxLink and DVSwitch speak it. It has no specification. */
public sealed interface UsrpPacket {
    int HEADER_OCTETS = 32;
    int SAMPLES = 160;
    int FULL_OCTETS = HEADER_OCTETS + Short.BYTES * SAMPLES;

    /** 20 ms from a station that is keyed. */
    @SuppressWarnings("ArrayRecordComponent") // It has one reader.
    record Voice(short[] samples) implements UsrpPacket {}

    record Unkey() implements UsrpPacket {}

    /** Comes before an over's voice. An ID of 0 names nobody. */
    record Talker(int id, int talkgroup, String name) implements UsrpPacket {}

    record Digits(String keys) implements UsrpPacket {}

    /** A ping, a client's registration or a remote command, on none of which a gateway acts. */
    record Other(int type) implements UsrpPacket {}

    static boolean isUsrp(byte[] datagram) {
        return new String(datagram, 0, Math.min(4, datagram.length), US_ASCII).equals("USRP");
    }

    /** Of a datagram that has been parsed. Some peers leave it unset. */
    static int sequenceOf(byte[] datagram) {
        return ByteBuffer.wrap(datagram).getInt(4);
    }

    static UsrpPacket parse(byte[] datagram) throws MalformedException {
        if (!isUsrp(datagram)) {
            throw new MalformedException("a datagram does not begin with USRP");
        } else if (datagram.length < HEADER_OCTETS) {
            throw new MalformedException(
                    "a USRP datagram of " + datagram.length + " octets is shorter than its header");
        }
        // One peer puts the type at the other end of its field, and one leaves all but the key-up uninitialised.
        boolean keyed = datagram[15] == 1;
        int type = (datagram[20] != 0 ? datagram[20] : datagram[23]) & 0xff;
        if (datagram.length == HEADER_OCTETS) {
            return type == 3 && datagram[21] == 0 && datagram[22] == 0 ? new Other(type) : new Unkey();
        } else if (keyed && datagram.length == FULL_OCTETS) {
            short[] samples = new short[SAMPLES];
            ByteBuffer.wrap(datagram, HEADER_OCTETS, 2 * SAMPLES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer()
                    .get(samples);
            return new Voice(samples);
        }
        return switch (type) {
            case 0, 6 -> keyed ? readMuLaw(type, datagram) : new Unkey();
            case 1 -> readDigits(datagram);
            case 2 -> datagram[HEADER_OCTETS] == 8 ? readTalker(datagram) : new Other(type);
            case 3, 4 -> new Other(type);
            default -> throw new MalformedException("USRP type " + type + " is not supported");
        };
    }

    /** Some peers take only a bare header for an unkey, and only a full-length datagram for a talker. */
    default byte[] toBytes(int sequence) {
        ByteBuffer out =
                ByteBuffer.allocate(this instanceof Unkey || this instanceof Other ? HEADER_OCTETS : FULL_OCTETS);
        out.put("USRP".getBytes(US_ASCII)).putInt(sequence).position(HEADER_OCTETS);
        if (this instanceof Voice voice) {
            out.put(15, (byte) 1).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().put(voice.samples());
        } else if (this instanceof Talker talker) {
            // The length is one octet, and a character may take four.
            byte[] name = talker.name()
                    .codePoints()
                    .filter(letter -> !Character.isISOControl(letter))
                    .limit(48)
                    .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                    .toString()
                    .replaceFirst("^[{\\s]+", "")
                    .getBytes(UTF_8);
            out.put(20, (byte) 2).put((byte) 8).putInt(((13 + name.length) << 24) | (talker.id() & 0xffffff));
            out.putInt(0).putInt((talker.talkgroup() << 8) | 2).put((byte) 1).put(name);
        } else if (this instanceof Digits digits) {
            out.put(20, (byte) 1).put(digits.keys().getBytes(US_ASCII));
        } else if (this instanceof Other other) {
            out.put(20, (byte) other.type());
        }
        return out.array();
    }

    private static Voice readMuLaw(int type, byte[] datagram) throws MalformedException {
        if (type != 6 || datagram.length != HEADER_OCTETS + SAMPLES) {
            throw new MalformedException("USRP voice of " + (datagram.length - HEADER_OCTETS) + " octets is not 20 ms");
        }
        short[] samples = new short[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            samples[i] = G711.MU_LAW.decode(datagram[HEADER_OCTETS + i]);
        }
        return new Voice(samples);
    }

    private static Digits readDigits(byte[] datagram) throws MalformedException {
        String keys = text(datagram, HEADER_OCTETS, datagram.length);
        if (keys.length() > FULL_OCTETS - HEADER_OCTETS) {
            throw new MalformedException("a USRP datagram has " + keys.length() + " digits, more than fit in one");
        }
        return new Digits(keys);
    }

    private static Talker readTalker(byte[] datagram) throws MalformedException {
        int nameAt = HEADER_OCTETS + 14;
        if (datagram.length < nameAt) {
            throw new MalformedException("USRP talker metadata is cut off");
        }
        ByteBuffer in = ByteBuffer.wrap(datagram);
        String name = text(datagram, nameAt, datagram.length);
        Matcher callSign = Pattern.compile("\"call\"\\s*:\\s*\"([^\"]*)\"").matcher(name);
        return new Talker(
                in.getInt(HEADER_OCTETS + 1) & 0xffffff,
                in.getInt(HEADER_OCTETS + 8) & 0xffffff,
                callSign.find() ? callSign.group(1) : name);
    }

    private static String text(byte[] datagram, int from, int limit) {
        int end = from;
        while (end < limit && datagram[end] != 0) {
            end++;
        }
        return new String(datagram, from, end - from, UTF_8)
                .replaceAll("\\p{Cntrl}", "")
                .strip();
    }
}
