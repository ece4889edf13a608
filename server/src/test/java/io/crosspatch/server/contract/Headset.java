package io.crosspatch.server.contract;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.control.Json;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.Waits;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** A console's audio socket. */
final class Headset implements WebSocket.Listener, AutoCloseable {
    private final List<JsonNode> words = new CopyOnWriteArrayList<>();
    private final ByteArrayOutputStream floor = new ByteArrayOutputStream();
    private final ByteArrayOutputStream losing = new ByteArrayOutputStream();
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();
    private final StringBuilder text = new StringBuilder();
    private final WebSocket socket;

    Headset(Api api, String path) {
        socket = api.webSocket()
                .buildAsync(URI.create(api.url().replace("http", "ws") + "/api/v1" + path), this)
                .join();
    }

    /** Waits for a word of this type, and takes it. */
    JsonNode await(String type) {
        Waits.until(
                Waits.LIMIT_MS,
                () -> type + " among " + words,
                () -> words.stream().anyMatch(word -> word.path("type").asText().equals(type)));
        JsonNode found = words.stream()
                .filter(word -> word.path("type").asText().equals(type))
                .findFirst()
                .orElseThrow();
        words.remove(found);
        return found;
    }

    void send(String type) {
        socket.sendText("{\"type\":\"" + type + "\"}", true).join();
    }

    void say(List<VoiceFrame> frames) {
        frames.forEach(
                frame -> socket.sendBinary(ByteBuffer.wrap(frame.bytes()), true).join());
    }

    int heardMs() {
        return floor.size() / LinearFrames.OCTETS * Codec.LINEAR.frameMs();
    }

    int overheardMs() {
        return losing.size() / LinearFrames.OCTETS * Codec.LINEAR.frameMs();
    }

    int loudestSample() {
        java.nio.ShortBuffer samples = ByteBuffer.wrap(floor.toByteArray())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        return IntStream.range(0, samples.limit())
                .map(i -> Math.abs(samples.get(i)))
                .max()
                .orElse(0);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        text.append(part);
        if (last) {
            words.add(Json.read(text.toString(), JsonNode.class));
            text.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
        while (part.hasRemaining()) {
            message.write(part.get());
        }
        if (last) {
            byte[] whole = message.toByteArray();
            message.reset();
            (whole[0] == 0 ? floor : losing).write(whole, 1, whole.length - 1);
        }
        from.request(1);
        return null;
    }

    @Override
    public void close() {
        socket.abort();
    }
}
