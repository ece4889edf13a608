package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_SIP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_CONTROLLING;
import static io.crosspatch.server.contract.LegKind.TETRA_PARTICIPATING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Talk.Outcome;
import io.crosspatch.simulator.Waits;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults that operators of other gateways have reported: keys that stick, loop, or drop too soon. */
class FieldFaultsKeyingTest extends FaultContract {

    @OnEveryLeg(sample = {MCPTT_REMOTE, P25_HOME, TETRA_CONTROLLING, ANALOG_USRP})
    void stuckKeyAfterAnOverOfUpTo40Ms(LegKind kind) {
        start(kind);
        Codec codec = near.user().codec();
        List<VoiceFrame> words = Clip.WORDS.frames(codec);
        // A station's over is made of its packets, and a TETRA packet of two frames.
        List<Integer> lengths =
                kind.isAnalog() ? List.of(1, 2) : codec == Codec.TETRA ? List.of(0, 2) : List.of(0, 1, 2);

        for (int i = 0; i < lengths.size(); i++) {
            near.user()
                    .talk(codec, words.subList(0, lengths.get(i)), near.user().manner())
                    .outcome();
            operator.awaitLines(i + 1, " talked for ");
            Waits.until(
                    far.line() + " to unkey",
                    () -> far.line().heard().stream().allMatch(over -> over.ending() == Ending.RELEASED));
        }

        if (!kind.isAnalog() && !far.kind().isAnalog()) {
            awaitLastOver(words.subList(0, 2), codec);
        }
        far.isHeardBy(near);
    }

    @OnEveryLeg(sample = {MCPTT_REMOTE, MCPTT_HOSTED, P25_SERVING, P25_HOME, TETRA_PARTICIPATING, BREW})
    void stuckKeyAfterALostRelease(LegKind kind) {
        patch(kind);
        shortenEndLoss(near);
        rig.start();

        near.talk(Clip.WORDS, Habit.LOSES_RELEASE);

        far.hears(1, near, Clip.WORDS);
        assertThat(operator.awaitLine("over 1", " talked for ")).containsAnyOf("stopped", "packets");
        far.isHeardBy(near);
    }

    @OnEveryLeg(
            sample = {MCPTT_REMOTE, P25_HOME, TETRA_CONTROLLING},
            except = {BREW, ANALOG_RTP, ANALOG_USRP})
    void stuckKeyAfterATalkerHangsUpInMidOver(LegKind kind) {
        start(kind);
        near.talksOnTo(far);

        near.line().hangUp();

        assertThat(far.line().awaitOver(1).ending()).isEqualTo(Ending.RELEASED);
    }

    @OnEveryLeg(sample = {MCPTT_REMOTE, P25_SERVING, MCPTT_HOSTED, P25_HOME, TETRA_PARTICIPATING, TETRA_CONTROLLING})
    void stuckKeyAtShutdown(LegKind kind) {
        start(kind);
        far.talksOnTo(near);

        rig.stopGateway();

        // On the ISI, and at a station's bridge, the end of the call may be all that is said.
        boolean byHangingUp = near.system().equals("metro") || kind == ANALOG_SIP;
        assertThat(near.line().awaitOver(1).ending())
                .isIn(Ending.RELEASED, byHangingUp ? Ending.CALL_ENDED : Ending.RELEASED);
        Stream.of(near, far)
                .filter(side -> side.kind().speaksSip())
                .forEach(side -> side.line().awaitCallDown());
    }

    @OnEveryLeg(
            sample = {MCPTT_REMOTE, P25_HOME, TETRA_PARTICIPATING},
            except = {ANALOG_RTP, ANALOG_SIP, ANALOG_USRP})
    void pingPongWithAPeerThatHandsOurAudioBack(LegKind kind) {
        start(kind);
        far.talk(Clip.WORDS);

        handBack(near.line()).awaitEnd();
        near.talk(Clip.REPLY);

        far.hears(1, near, Clip.REPLY);
    }

    @OnEveryLeg(sample = {MCPTT_HOSTED, P25_SERVING, TETRA_CONTROLLING, ANALOG_USRP})
    void earlyHangUpOnATalkerWhoIsSilentAtFirst(LegKind kind) {
        start(kind);
        if (far.system().equals("county")) {
            setUpCall(near.user(), far.user());
        }

        if (kind.isAnalog()) {
            near.talk(Clip.WORDS.after(1_000));
        } else {
            near.talk(Clip.WORDS, new Manner().silentFor(1_000));
        }

        HeardOver<?> over = far.hears(1, near, Clip.WORDS);
        if (far.system().equals("county")) {
            assertThat(over.voice())
                    .as("silence, since an RFSS gives up on an empty spurt")
                    .anyMatch(Hearing::isFiller);
        }
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void firstPacketEatenBeforeTheSipAnswer(Way way) {
        start(way);
        talker.group().conduct().delayAnswers(400).letMediaOvertakeAnswers(true);
        listener.group().call();
        talker.group().awaitCallUp();

        Talk talk = talker.talk(Clip.WORDS, Manner.of(Habit.ASKS_ONCE));

        assertThat(talk.awaitEnd().outcome()).isEqualTo(Outcome.FINISHED);
        listener.hears(1, talker, Clip.WORDS);
    }

    @Test
    void firstPacketEatenBeforeAStationsBridgeAnswers() {
        patch(ANALOG_SIP);
        near.line().conduct().delayAnswers(400).letMediaOvertakeAnswers(true);
        rig.launch();
        near.line().awaitCallUp();

        near.isHeardBy(far);
    }

    /** The gateway can log the end of an over before the far side has seen its start. */
    private void awaitLastOver(List<VoiceFrame> said, Codec codec) {
        ThrowingCallable check = () -> assertThat(far.line().heard()).last().satisfies(over -> {
            assertThat(over.ending()).isEqualTo(Ending.RELEASED);
            Hearing.of(said, codec, over).assertWhole();
        });
        Waits.until(
                Waits.LIMIT_MS,
                () -> "the last over, whole and released: " + catchThrowable(check),
                () -> catchThrowable(check) == null);
    }

    private static <T> Talk handBack(SimulatedGroup<T> line) {
        HeardOver<T> over = line.awaitOver(1);
        return line.talk(over.talker(), over.voice());
    }
}
