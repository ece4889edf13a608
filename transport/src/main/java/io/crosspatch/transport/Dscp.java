package io.crosspatch.transport;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import java.util.Locale;

/** A Differentiated Services code point (RFC 2474), by which routers tell how urgent a packet is. */
public record Dscp(int codePoint) {
    /** RFC 4594's class for telephony. */
    public static final Dscp EF = new Dscp(46);

    /** RFC 4594's class for signalling. */
    public static final Dscp CS5 = new Dscp(40);

    private static final int HIGHEST = 63;
    private static final Setting<Dscp> VOICE = setting("voice", "ef");
    private static final Setting<Dscp> SIGNALLING = setting("signalling", "cs5");

    /** What a system's packets are marked with. Floor control goes as voice, so that neither overtakes the other. */
    public record Marks(Dscp voice, Dscp signalling) {
        public static final Marks USUAL = new Marks(EF, CS5);

        public static Marks read(Section system) {
            Section dscp = system.section("dscp");
            Marks marks = new Marks(dscp.get(VOICE), dscp.get(SIGNALLING));
            dscp.rejectUnknownKeys();
            return marks;
        }
    }

    /** For a system whose signalling travels with its voice. */
    public static Dscp readVoice(Section system) {
        Section dscp = system.section("dscp");
        Dscp voice = dscp.get(VOICE);
        dscp.rejectUnknownKeys();
        return voice;
    }

    /** IPv4's type of service, or IPv6's traffic class. The two bits below the code point are the kernel's. */
    public int octet() {
        return codePoint << 2;
    }

    private static Setting<Dscp> setting(String key, String usual) {
        return new Setting<>(key, "ef, cs0 to cs7, af11 to af43, or a number from 0 to 63", usual, Dscp::parse);
    }

    private static Dscp parse(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        if (name.equals("ef")) {
            return EF;
        }
        if (name.matches("cs[0-7]")) {
            return new Dscp(8 * (name.charAt(2) - '0'));
        }
        if (name.matches("af[1-4][1-3]")) {
            return new Dscp(8 * (name.charAt(2) - '0') + 2 * (name.charAt(3) - '0'));
        }
        int number = Integer.parseInt(name);
        Setting.require(number >= 0 && number <= HIGHEST);
        return new Dscp(number);
    }
}
