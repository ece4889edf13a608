package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads the aliases of an sdrtrunk playlist. The rest of it holds passwords, and is neither kept nor quoted. */
final class SdrtrunkPlaylist {
    private static final String P25 = "p25";

    /** The kind of system that each of sdrtrunk's protocols is. */
    private static final Map<String, String> KINDS = Map.of("APCO25", P25, "APCO25_PHASE2", P25, "MDC1200", "analog");

    private static final int DEEPEST = 32;
    /** Room for the most rows that a file may have, at eight elements each. */
    private static final int MOST_ELEMENTS = 8 * Limits.OF_A_FILE.rows();

    private record Found(Row row, String aliasList, String protocol) {
        String kind() {
            return KINDS.getOrDefault(protocol, protocol);
        }
    }

    private record Alias(String name, String list, String group) {}

    private final XMLStreamReader xml;
    private final int linesBefore;
    private final Findings findings;
    private final List<Found> found = new ArrayList<>();

    private SdrtrunkPlaylist(XMLStreamReader xml, int linesBefore, Findings findings) {
        this.xml = xml;
        this.linesBefore = linesBefore;
        this.findings = findings;
    }

    /** With no {@code kind} of system, the IDs are those of the playlist's only protocol, or else of P25. */
    static Listing read(String content, Hints hints, @Nullable String kind, Findings findings, Progress progress) {
        // The JDK's parser scans a DTD even when told not to support one, and a damaged one makes it throw anything.
        int doctype = content.indexOf("<!DOCTYPE");
        if (doctype >= 0) {
            throw Findings.unreadable(
                    Text.lineAt(content, doctype), "a playlist has no DOCTYPE, and none is read", "remove it");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        int start = content.indexOf('<');
        int linesBefore = Text.lineAt(content, start) - 1;
        try {
            SdrtrunkPlaylist playlist = new SdrtrunkPlaylist(
                    factory.createXMLStreamReader(new StringReader(content.substring(start))), linesBefore, findings);
            playlist.readAliases(Text.lineAt(content, content.length()), progress);
            return playlist.select(hints, kind);
        } catch (XMLStreamException e) {
            throw Findings.unreadable(
                    linesBefore + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
                    "the XML is damaged or cut short here",
                    "save the playlist again from sdrtrunk");
        }
    }

    private void readAliases(int lines, Progress progress) throws XMLStreamException {
        Alias alias = null;
        int depth = 0;
        int elements = 0;
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                String name = xml.getLocalName().toLowerCase(Locale.ROOT);
                requireWithinLimits(++depth, ++elements);
                if (depth == 1 && !name.equals("playlist")) {
                    throw Refusal.invalid("the file is XML or HTML, but no sdrtrunk playlist; save the list as CSV");
                } else if (depth == 2) {
                    alias = name.equals("alias")
                            ? new Alias(attribute("name"), attribute("list"), attribute("group"))
                            : null;
                } else if (depth == 3 && alias != null && name.equals("id")) {
                    readId(alias);
                }
                if (elements % Progress.ROWS_A_STEP == 0) {
                    progress.reached(new Progress.Step("reading", line(), lines));
                }
            }
        }
    }

    private void requireWithinLimits(int depth, int elements) {
        if (depth > DEEPEST) {
            throw Findings.unreadable(
                    line(),
                    "the XML is nested more than " + DEEPEST + " deep",
                    "save the playlist again from sdrtrunk");
        } else if (elements > MOST_ELEMENTS) {
            throw Findings.unreadable(
                    line(), "the XML has more than " + MOST_ELEMENTS + " elements", "split it, and import each part");
        }
    }

    private void readId(Alias alias) {
        String type = attribute("type").toLowerCase(Locale.ROOT);
        String protocol = attribute("protocol").toUpperCase(Locale.ROOT);
        String id = attribute("value");
        switch (type) {
            case "talkgroup", "radio" -> add(alias, type, protocol, id);
            case "p25fullyqualifiedtalkgroup", "p25fullyqualifiedradio" -> {
                String wacn = attribute("wacn");
                String system = attribute("system");
                if (wacn.matches("\\d{1,7}") && system.matches("\\d{1,4}")) {
                    String home =
                            String.format(Locale.ROOT, "%05x.%03x.", Integer.valueOf(wacn), Integer.valueOf(system));
                    add(alias, type, "APCO25", home + id);
                } else {
                    findings.refuse(line(), Cells.quote(id) + " has no WACN and system in decimal", "correct them");
                }
            }
            case "talkgrouprange", "radiorange" ->
                findings.note(line(), "Skipped as a range, since the roster lists each ID by itself");
            default -> {}
        }
    }

    /** sdrtrunk files an MDC radio as a talkgroup. */
    private void add(Alias alias, String type, String protocol, String id) {
        ListKind list = type.endsWith("radio") || protocol.equals("MDC1200") ? ListKind.RADIOS : ListKind.TALKGROUPS;
        found.add(new Found(new Row(line(), list, id, alias.name(), "", alias.group(), null), alias.list(), protocol));
        Limits.OF_A_FILE.requireRows(found.size());
    }

    private Listing select(Hints hints, @Nullable String system) {
        List<Found> listed = inList(hints.aliasList());
        Set<String> kinds = listed.stream().map(Found::kind).collect(Collectors.toSet());
        String kind =
                system != null ? system : kinds.size() == 1 ? kinds.iterator().next() : P25;
        List<Row> rows = new ArrayList<>();
        Set<String> lists = new TreeSet<>();
        for (Found one : listed) {
            if (one.protocol().isEmpty() || one.kind().equals(kind)) {
                rows.add(one.row());
                lists.add(Cells.quote(one.aliasList()));
            } else {
                findings.note(one.row().number(), "Skipped as an ID of another technology than " + kind);
            }
        }
        if (lists.size() > 1) {
            String several =
                    "playlist has the alias lists " + String.join(", ", lists) + ": choose one with --alias-list";
            findings.note("The " + several + ". All are read.");
            findings.doubt("the " + several);
        }
        return new Listing("sdrtrunk", List.of(), rows, Base.DECIMAL, KINDS.containsValue(kind) ? kind : null);
    }

    private List<Found> inList(@Nullable String name) {
        List<Found> listed = found.stream()
                .filter(one -> name == null || one.aliasList().equalsIgnoreCase(name))
                .toList();
        if (name != null && listed.isEmpty() && !found.isEmpty()) {
            throw Refusal.invalid("the playlist has no alias list " + Cells.quote(name) + "; it has "
                    + found.stream()
                            .map(one -> Cells.quote(one.aliasList()))
                            .distinct()
                            .collect(Collectors.joining(", ")));
        }
        return listed;
    }

    private String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
                return Cells.clean(xml.getAttributeValue(i));
            }
        }
        return "";
    }

    private int line() {
        return linesBefore + xml.getLocation().getLineNumber();
    }
}
