package io.crosspatch.server.demo;

import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.Conduct;
import java.util.List;

/** An MCPTT group and two RFSSs' talkgroups, each homed on its own system. One RFSS is short of channels. */
final class PoliceRoutine implements Routine {
    private static final String GROUP = "sip:police@" + McpttSystem.BROADBAND.domain;
    private static final int TALKGROUP = 4102;
    private static final int REST_MS = 13_000;

    /** So that a quiet patch has no call, and the log has many. */
    private static final String LEAVES = ", hang-up: true";

    private final Net net;
    private final String legs;
    private final Side<?> deputy;
    private final Side<?> officer;
    private final Side<?> sergeant;

    PoliceRoutine(Systems systems, Net net) {
        RadioGroup<?> county = systems.p25().group(TALKGROUP, Home.PEER);
        RadioGroup<?> city = systems.secondRfss().group(TALKGROUP, Home.PEER);
        this.net = net;
        this.legs = Shift.legs(Shift.mcpttLeg(GROUP, Home.PEER) + LEAVES, county.leg() + LEAVES, city.leg() + LEAVES);
        this.deputy = net.add(county.radio(Person.DEPUTY));
        this.officer = net.add(city.radio(Person.OFFICER));
        this.sergeant = net.add(Side.phone(
                Person.SERGEANT, systems.server(McpttSystem.BROADBAND).homeGroup(GROUP)));
    }

    @Override
    public String patch() {
        return Shift.patch(net, legs);
    }

    @Override
    public List<Net> nets() {
        return List.of(net);
    }

    @Override
    public void play(int round) throws InterruptedException {
        switch (round % 3) {
            case 0 -> {
                net.tell("Deputy 21 calls on P25, and Sergeant 2 answers on MCPTT");
                net.say(deputy, Phrase.TRAFFIC_STOP);
                net.say(sergeant, Phrase.BACKUP);
            }
            case 1 -> missAnOver();
            default -> {
                net.tell("City 14 talks on one RFSS, and is heard on the other");
                net.say(officer, Phrase.ON_MY_WAY);
            }
        }
        net.rest(REST_MS);
    }

    private void missAnOver() throws InterruptedException {
        net.tell("The city's RFSS denies the gateway its floor, so its radios miss Sergeant 2");
        net.awaitQuiet();
        Conduct city = officer.line().conduct().answerRequests(Conduct.Requests.DENY);
        try {
            net.say(sergeant, Phrase.ROAD_CLOSED);
        } finally {
            city.answerRequests(Conduct.Requests.GRANT);
        }
    }
}
