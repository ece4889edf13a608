package io.crosspatch.server.config;

import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Setting.Form;
import io.crosspatch.core.config.Survey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what a file may hold by having the reader read made-up ones. Whatever it asks for is given to it in turn,
 * and each word of each choice, until it asks for nothing new.
 */
final class Shapes {
    static final String KIND = "kind";
    static final String LINK = "link";

    private static final List<String> SYSTEM = List.of("systems", Trial.NAME);

    /** What the reader asks in these depends on the kind of system. */
    private static final Set<String> BY_KIND = Set.of("systems", "patches", "roster");

    /**
     * The systems that have one set of settings.
     *
     * @param link null for a kind that has only one
     * @param isUsual whether that link may be left out
     */
    record Variant(String kind, @Nullable String link, boolean isUsual, Shape shape) {}

    private record Change(List<String> place, String value) {}

    /** In this, the one system has the settings of every variant. */
    final Shape file = new Shape();

    final List<Variant> variants = new ArrayList<>();

    private final Set<Change> tried = new HashSet<>();

    Shapes() {
        Technologies.kinds().forEach(this::exploreKind);
    }

    private void exploreKind(String kind) {
        Trial bare = Trial.of(Map.of(Trial.at(SYSTEM, KIND), kind));
        List<String> place = Trial.at(SYSTEM, LINK);
        Optional<Trial.Question> link = bare.questions.stream()
                .filter(question -> question.place().equals(place))
                .findFirst();
        if (link.isEmpty()) {
            explore(new Variant(kind, null, true, new Shape()), bare);
            return;
        }
        Setting<?> setting = link.get().setting();
        for (String word : valuesToTry(setting)) {
            boolean isUsual = link.get().use() == Survey.Use.DEFAULTED && word.equals(setting.example());
            Map<List<String>, String> values = new LinkedHashMap<>();
            values.put(Trial.at(SYSTEM, KIND), kind);
            values.put(place, word);
            explore(new Variant(kind, word, isUsual, new Shape()), Trial.of(values));
        }
    }

    private void explore(Variant variant, Trial first) {
        variants.add(variant);
        tried.removeIf(change -> BY_KIND.contains(change.place.get(0)));
        Queue<Trial> waiting = new ArrayDeque<>(List.of(first));
        while (!waiting.isEmpty()) {
            Trial trial = waiting.remove();
            file.learn(trial, List.of());
            variant.shape.learn(trial, SYSTEM);
            for (Change change : changesTo(trial)) {
                if (tried.add(change)) {
                    waiting.add(trial.with(change.place, change.value));
                }
            }
        }
    }

    private static List<Change> changesTo(Trial trial) {
        List<Change> changes = new ArrayList<>();
        for (Trial.Question question : trial.questions) {
            List<String> place = question.place();
            if (!place.equals(Trial.at(SYSTEM, KIND)) && !place.equals(Trial.at(SYSTEM, LINK))) {
                valuesToTry(question.setting()).forEach(value -> changes.add(new Change(place, value)));
            }
        }
        trial.probed.stream().filter(place -> !trial.has(place)).forEach(place -> changes.add(new Change(place, "")));
        return changes;
    }

    /** Nothing depends on a number or a time, and leaving those out makes this several times quicker. */
    private static List<String> valuesToTry(Setting<?> setting) {
        if (setting.form() instanceof Form.Choice choice) {
            return choice.words();
        }
        if (setting.form() instanceof Form.Flag) {
            return List.of(String.valueOf(!Boolean.parseBoolean(setting.example())));
        }
        return setting.form() instanceof Form.Text ? List.of(setting.example()) : List.of();
    }
}
