package io.crosspatch.server.contract;

import static io.crosspatch.control.Refusal.Kind.CONFLICT;
import static io.crosspatch.control.Refusal.Kind.FORBIDDEN;
import static io.crosspatch.control.Refusal.Kind.INVALID;
import static io.crosspatch.control.Refusal.Kind.NOT_FOUND;
import static io.crosspatch.control.agency.Caller.LOCAL;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.patches.Made;
import io.crosspatch.control.patches.Shelf;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.server.patches.MadeRegroup;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.simulator.p25.Talkgroup;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Patches and regroups that a dispatcher makes, and those that are asked for by signalling. */
class MadeInServiceTest extends ChangesContract {
    private static final String MILL =
            "{'name':'mill','legs':[{'system':'broadband','group':'sip:mill@mc.example'},{'system':'county','group':'900'}]}";

    @Test
    void aPatchCarriesSpeechCanBeRegroupedAndLetsGoOfEveryLegWhenTornDown() {
        Party<String> dispatch = mcpttUser("Dispatch", Home.PEER);
        Party<UnitId> engine = p25User("Engine", Home.PEER);
        ControlledGroup millGroup = rig.server().homeGroup("sip:mill@mc.example");
        Party<String> warden = mcpttUser("Warden", millGroup);
        Party<UnitId> medic = loneRadio("Medic");
        Talkgroup lone = (Talkgroup) medic.line();
        rig.setting("regroups: {hold: 15s}");
        startWithStore();

        makePatch(LOCAL, MILL);
        millGroup.awaitAffiliated(GATEWAY_USER);
        lone.awaitRegistered();
        rig.awaitLegs();
        makeRegroup(LOCAL, "{'name':'storm','patches':['fire'],'groups':[{'system':'county','group':'900'}]}");
        assertThat(changes.regroups(LOCAL).findFirst().orElseThrow().patches()).containsExactly("fire", "mill");
        dispatch.talk(Clip.WORDS);
        Stream.of(engine, warden, medic).forEach(listener -> listener.line().awaitOver(1));
        changes.tearDownRegroup(LOCAL, "storm");
        Spoken spoken = warden.talk(Clip.ENDLESS);
        medic.awaitSpeech(2);

        changes.tearDownPatch(LOCAL, "mill");

        lone.awaitOver(2);
        lone.awaitCallDown();
        Waits.until(
                "both systems to be left",
                () -> !lone.isRegistered() && millGroup.affiliated().isEmpty());
        spoken.release();
        assertThat(rig.gateway().legs()).hasSize(2);
        assertThat(engine.heard()).hasSize(1);
        assertThat(store.<List<String>>transact(
                        sql -> sql.list("SELECT action FROM audit ORDER BY id", row -> row.getString(1))))
                .containsExactly("patch.make", "regroup.make", "regroup.tear-down", "patch.tear-down");
    }

    @Test
    void aMistakeIsRefusedInTheWordsThatTheFileWouldGet() {
        patch(new Way(true, Home.PEER, Home.PEER));
        loneRadio("Medic");
        operator.allowFaults(Fault.REFUSED_REQUEST);
        startWithStore();

        Refusal both = refused(
                INVALID,
                "'group' cannot be 'mill'",
                () -> makePatch(
                        LOCAL, MILL.replace("sip:mill@mc.example", "mill").replace("900", "70000")));
        assertThat(both.mistakes()).extracting(Refusal.Mistake::where).containsExactly("leg 1", "leg 2");
        refused(INVALID, "did you mean 'county'?", () -> makePatch(LOCAL, MILL.replace("county", "country")));
        refused(INVALID, "has no 'group'", () -> makePatch(LOCAL, MILL.replace("900", " ")));
        refused(INVALID, "fewer than two legs", () -> makePatch(LOCAL, "{'name':'mill'}"));
        refused(INVALID, "is null", () -> makePatch(LOCAL, "{'name':'mill','legs':[null]}"));
        refused(
                INVALID,
                "could make a loop",
                () -> makePatch(
                        LOCAL, MILL.replace("'broadband','group':'sip:mill@mc.example'", "'county','group':'900'")));
        refused(
                INVALID,
                "would carry it in the clear",
                () -> makePatch(LOCAL, MILL.replace("'legs'", "'encryption':'terminated','legs'")));
        refused(
                CONFLICT,
                "patch 'fire'; to join that patch to others, make a regroup",
                () -> makePatch(LOCAL, MILL.replace("900", "0819")));
        refused(CONFLICT, "already a patch called 'fire'", () -> makePatch(LOCAL, MILL.replace("'mill'", "' fire '")));
        refused(NOT_FOUND, "no patch 'mill'", () -> changes.tearDownPatch(LOCAL, "mill"));

        refused(INVALID, "did you mean 'fire'?", () -> makeRegroup(LOCAL, "{'name':'storm','patches':['fir']}"));
        refused(INVALID, "joins nothing", () -> makeRegroup(LOCAL, "{'name':'storm','patches':['fire']}"));
        refused(
                INVALID,
                "'id' cannot be 'x'",
                () -> makeRegroup(LOCAL, "{'name':'storm','users':[{'system':'county','id':'x'}]}"));
        makeRegroup(LOCAL, "{'name':'storm','patches':['fire'],'groups':[{'system':'county','group':'900'}]}");
        refused(CONFLICT, "is in regroup 'storm'", () -> makePatch(LOCAL, MILL));

        assertThat(changes.patches(LOCAL)).isEmpty();
        assertThat(rig.gateway().legs()).hasSize(2);
        assertThat(rig.regroups().list()).hasSize(1);
    }

    @Test
    void aDispatcherUsesOnlyWhatTheAgencyMayAndNothingOutOfItsOwnersSight() {
        patch(new Way(true, Home.PEER, Home.PEER));
        rig.rules("agency: police");
        rig.server().homeGroup("sip:mill@mc.example");
        loneRadio("Medic");
        rig.system("county", "agency: [fire, police]");
        rig.system("broadband", "agency: state");
        rig.setting("agencies: {fire: {}, police: {}, ems: {}, state: {shares: {fire: dispatcher, police: viewer}}}");
        operator.allowFaults(Fault.REFUSED_REQUEST);
        startWithStore();
        Agencies agencies = rig.gateway().configuration().room().agencies();
        Caller fire = agencies.caller("fire desk", Role.ADMINISTRATOR, "fire", false);
        Caller police = agencies.caller("police desk", Role.DISPATCHER, "police", false);
        Caller ems = agencies.caller("ems desk", Role.DISPATCHER, "ems", false);

        refused(
                FORBIDDEN,
                "needs the role dispatcher",
                () -> makePatch(agencies.caller("wall", Role.VIEWER, "fire", false), MILL));
        refused(FORBIDDEN, "system 'broadband'", () -> makePatch(police, MILL));
        refused(INVALID, "no system called 'broadband'", () -> makePatch(ems, MILL));
        refused(CONFLICT, "another agency's patch", () -> makePatch(fire, MILL.replace("900", "819")));
        refused(FORBIDDEN, "the configuration", () -> changes.reload(fire));
        assertThat(makePatch(fire, MILL).agencies()).containsExactly("fire", "state");

        refused(
                FORBIDDEN,
                "not your agency's",
                () -> makeRegroup(
                        fire, "{'name':'storm','patches':['mill'],'groups':[{'system':'county','group':'819'}]}"));
        refused(FORBIDDEN, "not your agency's", () -> changes.tearDownPatch(police, "mill"));
        refused(NOT_FOUND, "no patch", () -> changes.tearDownPatch(ems, "mill"));
        makeRegroup(LOCAL, "{'name':'storm','patches':['mill','fire']}");
        assertThat(agenciesOf("regroup storm")).containsExactly("fire", "police", "state");
        assertThat(changes.regroups(ems)).isEmpty();
        assertThat(changes.patches(ems)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aRegroupAskedForBySignallingIsListedAndComesBackOnlyIfTheGatewayControlsIt(Home temporary) {
        mcpttUser("Dispatch", Home.PEER);
        p25User("Engine", Home.PEER);
        loneRadio("Medic");
        rig.roster("alias: Chief, ids: {broadband: '" + CHIEF + "'}, regroup: true");
        operator.allowFaults(Fault.REFUSED_REQUEST);
        startWithStore();
        rig.awaitLegs();
        Made made = request(
                temporary,
                List.of("sip:p25-bee07.ad5.819@iwf.example", "sip:p25-bee07.ad5.900@iwf.example"),
                List.of());
        assertThat(changes.regroups(LOCAL)).singleElement().satisfies(regroup -> {
            assertThat(regroup.madeBy()).isEqualTo(CHIEF + " on broadband");
            assertThat(regroup.signalled()).isTrue();
        });

        rig.stopGateway();
        startWithStore();

        boolean back = temporary == Home.GATEWAY;
        assertThat(changes.regroups(LOCAL)).extracting(MadeRegroup::inService).containsExactly(back);
        assertThat(rig.regroups().list()).hasSize(back ? 1 : 0);
        assertThat(alarmKeys()).hasSize(back ? 0 : 1);

        made.removal().get();

        assertThat(changes.regroups(LOCAL)).isEmpty();
        assertThat(alarmKeys()).isEmpty();
        assertThat(Shelf.ofRegroups(store, new Audit(store, InstantSource.system()))
                        .load())
                .isEmpty();
    }
}
