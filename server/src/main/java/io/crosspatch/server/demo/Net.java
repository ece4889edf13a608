package io.crosspatch.server.demo;

import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.quality.Envelope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Simulated people who hear one another. They have radio manners: they wait for a quiet channel, put up with being
 * denied or cut off, and answer the console. One thread talks for them, and another listens.
 */
final class Net {
    private static final int POLL_MS = 100;

    /** Between one over and the reply. */
    private static final int TURN_MS = 700;

    /** Longer than a talk limit and a wait in the queue together. */
    private static final int LONGEST_OVER_MS = 120_000;

    private static final double SILENT_DB = -60;

    final String name;

    private final Voices voices;
    private final Commentary commentary;
    private final List<Side<?>> sides = new ArrayList<>();
    private final AtomicBoolean owesAnswer = new AtomicBoolean();

    Net(String name, Voices voices, Commentary commentary) {
        this.name = name;
        this.voices = voices;
        this.commentary = commentary;
    }

    /** Adds one listener for each line. The first is the one who answers the console. */
    <S extends Side<?>> S add(S side) {
        sides.add(side);
        return side;
    }

    void tell(String words) {
        commentary.say(name, words);
    }

    /** One over, in its turn. */
    void say(Side<?> talker, Phrase phrase, Manner.Habit... habits) throws InterruptedException {
        awaitQuiet();
        finish(press(talker, phrase, habits));
    }

    /** Presses the button now, whoever is talking. */
    Talk press(Side<?> talker, Phrase phrase, Manner.Habit... habits) {
        return talker.talk(voices.frames(talker, phrase), habits);
    }

    void finish(Talk talk) throws InterruptedException {
        for (int waitedMs = 0; talk.result().isEmpty() && waitedMs < LONGEST_OVER_MS; waitedMs += POLL_MS) {
            Thread.sleep(POLL_MS);
        }
        talk.release();
        Thread.sleep(TURN_MS);
    }

    void awaitQuiet() throws InterruptedException {
        for (int waitedMs = 0; isHearing() && waitedMs < LONGEST_OVER_MS; waitedMs += POLL_MS) {
            Thread.sleep(POLL_MS);
        }
    }

    /** Says nothing for this long, except to answer the console. */
    void rest(long ms) throws InterruptedException {
        for (long restedMs = 0; restedMs < ms; restedMs += POLL_MS) {
            Thread.sleep(POLL_MS);
            if (owesAnswer.getAndSet(false)) {
                Thread.sleep(TURN_MS);
                say(sides.get(0), Phrase.LOUD_AND_CLEAR);
            }
        }
    }

    /** For the listening thread. Takes the overs that have ended, so that they do not pile up. */
    void listen() {
        for (Side<?> side : sides) {
            for (HeardOver<?> over : side.line().takeHeard()) {
                if (side.equals(sides.get(0)) && isFromConsole(side, over)) {
                    report(side, voices.played(side, over));
                }
            }
        }
    }

    private boolean isHearing() {
        return sides.stream().anyMatch(side -> side.line().isHearing());
    }

    /** Everybody else in the demo has a name on every system. */
    private static boolean isFromConsole(Side<?> listener, HeardOver<?> over) {
        return !over.frames().isEmpty()
                && Arrays.stream(Person.values())
                        .noneMatch(person -> listener.nameOf(person).equals(over.talker()));
    }

    private void report(Side<?> listener, Pcm played) {
        double levelDb = new Envelope(played).loudDb();
        owesAnswer.set(levelDb > SILENT_DB);
        tell(String.format(
                Locale.ROOT,
                "%s's %s heard the console for %.1f s, %s",
                listener.person(),
                listener.device(),
                Speech.lengthMs(played) / 1000.0,
                levelDb > SILENT_DB ? "at " + Math.round(levelDb) + " dB" : "but only silence: check the microphone"));
    }
}
