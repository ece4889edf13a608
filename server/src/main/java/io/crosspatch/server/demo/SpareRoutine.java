package io.crosspatch.server.demo;

import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.tetra.SwmiGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Groups that are left for the user to patch. Once that is done, somebody on each talks in turn. */
final class SpareRoutine implements Routine {
    private record Spare(Net net, String address, Side<?> talker, Phrase phrase) {}

    private static final String EVENTS = "sip:events@" + McpttSystem.BROADBAND.domain;
    private static final int TRAMS = 7201;
    private static final int GLANCE_MS = 1_000;
    private static final int REST_MS = 3_000;

    private final Systems systems;
    private final Operator operator;
    private final Function<String, Net> newNet;
    private final List<Spare> spares = new ArrayList<>();
    private int next;

    SpareRoutine(Systems systems, Operator operator, Function<String, Net> newNet) {
        this.systems = systems;
        this.operator = operator;
        this.newNet = newNet;
        addTalkgroup("roads", 4201, Person.PLOW, Phrase.TREE_DOWN);
        addTalkgroup("harbor", 4202, Person.BOAT, Phrase.BOAT_OUT);
        addTalkgroup("schools", 4203, Person.BUS, Phrase.BUS_DETOUR);
        Side<?> steward =
                Side.phone(Person.STEWARD, systems.server(McpttSystem.BROADBAND).homeGroup(EVENTS));
        add("events", EVENTS, steward, Phrase.GATE_OPEN);
        Side<SwmiGroup> tram = systems.tetra().group(TRAMS, Home.PEER).radio(Person.TRAM);
        add("trams", tram.line().id().toString(), tram, Phrase.TRAM_HELD);
        RadioGroup<RadioChannel> station = systems.analog().station("parks");
        systems.analog().keyByVoice(station.line());
        add("parks", "town-parks", station.radio(Person.FORESTER), Phrase.TRAIL_CLEAR);
    }

    @Override
    public List<Net> nets() {
        return spares.stream().map(Spare::net).toList();
    }

    /** The talkgroups are left for the user to name, with deploy/examples/talkgroups.csv. */
    @Override
    public void prepare() {
        operator.name(McpttSystem.BROADBAND.label(), EVENTS, "Events");
        operator.name(systems.tetra().name(), String.valueOf(TRAMS), "Trams");
    }

    @Override
    public void play(int round) throws InterruptedException {
        Set<String> patched = operator.patchedGroups();
        // The patch's other legs may be a moment behind.
        Thread.sleep(GLANCE_MS);
        for (int tried = 0; tried < spares.size(); tried++) {
            Spare spare = spares.get(next);
            next = (next + 1) % spares.size();
            if (patched.contains(spare.address)) {
                spare.net.tell(spare.talker.person() + " talks on " + spare.talker.device().technology);
                spare.net.say(spare.talker, spare.phrase);
                spare.net.rest(REST_MS);
                return;
            }
        }
    }

    private void addTalkgroup(String name, int number, Person person, Phrase phrase) {
        String address = P25Names.name(new GroupId(County.ID.wacn(), County.ID.system(), number));
        add(name, address, systems.p25().group(number, Home.PEER).radio(person), phrase);
    }

    private void add(String name, String address, Side<?> talker, Phrase phrase) {
        Net net = newNet.apply(name);
        spares.add(new Spare(net, address, net.add(talker), phrase));
    }
}
