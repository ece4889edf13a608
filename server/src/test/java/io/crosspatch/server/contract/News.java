package io.crosspatch.server.contract;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.control.Json;
import io.crosspatch.simulator.Waits;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An event stream, read as it comes. */
final class News implements AutoCloseable {
    private record Item(String name, JsonNode data) {}

    private final List<Item> items = new CopyOnWriteArrayList<>();
    private final Stream<String> lines;
    private String name = "";

    News(Api api) {
        lines = api.lines("/events");
        Thread reader = new Thread(this::read);
        reader.setDaemon(true);
        reader.start();
        await("ready", data -> true);
    }

    /** The first such event, whether it has come or is yet to. */
    JsonNode await(String topic, Predicate<JsonNode> suits) {
        Waits.until(
                Waits.LIMIT_MS,
                () -> topic + " among " + items,
                () -> all(topic).stream().anyMatch(suits));
        return all(topic).stream().filter(suits).findFirst().orElseThrow();
    }

    List<JsonNode> all(String topic) {
        return items.stream()
                .filter(item -> item.name().equals(topic))
                .map(Item::data)
                .toList();
    }

    @Override
    public String toString() {
        return items.toString();
    }

    @Override
    public void close() {
        lines.close();
    }

    private void read() {
        try {
            lines.forEach(line -> {
                if (line.startsWith("event:")) {
                    name = line.substring("event:".length()).strip();
                } else if (line.startsWith("data:")) {
                    items.add(new Item(name, Json.read(line.substring("data:".length()), JsonNode.class)));
                }
            });
        } catch (UncheckedIOException closed) {
            items.add(new Item("closed", Json.read("{}", JsonNode.class)));
        }
    }
}
