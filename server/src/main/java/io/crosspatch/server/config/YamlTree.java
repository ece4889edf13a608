package io.crosspatch.server.config;

import io.crosspatch.core.config.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** Turns YAML into nodes that know their lines. */
final class YamlTree {
    private static final int DEEPEST = 50;
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    /** As word processors write them in English, German and French. */
    private static final String CURLY = "[\u2018-\u201f\u00ab\u00bb]";

    private static final Pattern IN_CURLY_QUOTES = Pattern.compile(CURLY + " ?(.*?) ?(?:" + CURLY + "|[\"'])");
    private static final Pattern OPENS_CURLY_QUOTE = Pattern.compile(CURLY + "[^\u2018-\u201f\u00ab\u00bb]*");

    private final Path file;
    private final Parser parser;

    private YamlTree(Path file, Parser parser) {
        this.file = file;
        this.parser = parser;
    }

    static Node read(Path file) throws ConfigurationException {
        String text = TextFile.read(file);
        LoaderOptions limits = new LoaderOptions();
        limits.setCodePointLimit(TextFile.MOST_OCTETS);
        try {
            return new YamlTree(file, new ParserImpl(new StreamReader(text), limits)).onlyDocument();
        } catch (YAMLException e) {
            throw syntaxError(file, text, e);
        }
    }

    private Node onlyDocument() throws ConfigurationException {
        parser.getEvent();
        Node root = parser.checkEvent(Event.ID.StreamEnd) ? new Node.Scalar(1, "") : document();
        while (!parser.checkEvent(Event.ID.StreamEnd)) {
            Node more = document();
            if (!(more instanceof Node.Scalar empty && empty.text().isEmpty())) {
                throw new ConfigurationException(
                        file, more.line(), "the file holds a second document", "remove the '---' before it");
            }
        }
        return root;
    }

    private Node document() throws ConfigurationException {
        parser.getEvent();
        Node root = node(0);
        parser.getEvent();
        return root;
    }

    private Node node(int depth) throws ConfigurationException {
        Event event = parser.getEvent();
        int line = event.getStartMark().getLine() + 1;
        if (event instanceof AliasEvent alias) {
            throw new ConfigurationException(
                    file,
                    line,
                    "YAML aliases, such as *" + alias.getAnchor() + ", are not supported",
                    "write the value out, or quote it");
        }
        if (event instanceof ScalarEvent scalar) {
            return new Node.Scalar(line, scalar.isPlain() ? plain(scalar.getValue(), line) : scalar.getValue());
        }
        if (depth == DEEPEST) {
            throw new ConfigurationException(file, line, "this is nested too deeply", "check the brackets");
        }
        Node collection = event.is(Event.ID.MappingStart) ? mapping(line, depth + 1) : sequence(line, depth + 1);
        parser.getEvent();
        return collection;
    }

    private Node mapping(int line, int depth) throws ConfigurationException {
        List<Node.Entry> entries = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            Node key = node(depth);
            if (!(key instanceof Node.Scalar name)) {
                throw new ConfigurationException(
                        file, key.line(), "brackets stand where a name should", "remove them, or quote the text");
            }
            entries.add(new Node.Entry(name.line(), name.text(), node(depth)));
        }
        return new Node.Mapping(line, entries);
    }

    private Node sequence(int line, int depth) throws ConfigurationException {
        List<Node> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(depth));
        }
        return new Node.Sequence(line, items);
    }

    /** Curly quotes mean nothing to YAML, so they would end up in the value, or let a comma or a '#' cut it short. */
    private String plain(String text, int line) throws ConfigurationException {
        Matcher quoted = IN_CURLY_QUOTES.matcher(text);
        if (quoted.matches()) {
            return quoted.group(1);
        }
        if (OPENS_CURLY_QUOTE.matcher(text).matches()) {
            throw new ConfigurationException(
                    file, line, "the curly quote in " + text + " is not closed", "use straight quotes: \"");
        }
        return NULLS.contains(text) ? "" : text;
    }

    private static ConfigurationException syntaxError(Path file, String text, YAMLException failure) {
        if (!(failure instanceof MarkedYAMLException marked) || marked.getProblemMark() == null) {
            String cause =
                    String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
            return new ConfigurationException(file, 0, "the file is not YAML: " + cause, "save it as plain text");
        }
        int index = marked.getProblemMark().getLine();
        String line = text.lines().skip(index).findFirst().orElse("");
        if (line.stripLeading().startsWith("```")) {
            return new ConfigurationException(
                    file, index + 1, "this is not YAML: the line is a Markdown code fence", "remove each line of ```");
        }
        if (line.contains("\t")) {
            return new ConfigurationException(
                    file, index + 1, "this is not YAML: the line has a tab", "indent with spaces");
        }
        return new ConfigurationException(
                file,
                index + 1,
                "this is not YAML: " + marked.getProblem(),
                Pattern.compile(CURLY).matcher(line).find()
                        ? "use straight quotes: \""
                        : "check the indentation, colons, brackets and quotes here and on the line above");
    }
}
