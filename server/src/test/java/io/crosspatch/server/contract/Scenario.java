package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.identity.User;
import io.crosspatch.mcptt.wire.AnswerMode;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.mcptt.Emergency.Kind;
import io.crosspatch.simulator.mcptt.Phone;
import io.crosspatch.simulator.mcptt.PrivateCall;
import io.crosspatch.simulator.p25.Radio;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.simulator.p25.UnitCall;
import io.crosspatch.simulator.tetra.HomeGroup;
import io.crosspatch.simulator.tetra.IndividualTerms;
import io.crosspatch.simulator.tetra.ServedGroup;
import io.crosspatch.simulator.tetra.TetraRadio;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.sip.SipResponse;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A use of the gateway that must come to its proper end whatever the network does, and leave nothing behind. */
record Scenario(String name, Consumer<Stage> script) {
    private static final List<UdpLink> TRUNKED = List.of(UdpLink.P25, UdpLink.TETRA);
    private static final int EMERGENCY_STATUS = 0;
    private static final int CANCEL_STATUS = 65_001;
    /** If an overrider's Floor Taken is lost, the rank is unknown until the server answers our next Floor Release. */
    private static final Clip LONGER_THAN_T100 = Clip.lasting(2_000);

    static Stream<Scenario> all() {
        List<Scenario> all = new ArrayList<>();
        for (Home home : Home.values()) {
            all.add(joining(home));
            for (UdpLink radio : EnumSet.complementOf(EnumSet.of(UdpLink.MCPTT))) {
                all.add(groupCall(UdpLink.MCPTT, radio, home));
                all.add(groupCall(radio, UdpLink.MCPTT, home));
            }
            for (UdpLink radio : TRUNKED) {
                all.add(phonesEmergency(radio, home));
                all.add(override(UdpLink.MCPTT, radio, home));
                all.add(override(radio, UdpLink.MCPTT, home));
                all.add(regroup(radio, home));
            }
            all.add(p25Emergency(home));
            all.add(tetraEmergency(home));
        }
        for (UdpLink radio : TRUNKED) {
            all.add(privateCall(radio, true));
            all.add(privateCall(radio, false));
        }
        all.add(assignedGroup());
        return all.stream();
    }

    /** Affiliation, registration, and the call that a station keeps up. */
    static Scenario joining(Home home) {
        return new Scenario("joining, home " + home, stage -> {
            Party<?> alice = stage.user(UdpLink.MCPTT, "Alice", home);
            Party<?> engine = stage.user(UdpLink.P25, "Engine", home);
            Party<?> ranger = stage.user(UdpLink.SIP_STATION, "Ranger", home);
            stage.beginImpaired();
            stage.end(() -> stage.reaches(alice, engine, ranger));
        });
    }

    static Scenario groupCall(UdpLink from, UdpLink to, Home home) {
        return new Scenario("group call from " + from + " to " + to + ", home " + home, stage -> {
            Party<?> caller = stage.user(from, "Caller", home);
            Party<?> hearer = stage.user(to, "Hearer", home);
            stage.begin();
            stage.reaches(caller, hearer);
            (from.isStation() ? hearer : caller).line().hangUp();
            Waits.until(
                    "the gateway to let the call go",
                    () -> Stream.of(" left: ", "call ended: ")
                            .anyMatch(words -> !stage.operator.lines(words).isEmpty()));
            stage.end(() -> stage.reaches(hearer, caller));
        });
    }

    static Scenario override(UdpLink from, UdpLink to, Home home) {
        return new Scenario("override from " + from + " of " + to + ", home " + home, stage -> {
            Party<?> chief = stage.user(from, "Chief", home, "override: true");
            Party<?> other = stage.user(to, "Other", home);
            stage.group.conduct().preemptFrom(User.HIGHEST_LEVEL);
            stage.begin();
            Spoken overridden = other.talk(Clip.ENDLESS);
            Waits.until("the chief to hear the other", () -> Stage.heardMs(chief) > 200);
            stage.reaches(chief, LONGER_THAN_T100, chief.manner(Habit.PREEMPTS), other);
            Waits.until(
                    "the other to be told",
                    () -> overridden.talk().wasMuted()
                            || overridden.talk().result().isPresent());
            overridden.release();
            stage.end(() -> stage.reaches(other, chief));
        });
    }

    static Scenario phonesEmergency(UdpLink radioLink, Home home) {
        return new Scenario("emergency from MCPTT to " + radioLink + ", home " + home, stage -> {
            Party<String> alice = stage.mcpttUser("Alice", home);
            Party<?> radio = stage.user(radioLink, "Radio", home);
            if (stage.tetraGroup instanceof HomeGroup own) {
                own.givesOwnership(true);
            }
            BooleanSupplier radiosShowIt = () -> radio.line().isCallUp()
                    && (radio.isOnTetra() ? stage.tetraGroup.isEmergency() : stage.talkgroup.isEmergency());
            stage.begin();
            stage.setUpCall(alice, radio);
            assertThat(stage.group.raise(Kind.EMERGENCY, alice.self()).status()).isEqualTo(200);
            Waits.until("the radios to show the emergency", radiosShowIt);
            cancelEmergency(stage, alice, home);
            Waits.until("the radios' emergency to end", () -> !radiosShowIt.getAsBoolean());
            stage.end(() -> isOrdinary(stage, alice, radio));
        });
    }

    static Scenario p25Emergency(Home home) {
        return new Scenario("emergency from P25, home " + home, stage -> {
            Party<String> alice = stage.mcpttUser("Alice", home);
            Party<UnitId> engine = stage.p25User("Engine", home);
            stage.rig.system("county", "provisional: true");
            stage.begin();
            stage.reaches(engine, Clip.WORDS, engine.manner(Habit.EMERGENCY), alice);
            stage.group.awaitEmergency(Kind.EMERGENCY);
            stage.group.awaitAlert(engine.mcpttId());
            assertThat(stage.talkgroup.invite(IssiPriority.DEFAULT).status()).isEqualTo(200);
            stage.group.awaitNoEmergency();
            stage.group.awaitNoAlert(engine.mcpttId());
            stage.end(() -> isOrdinary(stage, engine, alice));
        });
    }

    static Scenario tetraEmergency(Home home) {
        return new Scenario("emergency from TETRA, home " + home, stage -> {
            Party<String> alice = stage.mcpttUser("Alice", home);
            Party<Tsi> medic = stage.tetraUser("Medic", home);
            stage.rig.system("metro", "cancel-status: " + CANCEL_STATUS, "location-wait: 0s");
            stage.begin();
            stage.rig.swmi().sendStatus(medic.self(), stage.tetraGroup.id(), EMERGENCY_STATUS);
            stage.group.awaitAlert(medic.mcpttId());
            stage.reaches(medic, Clip.WORDS, medic.manner(Habit.EMERGENCY), alice);
            stage.group.awaitEmergency(Kind.EMERGENCY);
            stage.rig.swmi().sendStatus(medic.self(), stage.tetraGroup.id(), CANCEL_STATUS);
            stage.group.awaitNoAlert(medic.mcpttId());
            stage.group.awaitNoEmergency();
            stage.end(() -> isOrdinary(stage, medic, alice));
        });
    }

    static Scenario privateCall(UdpLink radioLink, boolean fromMcptt) {
        return new Scenario("private call " + (fromMcptt ? "to " : "from ") + radioLink, stage -> {
            Phone handset = stage.rig.server().phone(ContractTest.ALICE);
            Party<String> alice = stage.mcpttUser("Alice", handset);
            Party<?> radio = radioLink == UdpLink.P25
                    ? stage.p25User("Radio", stage::unitLine)
                    : stage.tetraUser(
                            "Radio", Rig.METRO, id -> stage.rig.swmi().radio(id).patience(Rig.PATIENCE_MS));
            Party<?> caller = fromMcptt ? alice : radio;
            Party<?> callee = fromMcptt ? radio : alice;
            Runnable call = () -> {
                dial(caller, callee);
                caller.line().awaitCallUp();
                callee.line().awaitCallUp();
                stage.reaches(caller, callee);
            };
            stage.begin();
            call.run();
            stage.reaches(callee, caller);
            caller.line().hangUp();
            callee.line().awaitCallDown();
            stage.end(call);
        });
    }

    /** By MCPTT request, with a radios' group that is in no patch. The home is that of the temporary group. */
    static Scenario regroup(UdpLink radioLink, Home home) {
        return new Scenario("regroup with " + radioLink + ", home " + home, stage -> {
            Party<String> alice = stage.mcpttUser("Alice", Home.GATEWAY);
            Party<UnitId> engine = stage.p25User("Engine", Home.PEER);
            Tsi tetraId = Rig.METRO.member(RegroupContract.LONE_TALKGROUP);
            Party<?> medic = radioLink == UdpLink.P25
                    ? stage.loneRadio("Medic")
                    : stage.tetraUser("Medic", Rig.METRO, id -> stage.rig.swmi().homeGroup(tetraId));
            String lone =
                    radioLink == UdpLink.P25 ? "p25-bee07.ad5." + RegroupContract.LONE_TALKGROUP : "tetra-" + tetraId;
            stage.rig.roster("alias: Chief, ids: {broadband: '" + RegroupContract.CHIEF + "'}, regroup: true");
            stage.begin();
            Supplier<SipResponse> removal = stage.request(
                            home, List.of("sip:fire@iwf.example", "sip:" + lone + "@iwf.example"), List.of())
                    .removal();
            stage.operator.awaitLine("made by");
            stage.reaches(alice, engine, medic);
            assertThat(removal.get().status()).isEqualTo(200);
            medic.line().awaitCallDown();
            Waits.until(
                    "the gateway to leave the talkgroup",
                    () -> !(medic.line() instanceof Talkgroup left && left.isRegistered()));
            stage.end(() -> stage.reaches(engine, alice));
        });
    }

    /** A regroup of users, for which the TETRA radios are given a group over the air. */
    static Scenario assignedGroup() {
        return new Scenario("regroup of TETRA radios by DGNA", stage -> {
            String temporary = RegroupContract.address(RegroupContract.NAME, Home.GATEWAY);
            Party<String> bob = stage.mcpttUser("Bob", Home.PEER);
            Party<Tsi> porter = stage.tetraUser("Porter", Home.PEER);
            Party<String> alice =
                    stage.mcpttUser("Alice", stage.rig.server().unaffiliatedMember(temporary, ContractTest.ALICE));
            Party<Tsi> medic = stage.tetraUser("Medic", Rig.METRO, stage.rig.swmi()::radio);
            TetraRadio portable = (TetraRadio) medic.line();
            stage.rig.system("metro", "ssi-pool: 9000-9009", "dgna: {groups: 8000-8009, wait: 60s}");
            stage.rig.roster("alias: Chief, ids: {broadband: '" + RegroupContract.CHIEF + "'}, regroup: true");
            stage.begin();
            Supplier<SipResponse> removal = stage.request(
                            Home.GATEWAY, List.of(), List.of(alice.mcpttId(), medic.mcpttId()))
                    .removal();
            ServedGroup assigned = portable.awaitAssigned();
            // The radio's acknowledgement may still be on its way.
            stage.reachesOnceCallable(
                    alice, new Party<>("Medic", assigned, medic.self(), medic.mcpttId(), medic.unitId()));
            assertThat(removal.get().status()).isEqualTo(200);
            portable.awaitDeassigned();
            stage.end(() -> stage.reaches(bob, porter));
        });
    }

    @Override
    public String toString() {
        return name;
    }

    private static void dial(Party<?> caller, Party<?> callee) {
        if (caller.line() instanceof Phone handset) {
            handset.call(callee.mcpttId(), PrivateCall.of(AnswerMode.AUTOMATIC));
        } else if (caller.line() instanceof Radio portable) {
            portable.call(callee.unitId(), UnitCall.DIRECT);
        } else {
            ((TetraRadio) caller.line()).call(callee.tetraId(), IndividualTerms.DIRECT);
        }
    }

    /** A call that the gateway hosts may end with its emergency, and then the BYE can arrive in place of the 200. */
    private static void cancelEmergency(Stage stage, Party<String> user, Home home) {
        try {
            assertThat(stage.group.cancel(Kind.EMERGENCY, user.self()).status()).isEqualTo(200);
        } catch (Waits.GaveUpException e) {
            if (home != Home.GATEWAY || !e.getMessage().endsWith("the gateway hung up")) {
                throw e;
            }
            stage.operator.awaitLine("is over: cancelled by " + user.alias());
        }
    }

    private static void isOrdinary(Stage stage, Party<?> speaker, Party<?> hearer) {
        stage.reaches(speaker, hearer);
        assertThat(hearer.heard().get(hearer.heard().size() - 1).marks()).doesNotContain(Mark.EMERGENCY);
    }
}
