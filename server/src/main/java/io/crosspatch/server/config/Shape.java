package io.crosspatch.server.config;

import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Survey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that the reader has asked of one place in the file, over many trials. */
final class Shape {
    /** What may be under it, if it is a section. */
    final Map<String, Shape> keys = new LinkedHashMap<>();

    /** How it is read, if it is a value. There are several where that depends on the kind of system. */
    final List<Setting<?>> settings = new ArrayList<>();

    final Set<String> defaults = new LinkedHashSet<>();
    boolean isList;

    /** The keys that every trial required. Null before the first. */
    private @Nullable Set<String> required;

    boolean requires(String key) {
        return required != null && required.contains(key);
    }

    /** Takes what a trial asked at and beneath a place, which is this shape's. */
    void learn(Trial trial, List<String> root) {
        Map<Shape, Set<String>> requiredNow = new LinkedHashMap<>();
        for (Trial.Question question : trial.questions) {
            List<String> place = question.place();
            if (isBeneath(place, root)) {
                Set<String> needed = requiredNow.computeIfAbsent(
                        find(place.subList(root.size(), place.size() - 1)), section -> new HashSet<>());
                if (question.use() == Survey.Use.REQUIRED) {
                    needed.add(question.setting().key());
                }
                find(place.subList(root.size(), place.size())).take(question, trial.has(place));
            }
        }
        trial.sections.forEach((place, nesting) -> {
            if (isBeneath(place, root)) {
                List<String> inside = Trial.inside(place, nesting);
                find(inside.subList(root.size(), inside.size()));
            }
        });
        requiredNow.forEach(Shape::requireAtMost);
    }

    private static boolean isBeneath(List<String> place, List<String> root) {
        return place.size() > root.size() && place.subList(0, root.size()).equals(root);
    }

    private Shape find(List<String> way) {
        Shape shape = this;
        for (String key : way) {
            shape = shape.keys.computeIfAbsent(key, first -> new Shape());
        }
        return shape;
    }

    private void take(Trial.Question question, boolean given) {
        Setting<?> setting = question.setting();
        if (settings.stream().noneMatch(known -> known.expected().equals(setting.expected()))) {
            settings.add(setting);
        }
        isList |= question.use() == Survey.Use.LIST;
        if (question.use() == Survey.Use.DEFAULTED && !given) {
            defaults.add(setting.example());
        }
    }

    private void requireAtMost(Set<String> needed) {
        if (required == null) {
            required = needed;
        } else {
            required.retainAll(needed);
        }
    }
}
