package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A list of radios or talkgroups, in any of the formats. Every failure is a {@link Refusal}. */
public final class RosterFile {
    public static final int LONGEST_ALIAS = 200;
    public static final int LONGEST_DESCRIPTION = 1_000;

    private static final Pattern JSON = Pattern.compile("[\\s\\[]*+\\{\\s*+\"");

    /** A row whose ID its system has accepted. */
    public record Entry(Row row, Address address) {}

    private final Listing listing;
    private final List<Row> rows;
    private final String encoding;
    private final Hints hints;
    private final Findings findings;

    private RosterFile(Listing listing, String encoding, Hints hints, Findings findings) {
        this.listing = listing;
        this.rows = listing.rows().stream()
                .filter(row -> hints.list() == null || row.list() == hints.list())
                .toList();
        this.encoding = encoding;
        this.hints = hints;
        this.findings = findings;
    }

    /** {@code kind} is the technology of the system that the file is for, if that is known. */
    public static RosterFile read(byte[] file, Hints hints, @Nullable String kind, Progress progress) {
        Limits.OF_A_FILE.requireOctets(file.length);
        Findings findings = new Findings();
        Text text = Text.decode(file, hints.encoding(), findings);
        String content = text.content();
        if (content.isBlank()) {
            throw Refusal.invalid("the file is empty");
        }
        Listing listing;
        if (isXml(content)) {
            listing = SdrtrunkPlaylist.read(content, hints, kind, findings, progress);
        } else if (DvmRules.recognises(content)) {
            listing = DvmRules.read(content, findings, progress);
        } else if (JSON.matcher(content).lookingAt()) {
            throw Refusal.invalid("the file is JSON; give the list as CSV");
        } else {
            listing = CsvList.read(content, hints, findings, progress);
        }
        return new RosterFile(listing, text.encoding().name(), hints, findings);
    }

    /** Every row with its ID as the system spells it, or else a refusal with every mistake. */
    public List<Entry> check(RosterSystem system, Progress progress) {
        if (rows.isEmpty()) {
            findings.requireNoMistakes();
            throw Refusal.invalid("the file lists no " + (hints.list() == null ? "radios or talkgroups" : hints.list())
                    + " for system '" + system.id() + "'"
                    + (findings.notes().isEmpty() ? "" : ". " + String.join(" ", findings.notes())));
        }
        Base base = hints.base() != null ? hints.base() : listing.base();
        IdColumn ids = new IdColumn(rows, base, hints.offset(), system.notation(), findings);
        List<Entry> entries = new ArrayList<>(rows.size());
        Map<String, Row> radios = new HashMap<>();
        Map<String, Row> groups = new HashMap<>();
        int done = 0;
        for (Row row : rows) {
            try {
                Address address = address(row, ids, system);
                Row earlier = (row.list() == ListKind.RADIOS ? radios : groups).putIfAbsent(address.canonical(), row);
                if (earlier != null) {
                    findings.refuse(
                            row.number(),
                            Cells.quote(row.id()) + " is a duplicate of the ID on row " + earlier.number(),
                            "keep one of the two");
                }
                if (row.alias().isEmpty()) {
                    findings.note(row.number(), "With no alias, so named by the ID unless the roster has one");
                }
                checkLength(row, row.alias(), LONGEST_ALIAS);
                checkLength(row, row.category(), LONGEST_ALIAS);
                checkLength(row, row.description(), LONGEST_DESCRIPTION);
                entries.add(new Entry(row, address));
            } catch (BadId e) {
                findings.refuse(row.number(), e.fault(), e.fix());
            }
            progress.count("checking", ++done, rows.size());
        }
        findings.requireNoMistakes();
        return entries;
    }

    public String format() {
        return listing.format();
    }

    public ListKind list() {
        boolean radios = rows.stream().anyMatch(row -> row.list() == ListKind.RADIOS);
        boolean groups = rows.stream().anyMatch(row -> row.list() == ListKind.TALKGROUPS);
        return !groups ? ListKind.RADIOS : radios ? ListKind.BOTH : ListKind.TALKGROUPS;
    }

    public String encoding() {
        return encoding;
    }

    public List<String> columns() {
        return listing.columns();
    }

    public Findings findings() {
        return findings;
    }

    /** The kind of system that the file seems to be for. */
    public Optional<String> technology() {
        boolean uris = !rows.isEmpty() && IdColumn.isUri(rows.get(0).id());
        return uris ? Optional.of("mcptt") : Optional.ofNullable(listing.technology());
    }

    private static Address address(Row row, IdColumn ids, RosterSystem system) throws BadId {
        if (row.id().isEmpty()) {
            String whose = row.alias().isEmpty() ? "the row" : Cells.quote(row.alias());
            throw new BadId(whose + " has no ID", "give it one, or remove the row");
        }
        String id = ids.spell(row.id());
        try {
            return row.list() == ListKind.RADIOS ? system.radio(id) : system.group(id);
        } catch (BadId e) {
            throw id.equals(row.id()) ? e : new BadId(e.fault() + " (written " + Cells.quote(row.id()) + ")", e.fix());
        }
    }

    private void checkLength(Row row, String text, int longest) {
        if (text.length() > longest) {
            findings.refuse(
                    row.number(), Cells.quote(text) + " is longer than " + longest + " characters", "shorten it");
        }
    }

    /** A list of SIP URIs may begin with a bracket too. */
    private static boolean isXml(String content) {
        String start = content.stripLeading();
        return start.startsWith("<") && !start.regionMatches(true, 0, "<sip", 0, 4);
    }
}
