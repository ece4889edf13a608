package io.crosspatch.server.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Setting.Form;
import io.crosspatch.server.config.Shapes.Variant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The configuration's JSON Schema, in draft 7, which editors know best. What spans settings is left to the reader. */
public final class Schema {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    /** The reader requires these sections in words of its own. */
    private static final Set<List<String>> REQUIRED =
            Set.of(List.of("systems"), List.of("patches", "legs"), List.of("roster", "ids"));

    private final Shapes shapes = new Shapes();
    private final Meanings meanings;

    Schema(Meanings meanings) {
        this.meanings = meanings;
    }

    public static String json() {
        return new Schema(new Meanings()).write();
    }

    String write() {
        ObjectNode root = JSON.objectNode()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("$comment", "Written by 'crosspatch schema'. Do not edit it.")
                .put("title", "Crosspatch configuration");
        root.setAll(section(shapes.file, List.of()));
        root.put("type", "object");
        DefaultPrettyPrinter printer = new DefaultPrettyPrinter(
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        try {
            return new ObjectMapper().writer(printer).writeValueAsString(root) + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The place leaves out the user's names and the items of lists. */
    private ObjectNode described(Shape shape, List<String> place) {
        String meaning = meanings.of(place).orElse("");
        ObjectNode schema = JSON.objectNode().put("description", meaning);
        schema.setAll(any(shape, place));
        if (shape.settings.isEmpty()) {
            return schema;
        }
        String description = meaning + " " + rule(shape);
        // A default that follows from other settings has to be put in words.
        if (shape.defaults.size() == 1 && !meaning.contains("By default")) {
            String usual = shape.defaults.iterator().next();
            description += " Default: " + usual + ".";
            schema.set("default", literal(formOf(shape), usual));
        }
        return schema.put("description", description.strip());
    }

    private ObjectNode any(Shape shape, List<String> place) {
        if (!shape.settings.isEmpty()) {
            return value(shape);
        }
        Shape item = shape.keys.get(Trial.ITEM);
        return item == null ? section(shape, place) : ofType("array", "null").set("items", section(item, place));
    }

    private ObjectNode section(Shape shape, List<String> place) {
        ObjectNode schema = JSON.objectNode();
        List<String> required = shape.keys.keySet().stream()
                .filter(key -> shape.requires(key) || REQUIRED.contains(Trial.at(place, key)))
                .toList();
        schema.setAll(required.isEmpty() ? ofType("object", "null") : ofType("object"));
        Shape named = shape.keys.get(Trial.NAME);
        if (named != null) {
            return schema.set(
                    "additionalProperties", place.equals(List.of("systems")) ? system(named) : any(named, place));
        }
        ObjectNode properties = schema.putObject("properties");
        shape.keys.forEach((key, within) -> properties.set(key, described(within, Trial.at(place, key))));
        if (!required.isEmpty()) {
            schema.set("required", words(required));
        }
        return schema.put("additionalProperties", false);
    }

    private ObjectNode system(Shape everyKind) {
        ObjectNode schema = ofType("object");
        schema.putObject("properties")
                .set(
                        Shapes.KIND,
                        described(Objects.requireNonNull(everyKind.keys.get(Shapes.KIND)), List.of(Shapes.KIND)));
        schema.putArray("required").add(Shapes.KIND);
        ArrayNode cases = schema.putArray("allOf");
        for (String kind : Technologies.kinds()) {
            List<Variant> variants = shapes.variants.stream()
                    .filter(variant -> variant.kind().equals(kind))
                    .toList();
            cases.add(when(Shapes.KIND, kind, true, variants.size() == 1 ? variant(variants.get(0)) : links(variants)));
        }
        return schema;
    }

    private ObjectNode links(List<Variant> variants) {
        Variant first = variants.get(0);
        ObjectNode schema = JSON.objectNode();
        Shape link = Objects.requireNonNull(first.shape().keys.get(Shapes.LINK));
        schema.putObject("properties").set(Shapes.LINK, described(link, List.of(first.kind(), Shapes.LINK)));
        if (variants.stream().noneMatch(Variant::isUsual)) {
            schema.putArray("required").add(Shapes.LINK);
        }
        ArrayNode cases = schema.putArray("allOf");
        for (Variant variant : variants) {
            cases.add(when(Shapes.LINK, Objects.requireNonNull(variant.link()), !variant.isUsual(), variant(variant)));
        }
        return schema;
    }

    private ObjectNode variant(Variant variant) {
        return section(variant.shape(), List.of(variant.kind()));
    }

    private static ObjectNode when(String key, String word, boolean mustBeGiven, ObjectNode then) {
        ObjectNode schema = JSON.objectNode();
        ObjectNode condition = schema.putObject("if");
        condition.putObject("properties").putObject(key).put("const", word);
        if (mustBeGiven) {
            condition.putArray("required").add(key);
        }
        return schema.set("then", then);
    }

    private static Form formOf(Shape shape) {
        List<Form> forms = shape.settings.stream().map(Setting::form).distinct().toList();
        return forms.size() == 1 ? forms.get(0) : new Form.Text();
    }

    private static ObjectNode value(Shape shape) {
        ObjectNode one = scalar(formOf(shape));
        if (formOf(shape) instanceof Form.Text) {
            one.set(
                    "examples",
                    words(shape.settings.stream()
                            .map(Setting::example)
                            .distinct()
                            .toList()));
        }
        if (!shape.isList) {
            return one;
        }
        ObjectNode either = JSON.objectNode();
        either.putArray("anyOf").add(ofType("array", "null").set("items", one)).add(one);
        return either;
    }

    private static ObjectNode scalar(Form form) {
        if (form instanceof Form.Whole whole) {
            return ofType("integer").put("minimum", whole.min()).put("maximum", whole.max());
        } else if (form instanceof Form.Matching matching) {
            return ofType("string").put("pattern", "^" + matching.pattern() + "$");
        } else if (form instanceof Form.Choice choice) {
            return JSON.objectNode().set("enum", words(choice.words()));
        }
        // An editor takes a talkgroup, or the alias 007, for a number.
        return form instanceof Form.Flag ? ofType("boolean") : ofType("string", "number");
    }

    private static JsonNode literal(Form form, String text) {
        if (form instanceof Form.Whole) {
            return JSON.numberNode(Integer.parseInt(text));
        }
        return form instanceof Form.Flag ? JSON.booleanNode(Boolean.parseBoolean(text)) : JSON.textNode(text);
    }

    /** In the words of the reader's own advice. */
    private static String rule(Shape shape) {
        String expected = shape.settings.stream().map(Setting::expected).collect(Collectors.joining("; or "));
        return "Write " + expected + (shape.isList ? ", alone or in a list." : ".");
    }

    private static ObjectNode ofType(String... types) {
        return JSON.objectNode().set("type", types.length == 1 ? JSON.textNode(types[0]) : words(List.of(types)));
    }

    private static ArrayNode words(List<String> words) {
        ArrayNode array = JSON.arrayNode();
        words.forEach(array::add);
        return array;
    }
}
