package io.crosspatch.server.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.crosspatch.server.decode.Finding.Count;
import io.crosspatch.server.decode.Finding.Text;
import io.crosspatch.server.decode.Finding.Texts;
import io.crosspatch.server.decode.Finding.Truth;
import io.crosspatch.server.decode.Finding.Value;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The two forms of a line of output. */
public enum Printer {
    TEXT,
    JSON;

    private static final JsonFactory JSON_FACTORY = JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();
    /** The same on line after line, and seldom what a reader is after. */
    private static final Set<Field> ONLY_IN_JSON =
            EnumSet.of(Field.TIMESTAMP, Field.PACKING, Field.CSEQ, Field.CAUSE_CODE, Field.INVOKE_ID);

    String line(Duration sinceStart, Finding finding) {
        BigDecimal seconds =
                BigDecimal.valueOf(sinceStart.toSeconds()).add(BigDecimal.valueOf(sinceStart.toNanosPart() / 1000, 6));
        return this == JSON ? json(seconds, finding) : text(seconds, finding);
    }

    private static String json(BigDecimal seconds, Finding finding) {
        StringWriter line = new StringWriter();
        try (JsonGenerator json = JSON_FACTORY.createGenerator(line)) {
            json.writeStartObject();
            json.writeNumberField("packet", finding.packet.number());
            json.writeNumberField("time", seconds);
            json.writeStringField("protocol", Finding.word(finding.protocol));
            json.writeStringField("kind", finding.kind);
            json.writeStringField("from", Addresses.format(finding.packet.from()));
            json.writeStringField("to", Addresses.format(finding.packet.to()));
            for (Map.Entry<Field, Value> field : finding.fields.entrySet()) {
                json.writeFieldName(field.getKey().key());
                write(json, field.getValue());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString();
    }

    private static void write(JsonGenerator json, Value value) throws IOException {
        if (value instanceof Text text) {
            json.writeString(text.text());
        } else if (value instanceof Count count) {
            json.writeNumber(count.number());
        } else if (value instanceof Truth truth) {
            json.writeBoolean(truth.holds());
        } else if (value instanceof Texts texts) {
            json.writeArray(
                    texts.texts().toArray(String[]::new), 0, texts.texts().size());
        }
    }

    private static String text(BigDecimal seconds, Finding finding) {
        return right(Long.toString(finding.packet.number()), 5) + right(seconds.toPlainString(), 12) + "  "
                + left(Addresses.format(finding.packet.from()), 21) + " > "
                + left(Addresses.format(finding.packet.to()), 22) + left(Finding.word(finding.protocol), 12)
                + left(harmless(finding.kind), 15) + fields(finding);
    }

    /** Each has a space before it. */
    static String fields(Finding finding) {
        StringBuilder line = new StringBuilder();
        finding.fields.forEach((field, value) -> {
            if (!ONLY_IN_JSON.contains(field)) {
                line.append(' ').append(field.key()).append(shown(field, value));
            }
        });
        return line.toString();
    }

    private static String shown(Field field, Value value) {
        if (value instanceof Text text) {
            return "=" + quoted(text.text());
        } else if (value instanceof Count count) {
            return "=" + count.number();
        } else if (value instanceof Truth truth) {
            return truth.holds() ? "" : "=no";
        }
        Texts texts = (Texts) value;
        return "="
                + (field == Field.FRAMES || field == Field.STOLEN
                        ? Integer.toString(texts.texts().size())
                        : texts.texts().stream().map(Printer::quoted).collect(Collectors.joining(",")));
    }

    private static String quoted(String text) {
        String shown = harmless(text);
        return shown.indexOf(' ') < 0 && !shown.isEmpty() ? shown : '"' + shown + '"';
    }

    /** Nothing from the wire may move the cursor, start a line, turn the text round or close a quotation. */
    static String harmless(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR,
                        Character.SURROGATE ->
                    safe.append("\\u").append(HexFormat.of().toHexDigits(c, Character.isBmpCodePoint(c) ? 4 : 6));
                default -> safe.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
            }
        });
        return safe.toString();
    }

    private static String left(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    private static String right(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }
}
