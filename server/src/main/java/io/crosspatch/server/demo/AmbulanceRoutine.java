package io.crosspatch.server.demo;

import io.crosspatch.core.call.Location;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.mcptt.Emergency;
import io.crosspatch.simulator.mcptt.GroupMember;
import io.crosspatch.simulator.tetra.SimulatedSwmi;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.tetra.wire.LipReport;
import io.crosspatch.tetra.wire.Tsi;
import java.time.Duration;
import java.util.List;

/** Ambulances on TETRA, P25 and MCPTT, who have an emergency soon after the start and then every few minutes. */
final class AmbulanceRoutine implements Routine {
    private static final String GROUP = "sip:ems@" + McpttSystem.GATEWAY_DOMAIN;
    private static final int TALKGROUP = 4103;
    private static final int GSSI = 7103;
    private static final int REST_MS = 15_000;
    private static final Duration BETWEEN_EMERGENCIES = Duration.ofMinutes(8);

    /** Unless the user has cancelled it by then. */
    private static final Duration EMERGENCY_LASTS = Duration.ofMinutes(4);

    private static final Location RADIOS_PLACE = new Location(44.10412, -69.10873);
    private static final Location PHONES_PLACE = new Location(44.09655, -69.11731);

    private final Net net;
    private final SimulatedSwmi swmi;
    private final String legs;
    private final Side<SwmiGroup> ambulance;
    private final Side<SwmiGroup> rescue;
    private final Side<?> squad;
    private final Side<GroupMember> medic;
    private final Side<GroupMember> chief;
    private int emergencies;
    private long raisedNs;

    AmbulanceRoutine(Systems systems, Net net) {
        RadioGroup<SwmiGroup> tetra = systems.tetra().group(GSSI, Home.GATEWAY);
        RadioGroup<?> p25 = systems.p25().group(TALKGROUP, Home.GATEWAY);
        this.net = net;
        this.swmi = systems.tetra().swmi;
        this.legs = Shift.legs(Shift.mcpttLeg(GROUP, Home.GATEWAY), tetra.leg(), p25.leg());
        this.ambulance = net.add(tetra.radio(Person.PARAMEDIC));
        this.rescue = tetra.radio(Person.RESCUE);
        this.squad = net.add(p25.radio(Person.SQUAD));
        this.medic = net.add(systems.member(GROUP, Person.MEDIC));
        this.chief = net.add(systems.member(GROUP, Person.CHIEF));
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
        if (round % 2 == 0) {
            net.tell("Ambulance 12 calls on TETRA, and Medic 3 answers on MCPTT");
            net.say(ambulance, Phrase.TRANSPORTING);
            net.say(medic, Phrase.BAY_READY);
        } else {
            net.tell("Squad 8 reports on P25");
            net.say(squad, Phrase.AVAILABLE);
        }
        net.rest(REST_MS);
        if (emergencies == 0 || hasPassed(BETWEEN_EMERGENCIES)) {
            raiseEmergency();
            net.rest(REST_MS);
        } else if (hasPassed(EMERGENCY_LASTS)) {
            cancelEmergency();
        }
    }

    private boolean hasPassed(Duration sinceEmergency) {
        return System.nanoTime() - raisedNs > sinceEmergency.toNanos();
    }

    private void raiseEmergency() throws InterruptedException {
        raisedNs = System.nanoTime();
        if (emergencies++ % 2 == 0) {
            net.tell("EMERGENCY: Rescue 3 presses the TETRA radio's button, at " + RADIOS_PLACE);
            Tsi from = rescue.person().tetraId();
            swmi.sendStatus(from, rescue.line().id(), 0);
            swmi.sendLocation(
                    from,
                    rescue.line().id(),
                    new LipReport(RADIOS_PLACE.latitude(), RADIOS_PLACE.longitude(), true, true));
            net.finish(net.press(rescue, Phrase.NEED_HELP, Habit.EMERGENCY));
        } else {
            net.tell("EMERGENCY: Medic 3 presses the phone's button, at " + PHONES_PLACE);
            medic.line().raiseWithAlert(medic.person().mcpttId, LocationReport.text(PHONES_PLACE));
            net.finish(net.press(medic, Phrase.NEED_HELP, Habit.EMERGENCY));
        }
        net.say(chief, Phrase.HELP_COMING);
    }

    private void cancelEmergency() {
        GroupMember phone = chief.line();
        if (phone.emergency().isPresent()) {
            net.tell("Chief cancels the emergency");
            phone.cancel(Emergency.Kind.EMERGENCY, phone.user());
        }
        phone.alerts().forEach(raisedBy -> phone.cancelAlert(phone.user(), raisedBy));
    }
}
