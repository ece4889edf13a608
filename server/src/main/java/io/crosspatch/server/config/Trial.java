package io.crosspatch.server.config;

import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Survey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A made-up configuration, and what the reader asked of it. It has one of everything that may be repeated. A place in it
 * is the list of the keys that lead there.
 */
final class Trial {
    /** Stands for any name of the user's. It is the example of a leg's system, so a leg finds its system. */
    static final String NAME = "county";

    /** The key of a list's item. */
    static final String ITEM = "-";

    record Question(List<String> place, Setting<?> setting, Survey.Use use) {}

    final List<Question> questions = new ArrayList<>();
    final Map<List<String>, Survey.Nesting> sections = new LinkedHashMap<>();

    /** The places of which it asked whether they are there. */
    final Set<List<String>> probed = new LinkedHashSet<>();

    /** A section that has nothing in it has the empty value. */
    private final Map<List<String>, String> values;

    private Trial(Map<List<String>, String> values) {
        this.values = values;
        try {
            new ConfigurationReader(Path.of("crosspatch.yaml")).read(node(List.of()), new Ear(List.of()), false);
        } catch (ConfigurationException expected) {
            // The reader goes on after a mistake, and only its questions matter.
        }
    }

    /** Has these values, every section that the reader then asks for, and every value that it requires. */
    static Trial of(Map<List<String>, String> values) {
        Trial trial = new Trial(values);
        Map<List<String>, String> fuller = new LinkedHashMap<>(values);
        trial.sections.forEach((place, nesting) -> fuller.putIfAbsent(inside(place, nesting), ""));
        trial.questions.stream()
                .filter(question -> question.use == Survey.Use.REQUIRED)
                .forEach(question -> fuller.putIfAbsent(question.place, question.setting.example()));
        return fuller.equals(values) ? trial : of(fuller);
    }

    /** The place of the section, or of the one section, that is under a key. */
    static List<String> inside(List<String> place, Survey.Nesting nesting) {
        return switch (nesting) {
            case ONE -> place;
            case NAMED -> at(place, NAME);
            case LISTED -> at(place, ITEM);
        };
    }

    static List<String> at(List<String> place, String key) {
        return Stream.concat(place.stream(), Stream.of(key)).toList();
    }

    Trial with(List<String> place, String value) {
        Map<List<String>, String> changed = new LinkedHashMap<>(values);
        changed.put(place, value);
        return of(changed);
    }

    boolean has(List<String> place) {
        return values.containsKey(place);
    }

    private Node node(List<String> place) {
        return node(place, List.copyOf(values.keySet()));
    }

    private Node node(List<String> place, List<List<String>> beneath) {
        Map<String, List<List<String>>> byKey = new LinkedHashMap<>();
        for (List<String> other : beneath) {
            if (other.size() > place.size()) {
                byKey.computeIfAbsent(other.get(place.size()), key -> new ArrayList<>())
                        .add(other);
            }
        }
        if (byKey.isEmpty()) {
            return new Node.Scalar(1, values.getOrDefault(place, ""));
        }
        List<Node.Entry> entries = new ArrayList<>();
        byKey.forEach((key, within) -> entries.add(new Node.Entry(1, key, node(at(place, key), within))));
        return byKey.containsKey(ITEM)
                ? new Node.Sequence(1, List.of(entries.get(0).value()))
                : new Node.Mapping(1, entries);
    }

    private final class Ear implements Survey {
        private final List<String> place;

        Ear(List<String> place) {
            this.place = place;
        }

        @Override
        public void value(Setting<?> setting, Use use) {
            questions.add(new Question(at(place, setting.key()), setting, use));
        }

        @Override
        public void presence(String key) {
            probed.add(at(place, key));
        }

        @Override
        public Survey within(String key, Nesting nesting) {
            sections.put(at(place, key), nesting);
            return new Ear(inside(at(place, key), nesting));
        }
    }
}
