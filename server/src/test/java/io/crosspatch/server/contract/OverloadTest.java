package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.simulator.mcptt.McpttCodec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The one place of the transcoding capacity is taken, by a call that goes on throughout. */
class OverloadTest extends ServiceContract {
    private static final String USED_UP = "'transcoding-capacity' is used up";

    private Party<String> first;
    private Party<UnitId> firstListener;

    @BeforeEach
    void patchTheFirstCall() {
        rig.setting("transcoding-capacity: 1");
        first = mcpttUser("First", Home.PEER, "priority: 17");
        firstListener = p25User("Engine", Home.PEER);
        nextPatch("second");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcptt", "p25", "tetra", "analog"})
    void aTalkerWhomTheirOwnSystemGrantedIsNotTriedOverAndOverAndIsHeardOnceThereIsRoom(String kind) {
        Party<?> late = switch (kind) {
            case "mcptt" -> mcpttUser("Late", Home.PEER);
            case "p25" -> p25User("Late", Home.PEER);
            case "tetra" -> tetraUser("Late", Home.PEER);
            default -> analogUser("Late", rig.station("valley", SimulatedStation.Kind.USRP));
        };
        Party<?> far = late.isOnMcptt() ? p25User("Far", Home.PEER) : mcpttUser("Far", Home.PEER);
        Spoken going = fillUp();

        assertThat(late.talk(Clip.WORDS).outcome()).isEqualTo(Talk.Outcome.FINISHED);

        operator.awaitLine("[second", "never had the floor");
        assertThat(operator.awaitFaults(Fault.NO_CAPACITY, 1))
                .containsOnly(USED_UP)
                .hasSizeLessThanOrEqualTo(2);
        assertThat(operator.lines("[second", "never had the floor")).hasSize(1);
        assertThat(far.line().isCallUp()).isFalse();

        firstListener.hears(1, going.release());
        rig.gateway().patch("fire").orElseThrow().order(new Event.HangUp()).join();
        late.talk(Clip.WORDS);
        far.awaitSpeech(1);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void anEmergencyTakesThePlace(Way way) {
        Party<?> caller = nearUser("Caller", way, "priority: 1");
        Party<?> far = farUser("Far", way);
        fillUp();

        caller.isHeardBy(caller.manner(Habit.EMERGENCY), far);

        operator.awaitLine("[fire", "call pre-empted: " + USED_UP);
        operator.awaitFaults(Fault.NO_CAPACITY, 1);
    }

    @Test
    void theRadioCodecNeedsNoPlaceUnlessTheServerDeclinesIt() {
        rig.system("broadband", "provisional: true");
        group = rig.serverGroup("radio-codec: imbe");
        group.codecs(McpttCodec.IMBE, McpttCodec.AMR_WB);
        Party<String> able = mcpttUser("Able", Home.PEER);
        Party<UnitId> ladder = p25User("Ladder", Home.PEER);
        nextPatch("third");
        group = rig.serverGroup("radio-codec: imbe");
        Party<UnitId> rescue = p25User("Rescue", Home.PEER);
        fillUp();

        ladder.talk(Clip.WORDS);
        rescue.talk(Clip.WORDS);

        Hearing.assertBitForBit(Clip.WORDS.frames(Codec.IMBE), able.line().awaitOver(1));
        operator.awaitLine("[third", USED_UP);
        operator.awaitFaults(Fault.NO_CAPACITY, 1);
    }

    private Spoken fillUp() {
        rig.start();
        Spoken going = first.talk(Clip.ENDLESS);
        firstListener.awaitSpeech(1);
        assertThat(rig.gateway().capacityInUse()).isEqualTo(new Capacity(1, 1));
        return going;
    }
}
