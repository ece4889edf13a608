package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.mcptt.wire.ResourcePriority;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.mcptt.Emergency;
import io.crosspatch.simulator.mcptt.McpttGroup;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The priority table as each side sees it on the wire, and who gets the capacity. */
class PriorityTest extends ServiceContract {
    /** No number here is a default, or the same as its neighbour's. */
    enum Row {
        LOW(3, 1, 10, 2, 1, 3, ""),
        MIDDLE(17, 9, 60, 7, 5, 11, ", participant-types: [supervisor, console]"),
        TOP(29, 14, 80, 9, 6, 13, ", calls: [emergency]");

        final int resource;
        final int floor;
        final int call;
        final int service;
        final int transmit;
        final String yaml;

        Row(int level, int resource, int floor, int call, int service, int transmit, String more) {
            this.resource = resource;
            this.floor = floor;
            this.call = call;
            this.service = service;
            this.transmit = transmit;
            this.yaml = "{level: " + level + ", resource-priority: " + resource + ", floor-priority: " + floor
                    + ", p25-call: " + call + ", p25-service: " + service + ", p25-transmit: " + transmit + more + "}";
        }

        Manner signalledBy(Party<?> party, Habit... habits) {
            return party.isOnMcptt()
                    ? Manner.of(habits).callPriority(resource).priority(floor)
                    : Manner.of(habits)
                            .callPriority(call)
                            .servicePriority(service)
                            .priority(transmit);
        }
    }

    @BeforeEach
    void setTable() {
        rig.setting(
                "priorities: " + Stream.of(Row.values()).map(row -> row.yaml).toList());
        rig.system("broadband", "preemptive-priority: 90");
    }

    @ParameterizedTest
    @CsvSource({"PEER,LOW", "PEER,MIDDLE", "GATEWAY,LOW", "GATEWAY,MIDDLE"})
    void aPhonesPrioritiesBecomeTheThreeOfP25(Home home, Row row) {
        Party<String> caller = mcpttUser("Caller", home);
        Party<UnitId> engine = p25User("Engine", home);
        rig.start();

        HeardOver<?> over = caller.isHeardBy(row.signalledBy(caller), engine);

        assertCallOnP25(row, false);
        assertThat(over.priority()).isEqualTo(row.transmit);
    }

    @ParameterizedTest
    @CsvSource({"PEER,LOW", "PEER,MIDDLE", "GATEWAY,LOW", "GATEWAY,MIDDLE"})
    void aRadiosPrioritiesBecomeResourcePriorityAndFloorPriority(Home p25, Row row) {
        Party<String> dispatch = mcpttUser("Dispatch", Home.PEER);
        Party<UnitId> engine = p25User("Engine", p25);
        rig.start();

        HeardOver<?> over = engine.isHeardBy(row.signalledBy(engine), dispatch);

        assertCallOnMcptt(row);
        assertThat(over.priority()).isEqualTo(row.floor);
    }

    @Test
    void aParticipantTypeGoesBeforeWhatIsSignalledAndTheRostersLevelBeforeBoth() {
        Party<String> supervisor = mcpttUser("Supervisor", Home.PEER, "participant-type: supervisor");
        Party<UnitId> console = p25User("Console", Home.PEER);
        Party<UnitId> trainee = p25User("Trainee", Home.PEER, "priority: 3");
        rig.start();

        assertThat(supervisor
                        .isHeardBy(Row.LOW.signalledBy(supervisor), console)
                        .priority())
                .isEqualTo(Row.MIDDLE.transmit);
        assertThat(console.isHeardBy(Row.LOW.signalledBy(console, Habit.CONSOLE), supervisor)
                        .priority())
                .isEqualTo(Row.MIDDLE.floor);
        assertThat(trainee.isHeardBy(Row.MIDDLE.signalledBy(trainee, Habit.CONSOLE), supervisor)
                        .priority())
                .isEqualTo(Row.LOW.floor);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDispatcherGoesOutAsAConsoleOnlyToAnRfssThatKnowsTheWord(boolean known) {
        Party<String> desk = mcpttUser("Desk", Home.PEER, "participant-type: dispatcher");
        Party<UnitId> engine = p25User("Engine", Home.PEER);
        rig.system("county", "console-word: " + known);
        rig.start();

        assertThat(desk.isHeardBy(desk.manner(), engine).marks().contains(HeardOver.Mark.CONSOLE))
                .isEqualTo(known);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEmergencyCallHasTheRowThatNamesIt(boolean fromMcptt) {
        Way way = new Way(fromMcptt, Home.GATEWAY, Home.PEER);
        Party<?> caller = nearUser("Caller", way, "priority: 3");
        Party<?> helper = farUser("Helper", way);
        rig.start();

        caller.isHeardBy(caller.manner(Habit.EMERGENCY), helper);

        if (fromMcptt) {
            assertCallOnP25(Row.TOP, true);
        } else {
            assertCallOnMcptt(Row.TOP);
        }
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void whenCapacityRunsOutAHigherCallPreemptsTheLowest(Way way) {
        rig.setting("capacity: 2");
        Pair kept = pair("kept", way, "priority: 10");
        Pair lowest = pair("lowest", way, "priority: 3");
        Pair higher = pair("higher", way, "priority: 17");
        rig.start();
        Spoken going = kept.start(Row.LOW);
        lowest.start(Row.LOW);

        higher.talker.isHeardBy(Row.MIDDLE.signalledBy(higher.talker), higher.listener);

        operator.awaitLine("[lowest", "call pre-empted: 'capacity' is used up");
        operator.awaitFaults(Fault.NO_CAPACITY, 1);
        assertThat(lowest.listener.line().awaitOver(1).frames()).isNotEmpty();
        kept.listener.hears(1, going.release());
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void aLowerCallIsRefusedAndAnEmergencyNeverIs(Way way) {
        rig.setting("capacity: 1");
        Pair first = pair("first", way, "priority: 17");
        Pair second = pair("second", way, "priority: 3");
        rig.start();
        Spoken going = first.start(Row.MIDDLE, Habit.EMERGENCY);

        Spoken refused = second.talker.talk(Clip.WORDS, Row.LOW.signalledBy(second.talker));
        operator.awaitLine("[second", "call refused: 'capacity' is used up");
        operator.awaitFaults(Fault.NO_CAPACITY, 1);
        assertThat(refused.outcome())
                .isEqualTo(way.talkerHome() == Home.GATEWAY ? Talk.Outcome.NO_CALL : Talk.Outcome.FINISHED);
        assertThat(second.listener.heard()).isEmpty();

        if (second.talker.line().isCallUp() && second.talker.line() instanceof McpttGroup own) {
            own.raise(Emergency.Kind.EMERGENCY, second.talker.mcpttId());
        }
        second.talker.isHeardBy(second.talker.manner(Habit.EMERGENCY), second.listener);
        first.listener.hears(1, going.release());
    }

    private record Pair(Party<?> talker, Party<?> listener) {
        Spoken start(Row row, Habit... habits) {
            Spoken spoken = talker.talk(Clip.ENDLESS, row.signalledBy(talker, habits));
            listener.isHearing(1, spoken);
            return spoken;
        }
    }

    private Pair pair(String patch, Way way, String talkersLevel) {
        nextPatch(patch);
        return new Pair(nearUser(patch + "-talker", way, talkersLevel), farUser(patch + "-listener", way));
    }

    private void assertCallOnP25(Row row, boolean emergency) {
        assertThat(talkgroup.awaitInvitation(1).priority()).isEqualTo(new IssiPriority(row.call, emergency));
        assertThat(talkgroup.packets(PacketType.PROGRESS))
                .extracting(packet -> packet.options().priority())
                .containsOnly(row.service);
    }

    private void assertCallOnMcptt(Row row) {
        assertThat(rig.server().awaitRequest("INVITE", 1).header(ResourcePriority.HEADER))
                .contains("mcpttp." + row.resource);
    }
}
