package io.crosspatch.core.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Reads one mapping of a configuration. A mistake is noted and the setting's example stands in for the value, so
 * that one pass finds every mistake. What was read is good only if no problem was noted.
 */
public final class Section {
    private final String title;
    private final int line;
    private final List<Problem> problems;
    private final UnaryOperator<String> locate;
    private final Survey survey;
    private final Map<String, Node.Entry> entries = new LinkedHashMap<>();
    private final Set<String> knownKeys = new LinkedHashSet<>();
    private final Map<String, Problem> missing = new HashMap<>();
    private boolean sound = true;

    /** The title is how messages name the section, such as "system county". */
    public Section(String title, int line, Node node, List<Problem> problems) {
        this(title, line, node, problems, UnaryOperator.identity());
    }

    /** {@code locate} turns a path as the user wrote it into one that holds wherever the gateway is run. */
    public Section(String title, int line, Node node, List<Problem> problems, UnaryOperator<String> locate) {
        this(title, line, node, problems, locate, Survey.NONE);
    }

    /** The survey is told of all that is asked of this section, and of those within it. */
    public Section(
            String title, int line, Node node, List<Problem> problems, UnaryOperator<String> locate, Survey survey) {
        this.survey = survey;
        this.locate = locate;
        this.title = title;
        this.line = line;
        this.problems = problems;
        if (node instanceof Node.Mapping mapping) {
            mapping.entries().forEach(this::add);
        } else if (!isEmpty(node)) {
            note(node.line(), title + " is not a set of settings", "write one 'name: value' on each line");
        }
    }

    public <T> T required(Setting<T> setting) {
        if (!has(setting.key())) {
            String fix = "add '" + setting.key() + ": " + setting.example() + "', with " + setting.expected();
            missing.put(setting.key(), note(line, title + " has no '" + setting.key() + "'", fix));
        }
        return read(setting, Survey.Use.REQUIRED).orElseGet(setting::exampleValue);
    }

    /** The value, or the setting's default. */
    public <T> T get(Setting<T> setting) {
        return read(setting, Survey.Use.DEFAULTED).orElseGet(setting::exampleValue);
    }

    public <T> Optional<T> optional(Setting<T> setting) {
        return read(setting, Survey.Use.OPTIONAL);
    }

    /** A list of values; one value alone counts as a list. */
    public <T> List<T> list(Setting<T> setting) {
        survey.value(setting, Survey.Use.LIST);
        return items(setting.key()).stream()
                .flatMap(item -> parse(setting, item).stream())
                .toList();
    }

    /** A nested mapping, empty if absent. */
    public Section section(String key) {
        return section(key, survey.within(key, Survey.Nesting.ONE));
    }

    /** The entries of a nested mapping whose keys are names that the user chose. */
    public Map<String, Section> named(String key, String noun) {
        Map<String, Section> sections = new LinkedHashMap<>();
        Survey each = survey.within(key, Survey.Nesting.NAMED);
        section(key, Survey.NONE)
                .entries
                .forEach((name, entry) -> sections.put(
                        name,
                        new Section(noun + " '" + name + "'", entry.line(), entry.value(), problems, locate, each)));
        return sections;
    }

    /** The items of a list of mappings. */
    public List<Section> sections(String key, String itemTitle) {
        Survey each = survey.within(key, Survey.Nesting.LISTED);
        return items(key).stream()
                .map(item -> new Section(itemTitle, item.line(), item, problems, locate, each))
                .toList();
    }

    /** The setting for a file, whose relative path starts at the configuration's own folder. */
    public Setting<String> file(String key, String example) {
        return new Setting<>(key, "the path of a file", example, locate);
    }

    public boolean has(String key) {
        survey.presence(key);
        return entry(key).isPresent();
    }

    /** Whether every value read so far is the user's own, so that checks across them mean something. */
    public boolean isSound() {
        return sound;
    }

    /** Notes a mistake at a key's line, or at the section's if the key is absent. */
    public void reject(String key, String cause, String fix) {
        note(entry(key).map(Node.Entry::line).orElse(line), cause, fix);
    }

    /** Notes a mistake in the section as a whole. */
    public void reject(String cause, String fix) {
        note(line, cause, fix);
    }

    /** Call after reading: a key that nothing asked for is most likely misspelt. */
    public void rejectUnknownKeys() {
        for (Node.Entry entry : entries.values()) {
            if (!knownKeys.contains(entry.key())) {
                // A misspelt key is one mistake, not also a missing one.
                Spelling.nearest(entry.key(), knownKeys).map(missing::get).ifPresent(problems::remove);
                note(
                        entry.line(),
                        title + " has no setting called '" + entry.key() + "'",
                        Spelling.advice(entry.key(), knownKeys));
            }
        }
    }

    private <T> Optional<T> read(Setting<T> setting, Survey.Use use) {
        survey.value(setting, use);
        return entry(setting.key()).flatMap(entry -> parse(setting, entry.value()));
    }

    private Section section(String key, Survey within) {
        Node.Entry entry = entry(key).orElse(new Node.Entry(line, key, new Node.Scalar(line, "")));
        return new Section("'" + key + "'", entry.line(), entry.value(), problems, locate, within);
    }

    private void add(Node.Entry entry) {
        Node.Entry earlier = entries.putIfAbsent(entry.key(), entry);
        if (earlier != null) {
            note(entry.line(), "'" + entry.key() + "' is already on line " + earlier.line(), "remove or rename one");
        }
    }

    private Optional<Node.Entry> entry(String key) {
        knownKeys.add(key);
        return Optional.ofNullable(entries.get(key));
    }

    private List<Node> items(String key) {
        List<Node> items = new ArrayList<>();
        entry(key).map(Node.Entry::value).ifPresent(value -> {
            if (value instanceof Node.Sequence sequence) {
                items.addAll(sequence.items());
            } else if (!isEmpty(value)) {
                items.add(value);
            }
        });
        return items;
    }

    private <T> Optional<T> parse(Setting<T> setting, Node value) {
        String cause = "'" + setting.key() + "' needs a single value";
        if (value instanceof Node.Scalar scalar && !isEmpty(value)) {
            try {
                return Optional.of(setting.parser().apply(scalar.text().strip()));
            } catch (IllegalArgumentException e) {
                cause = "'" + setting.key() + "' cannot be '" + scalar.text() + "'";
            }
        }
        note(value.line(), cause, "write " + setting.expected() + ", such as " + setting.example());
        return Optional.empty();
    }

    private static boolean isEmpty(Node node) {
        return node instanceof Node.Scalar scalar && scalar.text().isBlank();
    }

    private Problem note(int atLine, String cause, String fix) {
        Problem problem = new Problem(atLine, cause, fix);
        problems.add(problem);
        sound = false;
        return problem;
    }
}
