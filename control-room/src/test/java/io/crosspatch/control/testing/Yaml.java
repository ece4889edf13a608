package io.crosspatch.control.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A configuration for a test below the server, which has the real reader. Every line counts as the first. */
public record Yaml(Section top, List<Problem> problems) {
    private static final YAMLMapper MAPPER = new YAMLMapper();

    public static Yaml of(String text) {
        List<Problem> problems = new ArrayList<>();
        try {
            return new Yaml(new Section("the file", 1, node(MAPPER.readTree(text)), problems), problems);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each cause, a semicolon and its fix. */
    public List<String> complaints() {
        return problems.stream()
                .map(problem -> problem.cause() + "; " + problem.fix())
                .toList();
    }

    private static Node node(JsonNode json) {
        if (json.isObject()) {
            return new Node.Mapping(
                    1,
                    json.propertyStream()
                            .map(entry -> new Node.Entry(1, entry.getKey(), node(entry.getValue())))
                            .toList());
        }
        return json.isArray()
                ? new Node.Sequence(1, json.valueStream().map(Yaml::node).toList())
                : new Node.Scalar(1, json.isNull() ? "" : json.asText());
    }
}
