package io.crosspatch.control.roster.lists;

import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Notation;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import java.util.ArrayList;
import java.util.List;

/** A system as the roster needs it. Its own technology judges and spells each ID, just as in the configuration. */
public final class RosterSystem {
    private static final Home AT_THE_PEER = new Home(false, false);
    private static final int GROUP_LINE = 2;

    @FunctionalInterface
    private interface Parser {
        String canonical(String text) throws BadId;
    }

    private final SystemId id;
    private final Owners owners;
    private final SystemPlan<?, ?> plan;
    private final Setting<Identity> radios;

    public RosterSystem(SystemId id, Owners owners, SystemPlan<?, ?> plan) {
        this.id = id;
        this.owners = owners;
        this.plan = plan;
        this.radios = plan.identitySetting(id.name());
    }

    public SystemId id() {
        return id;
    }

    public Owners owners() {
        return owners;
    }

    public Notation notation() {
        return plan.notation();
    }

    public Address radio(String text) throws BadId {
        return address(text, this::canonicalRadio);
    }

    public Address group(String text) throws BadId {
        return address(text, this::canonicalGroup);
    }

    /** The short form of a radio's canonical address. */
    public String shortId(Identity radio) {
        return shorten(radio.address(), "", this::canonicalRadio);
    }

    private String canonicalRadio(String text) throws BadId {
        try {
            return radios.parser().apply(text).address();
        } catch (IllegalArgumentException e) {
            throw new BadId(outOfRange(text, "radio"), "write " + radios.expected() + ", such as " + radios.example());
        }
    }

    /** Reads it as a leg of a patch, heeding only what is said of its line. */
    private String canonicalGroup(String text) throws BadId {
        List<Problem> problems = new ArrayList<>();
        Node.Entry group = new Node.Entry(GROUP_LINE, "group", new Node.Scalar(GROUP_LINE, text));
        Section leg = new Section("the talkgroup", 1, new Node.Mapping(1, List.of(group)), problems);
        String address = plan.readGroup(leg, AT_THE_PEER).address();
        for (Problem problem : problems) {
            if (problem.line() == GROUP_LINE && problem.cause().startsWith("'group'")) {
                throw new BadId(outOfRange(text, "talkgroup"), problem.fix());
            } else if (problem.line() == GROUP_LINE) {
                throw new BadId(Cells.quote(text) + " cannot be used: " + problem.cause(), problem.fix());
            }
        }
        return address;
    }

    private String outOfRange(String text, String noun) {
        boolean number = notation() == Notation.DECIMAL && text.matches("-?\\d+");
        return Cells.quote(text) + (number ? " is out of range for a " + noun : " is no " + noun + "'s ID")
                + " on system '" + id + "'";
    }

    private static Address address(String text, Parser parser) throws BadId {
        String canonical = parser.canonical(text);
        return new Address(shorten(canonical, text, parser), canonical);
    }

    /** The shortest end of the address that means the same. {@code known} is a spelling that does. */
    private static String shorten(String canonical, String known, Parser parser) {
        int last = Math.max(canonical.lastIndexOf('.'), canonical.lastIndexOf('-'));
        for (int cut : new int[] {last, canonical.indexOf('.')}) {
            String end = canonical.substring(cut + 1);
            if (end.equals(known)) {
                return known;
            } else if (means(end, canonical, parser)) {
                return end;
            }
        }
        return canonical;
    }

    private static boolean means(String text, String canonical, Parser parser) {
        try {
            return parser.canonical(text).equals(canonical);
        } catch (BadId notOne) {
            return false;
        }
    }
}
