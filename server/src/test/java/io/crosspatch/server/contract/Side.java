package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Talk;

/** One end of a patch: a kind of leg, its peer, and somebody there. */
record Side(LegKind kind, Simulator peer, Party<?> user) {
    String system() {
        return kind.system;
    }

    SimulatedGroup<?> line() {
        return user.line();
    }

    Talk talk(Clip clip, Habit... habits) {
        return user.talk(clip, habits).talk();
    }

    Talk talk(Clip clip, Manner manner) {
        return user.talk(clip, manner).talk();
    }

    /** Asserts that the n-th over here is the other's whole clip, properly ended: bit for bit, unless by a station. */
    HeardOver<?> hears(int number, Side from, Clip clip) {
        HeardOver<?> over = line().awaitOver(number);
        assertThat(over.ending()).isEqualTo(Ending.RELEASED);
        if (kind.isAnalog() || from.kind.isAnalog()) {
            return AnalogContract.hears(user, number, clip);
        }
        user.assertNamed(over, from.user);
        Hearing.of(clip.frames(from.user.codec()), from.user.codec(), over).assertWhole();
        return over;
    }

    /** Says a few words, and asserts that they are the listener's next over. */
    void isHeardBy(Side listener) {
        int next = listener.line().heard().size() + 1;
        assertThat(talk(Clip.WORDS).awaitEnd().outcome()).isEqualTo(Talk.Outcome.FINISHED);
        listener.hears(next, this, Clip.WORDS);
    }

    /** Keys up for good, and returns once the listener is hearing it. */
    Talk talksOnTo(Side listener) {
        int next = listener.line().heard().size() + 1;
        Talk talk = talk(Clip.ENDLESS);
        listener.line().awaitFrames(next, 10);
        return talk;
    }
}
