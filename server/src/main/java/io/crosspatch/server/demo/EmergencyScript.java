package io.crosspatch.server.demo;

import io.crosspatch.core.call.Location;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.mcptt.Emergency;
import io.crosspatch.simulator.mcptt.GroupMember;
import io.crosspatch.simulator.mcptt.Indication;
import io.crosspatch.transport.MalformedException;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An emergency from each side, and who may end it. Each technology has its own way to raise one and to show one.
 *
 * @param <G> the kind of radio group
 */
abstract class EmergencyScript<G extends SimulatedGroup<?>> implements Script {
    static final Location PLACE = new Location(39.99562, -105.26245);
    /** About 3 m, which is the step of a coded location. */
    private static final double SAME_PLACE_DEGREES = 3e-5;

    final Stage stage;
    final Narrator narrator;
    final Patch<G> patch;
    final Side<GroupMember> medic;
    final Side<GroupMember> dispatch;
    final Side<G> radio;
    /** In no roster. */
    final Person stranger;

    private final Side<GroupMember> chief;

    EmergencyScript(Stage stage, RadioSystem<G> radios, Home radioHome) {
        this.stage = stage;
        this.narrator = stage.narrator;
        this.patch = stage.patch(Home.GATEWAY, radios, radioHome);
        this.medic = patch.member(Person.MEDIC);
        this.dispatch = patch.member(Person.DISPATCH);
        this.chief = patch.member(Person.CHIEF);
        this.radio = patch.radio(radios.cast().first());
        this.stranger = radios.cast().stranger();
    }

    /** Runs what sends Medic 3's alert, and checks what the radios get of it. */
    abstract void checkRadiosAlerted(Runnable alert);

    /** Does what the stranger's radio does for its emergency button, ending with an emergency call. */
    abstract void pressEmergencyButton();

    @Override
    public void play() {
        alertFromPhone();
        cancelOwnAlert();
        emergencyFromRadio();
        checkRadiosCalmed(this::cancelForAnother);
    }

    private void alertFromPhone() {
        narrator.part("Medic 3 presses the phone's emergency button, at " + PLACE + ".");
        checkRadiosAlerted(this::sendAlert);
        patch.gather();
        checkHeardInEmergency(stage.say(medic, radio));
    }

    /** Checks what the radios are told of an over in an emergency that they know of. */
    void checkHeardInEmergency(Crossing over) {
        over.checkMark(Mark.EMERGENCY, true, "Heard as an emergency");
    }

    /** Runs what cancels the radio's emergency, and waits for whatever the radios get of that. */
    void checkRadiosCalmed(Runnable cancel) {
        cancel.run();
    }

    private void sendAlert() {
        int receipts = receipts();
        int status = medic.line()
                .alert(Person.MEDIC.mcpttId, LocationReport.text(PLACE))
                .status();
        boolean received = medic.line().awaitReceipt(receipts + 1).info().isAlert();
        narrator.check(
                status == 200 && received,
                "The alert is acknowledged",
                "the phone got " + status + ", and a receipt for " + (received ? "the alert" : "something else"));
        checkDispatchSees(Person.MEDIC, PLACE);
    }

    final void checkDispatchSees(Person sender, Location place) {
        Optional<Location> shown = placeOf(dispatch.line().awaitAlert(sender.mcpttId));
        narrator.check(
                shown.filter(found -> isSamePlace(found, place)).isPresent(),
                "Dispatch sees where",
                shown.map(found -> "the alert says " + found).orElse("the alert has no location"));
    }

    private void cancelOwnAlert() {
        narrator.part("Medic 3 is safe, and cancels the alert.");
        int status = medic.line()
                .cancelAlert(Person.MEDIC.mcpttId, Person.MEDIC.mcpttId)
                .status();
        narrator.check(status == 200, "The sender may cancel", "the phone got " + status);
        awaitCalm(Person.MEDIC);
        stage.say(dispatch, radio).checkMark(Mark.EMERGENCY, false, "Back to normal");
        stage.hangUp();
    }

    private void emergencyFromRadio() {
        narrator.part(stranger + ", whose radio is in no roster, presses its emergency button.");
        pressEmergencyButton();
        patch.awaitEverybody();
        stage.say(patch.radio(stranger), dispatch, Habit.EMERGENCY)
                .checkMark(Mark.EMERGENCY, true, "Heard as an emergency");
        Stream.of(dispatch, chief).forEach(member -> member.line().awaitAlert(stranger.mcpttId));
        stage.systems.settle();
        narrator.say("Dispatch's phone shows an alert from " + stranger.mcpttId + ".");
    }

    private void cancelForAnother() {
        narrator.part("Dispatch tries to cancel that emergency. Then Chief does, whom the roster permits.");
        int refused = dispatch.line()
                .cancel(Emergency.Kind.EMERGENCY, Person.DISPATCH.mcpttId)
                .status();
        narrator.check(refused == 403, "Not just anybody may cancel", "Dispatch got " + refused);
        int ended = chief.line()
                .cancel(Emergency.Kind.EMERGENCY, Person.CHIEF.mcpttId)
                .status();
        int cleared =
                chief.line().cancelAlert(Person.CHIEF.mcpttId, stranger.mcpttId).status();
        narrator.check(
                ended == 200 && cleared == 200,
                "A permitted user may",
                "Chief got " + ended + " for the emergency and " + cleared + " for the alert");
        awaitCalm(stranger);
    }

    private void awaitCalm(Person initiator) {
        dispatch.line().awaitNoAlert(initiator.mcpttId);
        awaitNoEmergency();
        narrator.say("The alert and the emergency leave Dispatch's screen.");
    }

    final void awaitNoEmergency() {
        Stream.of(medic, dispatch, chief).forEach(member -> member.line().awaitNoEmergency());
    }

    private int receipts() {
        return (int) medic.line().indications().stream()
                .filter(said -> said.info().isReceipt())
                .count();
    }

    private static Optional<Location> placeOf(Indication alert) {
        String report = alert.locationReport();
        try {
            return report == null ? Optional.empty() : LocationReport.parse(report);
        } catch (MalformedException e) {
            throw new IllegalStateException("the alert's location is unreadable: " + e.getMessage(), e);
        }
    }

    static boolean isSamePlace(Location shown, Location place) {
        return Math.abs(shown.latitude() - place.latitude()) < SAME_PLACE_DEGREES
                && Math.abs(shown.longitude() - place.longitude()) < SAME_PLACE_DEGREES;
    }
}
