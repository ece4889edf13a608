package io.crosspatch.server.config;

import io.crosspatch.core.config.Node;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A digest of what a file says under each top-level key, and of each system. Comments, layout and the order of keys do
 * not count. It shows a reload what has been left alone, whether or not the settings read from it can be compared.
 */
public record Wording(Map<String, String> settings, Map<String, String> systems) {
    static Wording of(Node document) {
        Map<String, String> settings = new HashMap<>();
        Map<String, String> systems = new HashMap<>();
        for (Node.Entry setting : entries(document)) {
            settings.put(setting.key(), digest(setting.value()));
            if (setting.key().equals("systems")) {
                entries(setting.value())
                        .forEach(system -> systems.put(system.key(), digest(withoutAgency(system.value()))));
            }
        }
        return new Wording(settings, systems);
    }

    boolean hasSameSystem(Wording other, String name) {
        return Objects.equals(systems.get(name), other.systems.get(name));
    }

    /** The top-level keys under which the two differ, in alphabetical order. */
    List<String> differences(Wording other) {
        return Stream.concat(settings.keySet().stream(), other.settings.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(settings.get(key), other.settings.get(key)))
                .sorted()
                .toList();
    }

    /** A system changes hands without being opened again. */
    private static Node withoutAgency(Node system) {
        return new Node.Mapping(
                0,
                entries(system).stream()
                        .filter(entry -> !entry.key().equals("agency"))
                        .toList());
    }

    private static List<Node.Entry> entries(Node node) {
        return node instanceof Node.Mapping mapping ? mapping.entries() : List.of();
    }

    private static String digest(Node node) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            feed(digest, node);
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** Each piece is led by its size, so no two documents feed it alike. */
    private static void feed(MessageDigest digest, Node node) {
        if (node instanceof Node.Scalar scalar) {
            feed(digest, scalar.text().strip());
        } else if (node instanceof Node.Sequence sequence) {
            digest.update(("[" + sequence.items().size() + ":").getBytes(StandardCharsets.UTF_8));
            sequence.items().forEach(item -> feed(digest, item));
        } else {
            digest.update(("{" + entries(node).size() + ":").getBytes(StandardCharsets.UTF_8));
            entries(node).stream().sorted(Comparator.comparing(Node.Entry::key)).forEach(entry -> {
                feed(digest, entry.key());
                feed(digest, entry.value());
            });
        }
    }

    private static void feed(MessageDigest digest, String text) {
        digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
    }
}
