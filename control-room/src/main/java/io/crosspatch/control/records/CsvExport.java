package io.crosspatch.control.records;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.identity.Owners;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The call log as a file that is safe to open in a spreadsheet. It holds one page in memory, and no connection. */
public final class CsvExport {
    private static final int PAGE = 1_000;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** A spreadsheet that expects the other separator starts a cell after each one, even inside quotes. */
    private static final Pattern FORMULA = Pattern.compile("(^|[,;])(?=[\\p{Z}\"]*[-=+@\uFF0D\uFF1D\uFF0B\uFF20])");

    /** A number is ours, and is written as it is. Anything else may be a peer's text. */
    private record Column(String title, Function<RecordedOver, @Nullable Object> value) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("Time (UTC)", RecordedOver::time),
            new Column("Patch", RecordedOver::patch),
            new Column("Alias", over -> over.who().alias()),
            new Column("Talker ID", over -> over.who().id()),
            new Column("System", RecordedOver::system),
            new Column("Group or user", RecordedOver::address),
            new Column("Via patch", RecordedOver::via),
            new Column("Urgency", RecordedOver::urgency),
            new Column("Priority", RecordedOver::priority),
            new Column("Outcome", RecordedOver::outcome),
            new Column("Ending", RecordedOver::ending),
            new Column("Duration (ms)", RecordedOver::durationMs),
            new Column("Legs reached", over -> legs(over, true)),
            new Column("Legs missed", over -> legs(over, false)),
            new Column("Latitude", over -> degrees(over.location(), Location::latitude)),
            new Column("Longitude", over -> degrees(over.location(), Location::longitude)),
            new Column("Access (ms)", RecordedOver::accessMs),
            new Column("With set-up", over -> over.accessMs() == null ? null : over.withSetUp() ? "yes" : "no"),
            new Column("Added delay (ms)", RecordedOver::addedDelayMs),
            new Column("Lost (ms)", RecordedOver::lostMs),
            new Column("Damaged (ms)", RecordedOver::damagedMs),
            new Column("Audio", RecordedOver::audio),
            new Column("Agencies", over -> String.join(" ", over.agencies())),
            // A spreadsheet would round a number of 16 digits.
            new Column("Over", over -> "#" + over.id()),
            new Column("Call", over -> over.call() == null ? null : "#" + over.call()));

    private final Records records;
    private final Caller caller;
    private final Search search;
    private final char separator;
    private final Page<RecordedOver> first;

    /** Whatever is wrong with the request is thrown here, before any of the file has been sent. */
    public CsvExport(Records records, Audit audit, Caller caller, Search search, @Nullable String separator) {
        if (separator != null && !separator.matches("comma|semicolon")) {
            throw Refusal.invalid("'separator' cannot be '" + separator + "'; give comma or semicolon");
        }
        this.records = records;
        this.caller = caller;
        this.search = search;
        this.separator = "semicolon".equals(separator) ? ';' : ',';
        this.first = records.overs(caller, search, new Page.Request(PAGE, null));
        String agency = caller.agency();
        audit.record(
                caller,
                "records.export",
                "overs",
                search.describe(),
                agency == null ? Owners.EVERYONE : Owners.of(agency));
    }

    /** Leaves the stream open. */
    public void writeTo(OutputStream out) throws IOException {
        Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        // Without this mark Excel takes UTF-8 for a local code page.
        text.write('\uFEFF');
        CsvWriter csv = CsvWriter.builder()
                .fieldSeparator(separator)
                .quoteStrategy(QuoteStrategies.NON_EMPTY)
                .build(text);
        try {
            csv.writeRecord(COLUMNS.stream().map(Column::title).toList());
            for (Page<RecordedOver> page = first; page != null; page = next(page)) {
                for (RecordedOver over : page.items()) {
                    csv.writeRecord(COLUMNS.stream()
                            .map(column -> cell(column.value.apply(over)))
                            .toList());
                }
            }
            csv.flush();
        } catch (UncheckedIOException e) {
            throw new IOException("the export was not taken to its end", e);
        }
    }

    private @Nullable Page<RecordedOver> next(Page<RecordedOver> page) {
        return page.next() == null ? null : records.overs(caller, search, new Page.Request(PAGE, page.next()));
    }

    private static String cell(@Nullable Object value) {
        if (value == null) {
            return "";
        } else if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        } else if (value instanceof Enum<?> constant) {
            return Outcome.wordFor(constant);
        }
        String printable = UNPRINTABLE.matcher(value.toString()).replaceAll(" ");
        return value instanceof Number ? printable : FORMULA.matcher(printable).replaceAll("$1'");
    }

    private static @Nullable BigDecimal degrees(@Nullable Location place, Function<Location, Double> part) {
        return place == null ? null : BigDecimal.valueOf(part.apply(place)).setScale(5, RoundingMode.HALF_EVEN);
    }

    private static String legs(RecordedOver over, boolean reached) {
        return over.legs().stream()
                .filter(leg -> (leg.heard() == Notice.Heard.ALL) == reached)
                .map(leg -> leg.system() + "/" + leg.address()
                        + (reached
                                ? ""
                                : (leg.heard() == Notice.Heard.PART ? " (in part: " : " (") + leg.reason() + ")"))
                .collect(Collectors.joining(" | "));
    }
}
