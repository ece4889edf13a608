package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.identity.User;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.mcptt.McpttLine;
import io.crosspatch.tetra.wire.Tsi;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Somebody in the roster, on a phone or a radio. Unlike an {@link End}, a party may talk with any number of others.
 *
 * @param line their group, or their own line for private calls
 * @param self as their own system names them
 */
record Party<T>(String alias, SimulatedGroup<T> line, T self, String mcpttId, UnitId unitId, Tsi tetraId) {
    private static final int ENOUGH_FRAMES = 10;

    /** Somebody whom no TETRA system hears. */
    Party(String alias, SimulatedGroup<T> line, T self, String mcpttId, UnitId unitId) {
        this(alias, line, self, mcpttId, unitId, Rig.GATEWAY_NETWORK.member(0));
    }

    /** An over, with what is needed to judge how it was heard. */
    record Spoken(Party<?> by, Codec codec, List<VoiceFrame> frames, Talk talk) {
        List<VoiceFrame> sent() {
            return frames.subList(0, talk.sentNs().size());
        }

        /** Lets go of the button early. */
        Spoken release() {
            talk.release();
            return this;
        }

        Talk.Outcome outcome() {
            return talk.awaitEnd().outcome();
        }
    }

    boolean isOnMcptt() {
        return line instanceof McpttLine;
    }

    boolean isOnTetra() {
        return self instanceof Tsi;
    }

    /** Four digits, which suit MDC-1200, DTMF and USRP alike. */
    String analogId() {
        return Integer.toString(unitId.unit());
    }

    Codec codec() {
        if (line instanceof RadioChannel) {
            return Codec.LINEAR;
        }
        return isOnMcptt() ? Codec.AMR_WB : isOnTetra() ? Codec.TETRA : Codec.IMBE;
    }

    /** Phones and radios signal the same level, so that no home lets one cut in on the other. */
    Manner manner(Habit... habits) {
        return isOnMcptt() ? Manner.of(habits).priority(User.DEFAULT_LEVEL) : Manner.of(habits);
    }

    Spoken talk(Clip clip, Habit... habits) {
        return talk(clip, manner(habits));
    }

    Spoken talk(Clip clip, Manner manner) {
        return talk(codec(), clip.frames(codec()), manner);
    }

    Spoken talk(Codec codec, List<VoiceFrame> frames, Manner manner) {
        return new Spoken(this, codec, frames, line.talk(self, frames, manner));
    }

    /** Asserts that the n-th over here is all that was said, under the talker's name and properly ended. */
    HeardOver<T> hears(int number, Spoken spoken) {
        assertThat(spoken.outcome()).as("the over of %s", spoken.by()).isEqualTo(Talk.Outcome.FINISHED);
        HeardOver<T> over = line.awaitOver(number);
        assertNamed(over, spoken.by());
        // On MCPTT the next talker may be announced with no Floor Idle between.
        assertThat(over.ending())
                .isIn(HeardOver.Ending.RELEASED, isOnMcptt() ? HeardOver.Ending.REPLACED : HeardOver.Ending.RELEASED);
        if (spoken.codec() == codec()) {
            Hearing.assertBitForBit(spoken.sent(), over);
        } else {
            Hearing.of(spoken.sent(), spoken.codec(), over).assertWhole();
        }
        return over;
    }

    /** Asserts that the n-th over here is that talker's, unbroken so far. Returns how many frames of it were missed. */
    int isHearing(int number, Spoken spoken) {
        HeardOver<T> over = awaitSpeech(number);
        assertNamed(over, spoken.by());
        return spoken.codec() == codec()
                ? Hearing.placeOf(over.voice(), spoken.sent())
                : Hearing.of(spoken.sent(), spoken.codec(), over).assertUnbroken();
    }

    /** Waits until the n-th over here has enough speech to be known by, and gives it as it stands. */
    HeardOver<T> awaitSpeech(int number) {
        line.awaitFrames(number, ENOUGH_FRAMES);
        Waits.until(
                "speech on " + line,
                () -> line.heard().get(number - 1).voice().stream()
                                .filter(frame -> !Hearing.isFiller(frame))
                                .count()
                        >= ENOUGH_FRAMES);
        return line.heard().get(number - 1);
    }

    /** Says a few words, asserts that they are each listener's next over, and gives the first listener's. */
    HeardOver<?> isHeardBy(Party<?>... listeners) {
        return isHeardBy(manner(), listeners);
    }

    HeardOver<?> isHeardBy(Manner manner, Party<?>... listeners) {
        int[] before = Stream.of(listeners)
                .mapToInt(listener -> listener.heard().size())
                .toArray();
        Spoken spoken = talk(Clip.WORDS, manner);
        return IntStream.range(0, listeners.length)
                .<HeardOver<?>>mapToObj(i -> listeners[i].hears(before[i] + 1, spoken))
                .toList()
                .get(0);
    }

    List<HeardOver<T>> heard() {
        return line.heard();
    }

    void assertNamed(HeardOver<?> over, Party<?> talker) {
        assertThat(List.<Object>copyOf(over.names()))
                .containsExactly(isOnMcptt() ? talker.mcpttId : isOnTetra() ? talker.tetraId : talker.unitId);
    }

    @Override
    public String toString() {
        return alias;
    }
}
