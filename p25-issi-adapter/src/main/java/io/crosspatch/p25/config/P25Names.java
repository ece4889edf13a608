package io.crosspatch.p25.config;

import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.p25.wire.UnitId;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** P25 identities as radio people write them: WACN and system in hex, the unit or talkgroup in decimal. */
public final class P25Names {
    public static final String KIND = "p25";

    /** Those above belong to the infrastructure, or mean everyone. */
    private static final int HIGHEST_UNIT = 0xfffffb;

    private static final int HIGHEST_GROUP = 0xfffe;
    private static final Pattern ID = Pattern.compile("(?i)(?:([0-9a-f]{1,5})\\.([0-9a-f]{1,3})\\.)?(\\d{1,8})");
    private static final Pattern RFSS =
            Pattern.compile("(?i)([0-9a-f]{1,2})\\.([0-9a-f]{1,3})\\.([0-9a-f]{1,5})(?:\\.p25dr)?");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,8}) *[-\u2013] *(\\d{1,8})");

    private P25Names() {}

    /** Null for unit 0, which names nobody. A radio keeps its own WACN and system wherever it is heard. */
    public static @Nullable Identity identity(UnitId unit) {
        return unit.isKnown() ? new Identity(KIND, prefix(unit.wacn(), unit.system()) + unit.unit()) : null;
    }

    public static UnitId unit(@Nullable Identity identity) {
        Matcher id = ID.matcher(identity == null ? "" : identity.address());
        if (!id.matches() || id.group(1) == null || Integer.parseInt(id.group(3)) > 0xffffff) {
            return UnitId.UNKNOWN;
        }
        return new UnitId(hex(id.group(1)), hex(id.group(2)), Integer.parseInt(id.group(3)));
    }

    /** The reverse of {@link #name}. */
    public static GroupId group(String name) {
        UnitId parts = unit(new Identity(KIND, name));
        return new GroupId(parts.wacn(), parts.system(), parts.unit());
    }

    public static String name(GroupId group) {
        return prefix(group.wacn(), group.system()) + group.group();
    }

    public static Setting<Identity> unitSetting(String key, RfssId home) {
        String expected = "a unit ID in decimal, from 1 to " + HIGHEST_UNIT + ", or WACN.system.unit";
        return new Setting<>(key, expected, "1007", text -> {
            UnitId unit = parse(text, home, HIGHEST_UNIT);
            return new Identity(KIND, prefix(unit.wacn(), unit.system()) + unit.unit());
        });
    }

    static Setting<GroupId> groupSetting(String key, RfssId home) {
        String expected = "a talkgroup ID in decimal, from 1 to " + HIGHEST_GROUP + ", or WACN.system.talkgroup";
        return new Setting<>(key, expected, "819", text -> {
            UnitId parts = parse(text, home, HIGHEST_GROUP);
            return new GroupId(parts.wacn(), parts.system(), parts.unit());
        });
    }

    static Setting<RfssId> rfssSetting(String key, String example) {
        return new Setting<>(key, "RFSS.system.WACN in hex, of at most 2, 3 and 5 digits", example, text -> {
            Matcher rfss = RFSS.matcher(text);
            Setting.require(rfss.matches());
            return new RfssId(hex(rfss.group(3)), hex(rfss.group(2)), hex(rfss.group(1)));
        });
    }

    static Setting<Naming> poolSetting(String key, RfssId home) {
        String expected = "a range of unit IDs in decimal, from 1 to " + HIGHEST_UNIT + ", lowest first";
        return new Setting<>(key, expected, "9000000-9000999", text -> {
            Matcher range = RANGE.matcher(text);
            Setting.require(range.matches());
            int first = Integer.parseInt(range.group(1));
            int last = Integer.parseInt(range.group(2));
            Setting.require(first >= 1 && first <= last && last <= HIGHEST_UNIT);
            return new Naming.Pool(KIND, prefix(home.wacn(), home.system()), first, last);
        });
    }

    private static UnitId parse(String text, RfssId home, int highest) {
        Matcher id = ID.matcher(text);
        Setting.require(id.matches());
        int number = Integer.parseInt(id.group(3));
        Setting.require(number >= 1 && number <= highest);
        return id.group(1) == null
                ? new UnitId(home.wacn(), home.system(), number)
                : new UnitId(hex(id.group(1)), hex(id.group(2)), number);
    }

    private static String prefix(int wacn, int system) {
        HexFormat hex = HexFormat.of();
        return hex.toHexDigits(wacn, 5) + "." + hex.toHexDigits(system, 3) + ".";
    }

    private static int hex(String digits) {
        return Integer.parseInt(digits, 16);
    }
}
