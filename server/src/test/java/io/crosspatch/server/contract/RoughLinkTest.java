package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.server.contract.Datagram.Plane;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.server.contract.Stage.Harm;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Talk;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Duplication, reordering and 80 ms of jitter on every link, with 5% of loss and without. */
@Tag("faults")
@Execution(ExecutionMode.CONCURRENT)
class RoughLinkTest {
    /** Until a link has first shown that it reorders, a packet that is overtaken may be given up. */
    private static final int MOST_LOST_AT_FIRST_MS = 120;

    private static final int MOST_LOST_LATER_MS = 60;
    private static final int MOST_OVERS = 6;
    private static final Clip SPEECH = Clip.lasting(2_400);

    private ExtensionContext test;

    @RegisterExtension
    final BeforeEachCallback keepContext = context -> test = context;

    static Stream<Arguments> scenarios() {
        return Trials.of(
                        Scenario.all(),
                        Stream.of(
                                Scenario.joining(Home.GATEWAY),
                                Scenario.groupCall(UdpLink.P25, UdpLink.MCPTT, Home.PEER),
                                Scenario.groupCall(UdpLink.MCPTT, UdpLink.TETRA, Home.GATEWAY),
                                Scenario.groupCall(UdpLink.RTP_STATION, UdpLink.MCPTT, Home.GATEWAY),
                                Scenario.groupCall(UdpLink.MCPTT, UdpLink.USRP_STATION, Home.PEER),
                                Scenario.p25Emergency(Home.GATEWAY),
                                Scenario.privateCall(UdpLink.TETRA, false)))
                .flatMap(scenario -> Trials.seeds().mapToObj(seed -> Arguments.of(scenario, seed)));
    }

    @ParameterizedTest(name = "[{index}] {0}, seed {1}")
    @MethodSource("scenarios")
    void everyServiceWorksThroughLossInBothDirections(Scenario scenario, long seed) throws Throwable {
        Stage.play(scenario.script(), RoughLink.lossy(seed), Harm.TO_EVERYTHING, test);
    }

    static Stream<Arguments> digitalTalkers() {
        return Stream.of(UdpLink.MCPTT, UdpLink.P25, UdpLink.TETRA)
                .flatMap(link -> (Trials.ALL ? Stream.of(Home.values()) : Stream.of(Home.PEER))
                        .flatMap(home -> Trials.seeds().mapToObj(seed -> Arguments.of(link, home, seed))));
    }

    /** The listener has the talker's codec, so that each frame that was concealed or left out shows. */
    @ParameterizedTest(name = "[{index}] {0}, home {1}, seed {2}")
    @MethodSource("digitalTalkers")
    void jitterNeitherSplitsNorClipsAnOver(UdpLink link, Home home, long seed) throws Throwable {
        Consumer<Stage> script = stage -> {
            Party<?> talker = stage.user(link, "Talker", home);
            SimulatedGroup<?> far = anotherSystemOf(link, stage.rig);
            stage.begin();

            assertWhole(talker.talk(SPEECH), far, 1, MOST_LOST_AT_FIRST_MS, stage);
            assertWhole(talker.talk(SPEECH), far, 2, MOST_LOST_LATER_MS, stage);

            stage.end(() -> {
                assertThat(far.heard()).hasSize(2);
                assertWhole(talker.talk(Clip.WORDS), far, 3, 0, stage);
            });
        };
        Stage.play(script, jitter(seed), Harm.NONE, test);
    }

    static Stream<Arguments> stations() {
        return Stream.of(UdpLink.values())
                .filter(UdpLink::isStation)
                .flatMap(link -> Trials.seeds().mapToObj(seed -> Arguments.of(link, seed)));
    }

    @ParameterizedTest(name = "[{index}] {0}, seed {1}")
    @MethodSource("stations")
    void jitterLeavesAStationsOverIntelligible(UdpLink link, long seed) throws Throwable {
        Consumer<Stage> script = stage -> {
            Party<?> ranger = stage.user(link, "Ranger", Home.PEER);
            Party<?> alice = stage.user(UdpLink.MCPTT, "Alice", Home.PEER);
            stage.begin();

            stage.reaches(ranger, alice);
            int overs = talkUntilUnderstood(ranger, alice, stage);
            stage.end(() -> {
                assertThat(alice.heard()).hasSize(overs);
                stage.reaches(alice, ranger);
            });
        };
        Stage.play(script, jitter(seed), Harm.NONE, test);
    }

    /** An over during which the machine stalled met more than the 80 ms, and is tried again. Gives the overs heard. */
    private static int talkUntilUnderstood(Party<?> speaker, Party<?> hearer, Stage stage) {
        for (int number = 2; ; number++) {
            long stalledBeforeMs = stage.stalledMs();
            speaker.talk(Clip.REPLY);
            try {
                AnalogContract.hears(hearer, number, Clip.REPLY);
                return number;
            } catch (AssertionError garbled) {
                if (stage.stalledMs() == stalledBeforeMs || number == MOST_OVERS) {
                    throw garbled;
                }
            }
        }
    }

    /** What the gateway sends with its voice arrives as it was sent, so that the simulators can be strict with it. */
    private static Impairment jitter(long seed) {
        return RoughLink.lossless(seed).only(datagram -> datagram.toGateway() || datagram.plane() == Plane.SIP);
    }

    private static SimulatedGroup<?> anotherSystemOf(UdpLink link, Rig rig) {
        return switch (link) {
            case P25 -> rig.talkgroup("city", IssiContract.CITY, Home.PEER);
            case TETRA -> rig.tetraGroup("harbour", Rig.HARBOUR, Home.GATEWAY);
            default -> rig.groupOnAnotherServer("state");
        };
    }

    /** A stall of the relay is jitter beyond the 80 ms, and may cost as much again. */
    private static void assertWhole(Spoken spoken, SimulatedGroup<?> far, int number, int mostLostMs, Stage stage) {
        long stalledBeforeMs = stage.stalledMs();
        assertThat(spoken.outcome()).isEqualTo(Talk.Outcome.FINISHED);
        HeardOver<?> over = far.awaitOver(number);
        assertThat(over.ending()).isEqualTo(HeardOver.Ending.RELEASED);

        List<ByteBuffer> rest = contentsOf(spoken.frames());
        int kept = 0;
        for (ByteBuffer frame : contentsOf(over.voice())) {
            int place = rest.indexOf(frame);
            kept += place < 0 ? 0 : 1;
            rest = rest.subList(place + 1, rest.size());
        }
        long lostMs = (long) (spoken.frames().size() - kept) * spoken.codec().frameMs();
        assertThat(lostMs)
                .as("ms lost of over number %d", number)
                .isLessThanOrEqualTo(mostLostMs + stage.stalledMs() - stalledBeforeMs);
    }

    private static List<ByteBuffer> contentsOf(List<VoiceFrame> frames) {
        return frames.stream().map(frame -> ByteBuffer.wrap(frame.bytes())).toList();
    }
}
