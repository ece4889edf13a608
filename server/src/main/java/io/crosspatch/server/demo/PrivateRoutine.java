package io.crosspatch.server.demo;

import io.crosspatch.mcptt.wire.AnswerMode;
import io.crosspatch.simulator.mcptt.Phone;
import io.crosspatch.simulator.mcptt.PrivateCall;
import java.util.List;

/** A phone that calls a P25 radio and a TETRA radio in turn. */
final class PrivateRoutine implements Routine {
    private static final int BEFORE_MS = 12_000;
    private static final int AFTER_MS = 50_000;

    private final Net net;
    private final Side<Phone> sergeant;
    private final List<Side<?>> radios;

    PrivateRoutine(Systems systems, Net net) {
        this.net = net;
        this.sergeant = net.add(systems.phone(Person.SERGEANT));
        this.radios = List.of(
                net.add(systems.p25().privateRadio(Person.PATROL)),
                net.add(systems.tetra().privateRadio(Person.TRANSIT)));
        // These answer when the user regroups them.
        List.of(Person.DISPATCH, Person.MEDIC, Person.CHIEF, Person.SAFETY, Person.STEWARD)
                .forEach(person -> net.add(systems.phone(person)));
    }

    @Override
    public List<Net> nets() {
        return List.of(net);
    }

    @Override
    public void play(int round) throws InterruptedException {
        net.rest(BEFORE_MS);
        Side<?> radio = radios.get(round % radios.size());
        if (!sergeant.line().isCallUp() && !radio.line().isCallUp()) {
            net.tell("Sergeant 2 calls " + radio.person() + "'s " + radio.device());
            try {
                talkTo(radio);
            } finally {
                sergeant.line().hangUp();
            }
        }
        net.rest(AFTER_MS);
    }

    private void talkTo(Side<?> radio) throws InterruptedException {
        PrivateCall terms = PrivateCall.of(AnswerMode.AUTOMATIC).hostedOnGateway(true);
        if (sergeant.line().call(radio.person().mcpttId, terms).awaitAnswer().isSuccess()) {
            net.say(sergeant, Phrase.CALL_ME);
            net.say(radio, Phrase.WILL_DO);
        }
    }
}
