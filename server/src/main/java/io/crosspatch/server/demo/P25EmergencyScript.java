package io.crosspatch.server.demo;

import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.p25.Talkgroup;

/** The ISSI has no alert, so an emergency call stands for one, both ways. */
final class P25EmergencyScript extends EmergencyScript<Talkgroup> {
    P25EmergencyScript(Stage stage) {
        super(stage, stage.systems.p25(), Home.PEER);
    }

    @Override
    void checkRadiosAlerted(Runnable alert) {
        int earlier = radio.oversHeard();
        alert.run();
        HeardOver<UnitId> call = radio.line().awaitOver(earlier + 1);
        boolean emergency = radio.line().isEmergency() && call.marks().contains(Mark.EMERGENCY);
        narrator.check(
                emergency && call.talker().equals(Person.MEDIC.unitId()),
                "The radios get an emergency call",
                "they show " + (emergency ? "an emergency" : "an ordinary call") + " from "
                        + Side.shown(call.talker()));
    }

    /** The ISSI has no cancel either, so the gateway leaves the call, and comes back a moment later. */
    @Override
    void checkRadiosCalmed(Runnable cancel) {
        int earlier = radio.line().invitations().size();
        cancel.run();
        boolean emergency = radio.line().awaitInvitation(earlier + 1).priority().emergency();
        radio.line().awaitCallUp();
        narrator.check(
                !emergency,
                "The radios are back to normal",
                "the gateway called them afresh, " + (emergency ? "still in" : "with no") + " emergency");
    }

    @Override
    void pressEmergencyButton() {
        radio.line().raiseEmergency();
    }
}
