package io.crosspatch.server.demo;

import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.analog.RadioChannel;
import java.util.List;

/** A fireground on MCPTT, P25 and analog. The gateway is its home, so it queues talkers and lets the chief cut in. */
final class FireRoutine implements Routine {
    private static final String GROUP = "sip:fire@" + McpttSystem.GATEWAY_DOMAIN;
    private static final int TALKGROUP = 4101;
    private static final int CUT_IN_MS = 1_500;
    private static final int REST_MS = 9_000;

    private final Net net;
    private final String legs;
    private final Side<?> ladder;
    private final Side<?> tanker;
    private final Side<?> chief;
    private final Side<?> medic;

    FireRoutine(Systems systems, Net net) {
        RadioGroup<?> p25 = systems.p25().group(TALKGROUP, Home.GATEWAY);
        RadioGroup<RadioChannel> station = systems.analog().station("fire");
        systems.analog().keyByVoice(station.line());
        this.net = net;
        this.legs = Shift.legs(Shift.mcpttLeg(GROUP, Home.GATEWAY), p25.leg(), station.leg());
        this.ladder = net.add(p25.radio(Person.LADDER));
        this.tanker = net.add(station.radio(Person.TANKER));
        this.chief = net.add(systems.member(GROUP, Person.CHIEF));
        this.medic = net.add(systems.member(GROUP, Person.MEDIC));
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
        switch (round % 4) {
            case 0 -> {
                net.tell("Ladder 1 reports on P25, and Chief answers on MCPTT");
                net.say(ladder, Phrase.ON_SCENE);
                net.say(chief, Phrase.TAKE_ROOF);
            }
            case 1 -> {
                net.tell("Medic 3 presses the button while Ladder 1 is talking, and waits in the queue");
                interrupt(medic, Phrase.STAGING);
            }
            case 2 -> {
                net.tell("Tanker 5 reports on analog, and Chief answers");
                net.say(tanker, Phrase.WATER);
                net.say(chief, Phrase.ALL_COPY);
            }
            default -> {
                net.tell("Chief overrides Ladder 1, whose radio talks on as losing audio");
                interrupt(chief, Phrase.EVACUATE);
            }
        }
        net.rest(REST_MS);
    }

    private void interrupt(Side<?> second, Phrase phrase) throws InterruptedException {
        net.awaitQuiet();
        Talk first = net.press(ladder, Phrase.LONG_REPORT);
        Thread.sleep(CUT_IN_MS);
        net.finish(net.press(second, phrase));
        net.finish(first);
    }
}
