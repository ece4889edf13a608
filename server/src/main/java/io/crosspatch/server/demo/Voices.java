package io.crosspatch.server.demo;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.transcoding.audio.Pcm;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The phrases as each device sends them. Each is encoded once, when it is first said. Safe on any thread. */
final class Voices {
    private final Speech speech;
    private final Map<Phrase, Speech> phrases = new EnumMap<>(Phrase.class);

    /** With {@code alone}, everybody says {@code speech} in place of their own words. */
    Voices(Speech speech, boolean alone) throws IOException {
        this.speech = speech;
        for (Phrase phrase : Phrase.values()) {
            phrases.put(phrase, alone ? speech : speech.another(phrase.resource()));
        }
    }

    synchronized List<VoiceFrame> frames(Side<?> talker, Phrase phrase) {
        return talker.encode(Objects.requireNonNull(phrases.get(phrase)));
    }

    /** What the listener's device played. */
    Pcm played(Side<?> listener, HeardOver<?> over) {
        return listener.decode(speech, over.voice());
    }
}
