package io.crosspatch.control.roster.lists;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import io.crosspatch.control.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;

/** Reads DVM's talkgroup rules. It goes token by token, so that a number keeps its spelling and its line. */
final class DvmRules {
    private static final Pattern MARK = Pattern.compile("(?im)^[ \\t{]*[\"']?groupVoice[\"']? *:");

    private static final int DEEPEST = 50;
    /** SnakeYAML's time grows with the square of a word's length. */
    private static final int LONGEST_LINE = 1 << 16;

    @FunctionalInterface
    private interface Fields {
        /** The parser is at the field's value. */
        void read(String name) throws IOException;
    }

    private static final class Rule {
        int line;
        String id = "";
        String name = "";
        String category = "";
        boolean active = true;
    }

    private final YAMLParser yaml;
    private final Findings findings;
    private final List<Row> rows = new ArrayList<>();

    private DvmRules(YAMLParser yaml, Findings findings) {
        this.yaml = yaml;
        this.findings = findings;
    }

    static boolean recognises(String content) {
        return MARK.matcher(content)
                .region(0, Math.min(content.length(), 1 << 16))
                .find();
    }

    static Listing read(String content, Findings findings, Progress progress) {
        requireShortLines(content);
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Limits.OF_A_FILE.octets());
        int lines = Text.lineAt(content, content.length());
        try (YAMLParser yaml = YAMLFactory.builder()
                .loaderOptions(options)
                .streamReadConstraints(
                        StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                .build()
                .createParser(content)) {
            yaml.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            DvmRules rules = new DvmRules(yaml, findings);
            while (yaml.nextToken() != null) {
                rules.mapping(name -> {
                    if (name.equals("groupvoice") && yaml.isExpectedStartArrayToken()) {
                        rules.readRules(lines, progress);
                    }
                });
            }
            return new Listing("DVM talkgroup rules", List.of(), rules.rows, Base.DECIMAL, null);
        } catch (StreamConstraintsException e) {
            throw Refusal.invalid("the YAML is nested more than " + DEEPEST + " deep; check the brackets");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw Findings.unreadable(
                    at == null ? 1 : Math.max(1, at.getLineNr()),
                    "the YAML is damaged here or just after",
                    "indent with spaces, give each key once, and quote a name that has ': ' in it");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void requireShortLines(String content) {
        int start = 0;
        for (int i = 0; i < content.length(); i++) {
            if (content.charAt(i) == '\n' || content.charAt(i) == '\r') {
                start = i + 1;
            } else if (i - start >= LONGEST_LINE) {
                throw Findings.unreadable(
                        Text.lineAt(content, i),
                        "the line has more than " + LONGEST_LINE + " characters",
                        "give each rule lines of its own");
            }
        }
    }

    private void readRules(int lines, Progress progress) throws IOException {
        while (yaml.nextToken() != JsonToken.END_ARRAY && yaml.hasCurrentToken()) {
            Rule rule = new Rule();
            rule.line = line();
            mapping(name -> readField(rule, name));
            if (!rule.active) {
                findings.note(rule.line, "Not active in DVM, but listed all the same");
            }
            rows.add(new Row(rule.line, ListKind.TALKGROUPS, rule.id, rule.name, "", rule.category, null));
            Limits.OF_A_FILE.requireRows(rows.size());
            if (rows.size() % Progress.ROWS_A_STEP == 0) {
                progress.reached(new Progress.Step("reading", rule.line, lines));
            }
        }
    }

    /** What DVM calls an alias is a heading under which it files talkgroups. */
    private void readField(Rule rule, String name) throws IOException {
        switch (name) {
            case "name" -> rule.name = scalar();
            case "alias" -> rule.category = scalar();
            case "config" ->
                mapping(key -> rule.active &= !(key.equals("active") && scalar().equalsIgnoreCase("false")));
            case "source" ->
                mapping(key -> {
                    if (key.equals("tgid")) {
                        rule.id = scalar();
                        rule.line = line();
                    }
                });
            default -> {}
        }
    }

    /** Whatever the reader leaves of a value is skipped. */
    private void mapping(Fields fields) throws IOException {
        if (!yaml.isExpectedStartObjectToken()) {
            yaml.skipChildren();
            return;
        }
        while (yaml.nextToken() == JsonToken.FIELD_NAME) {
            String name = yaml.currentName().toLowerCase(Locale.ROOT);
            yaml.nextToken();
            fields.read(name);
            yaml.skipChildren();
        }
    }

    private String scalar() throws IOException {
        if (yaml.isCurrentAlias()) {
            throw Findings.unreadable(line(), "a YAML reference is not followed", "write the value out");
        }
        return yaml.currentToken().isScalarValue() && !yaml.hasToken(JsonToken.VALUE_NULL)
                ? Cells.clean(yaml.getText())
                : "";
    }

    private int line() {
        return yaml.currentTokenLocation().getLineNr();
    }
}
