package io.crosspatch.control.roster.lists;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column's name says of it.
 *
 * @param idRank how surely it holds the ID; 0 if it does not
 * @param aliasRank the same for the alias
 * @param list what it implies that the file lists
 */
record Heading(
        String key,
        int idRank,
        int aliasRank,
        @Nullable ListKind list,
        @Nullable Base base) {
    /** The rank of a name that can only be a radio's ID, or only a talkgroup's. */
    static final int CERTAIN = 5;

    private static final Pattern OTHER_THAN_LETTERS = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern BASE =
            Pattern.compile("(hexadecimal|hex|decimal|dec)(.*)|(.*?)(hexadecimal|hex|decimal|dec)");
    private static final Map<String, Heading> KNOWN = new HashMap<>();

    static {
        for (String radio : "radio unit subscriber su user individual source src mdc mdc1200 ani".split(" ", 0)) {
            nouns(radio, ListKind.RADIOS);
        }
        for (String group : "talkgroup tg group".split(" ", 0)) {
            nouns(group, ListKind.TALKGROUPS);
        }
        know("rid uid issi itsi mcpttid", CERTAIN, 0, ListKind.RADIOS);
        know("gssi gtsi gid mcpttgroupid", CERTAIN, 0, ListKind.TALKGROUPS);
        // Each of these can as well be something else beside a radio's ID: a fleet number, a login, a key.
        know("unitnumber unitno userid", 2, 0, ListKind.RADIOS);
        know("groupid groupnumber groupno", 2, 0, ListKind.TALKGROUPS);
        know("id ssi", 3, 0, null);
        know("number address identity identifier uri sipuri", 1, 0, null);
        know("alphatag alpha", 0, 8, null);
        know("alias optionalalias", 0, 7, null);
        know("radiouseralias", 0, 7, ListKind.RADIOS);
        know("callsign", 0, 6, null);
        know("name displayname label shortname", 0, 5, null);
        know("description", 0, 2, null);
        know("tag", 0, 1, null);
    }

    static Heading of(String name) {
        String key = key(name);
        Heading known = KNOWN.get(key);
        Matcher based = BASE.matcher(key);
        if (known != null || !based.matches()) {
            return known != null ? known : new Heading(key, 0, 0, null, null);
        }
        boolean leads = based.group(1) != null;
        Base base = based.group(leads ? 1 : 4).startsWith("hex") ? Base.HEX : Base.DECIMAL;
        String rest = based.group(leads ? 2 : 3);
        Heading noun = KNOWN.get(rest.isEmpty() || rest.equals("value") ? "id" : rest);
        return noun == null || noun.idRank() == 0
                ? new Heading(key, 0, 0, null, null)
                : new Heading(key, noun.list() == null ? CERTAIN - 1 : CERTAIN, 0, noun.list(), base);
    }

    /** Without case, accents, spaces or punctuation. */
    static String key(String name) {
        return OTHER_THAN_LETTERS.matcher(Cells.fold(name)).replaceAll("");
    }

    boolean isKnown() {
        return idRank > 0 || aliasRank > 0;
    }

    /** The noun alone can head either the IDs or the names. */
    private static void nouns(String noun, ListKind list) {
        know(noun + "id " + noun + "number " + noun + "no", CERTAIN, 0, list);
        know(noun + "alias " + noun + "tag", 0, 7, list);
        know(noun + "name " + noun + "label", 0, 4, list);
        know(noun, 2, 3, list);
    }

    private static void know(String keys, int idRank, int aliasRank, @Nullable ListKind list) {
        for (String key : keys.split(" ", 0)) {
            KNOWN.put(key, new Heading(key, idRank, aliasRank, list, null));
        }
    }
}
