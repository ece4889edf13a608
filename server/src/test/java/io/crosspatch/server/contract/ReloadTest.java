package io.crosspatch.server.contract;

import static io.crosspatch.control.Refusal.Kind.CONFLICT;
import static io.crosspatch.control.Refusal.Kind.INVALID;
import static io.crosspatch.control.agency.Caller.LOCAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.server.patches.Reloaded;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.simulator.brew.SimulatedBrewServer;
import io.crosspatch.simulator.p25.Radio;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.simulator.p25.UnitCall;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reloading the configuration while calls go on. */
class ReloadTest extends ChangesContract {
    @Test
    void anOverGoesOnWhileItsPatchGainsAndLosesASystemAndOthersChange() throws IOException {
        Party<String> dispatch = mcpttUser("Dispatch", Home.GATEWAY);
        Party<UnitId> engine = p25User("Engine", Home.PEER);
        String original = rig.configuration();
        startWithStore();
        rig.awaitLegs();
        Spoken spoken = dispatch.talk(Clip.ENDLESS);
        engine.isHearing(1, spoken);

        // The RFSS asks for its new talkgroup before the gateway has it.
        operator.allowFaults(Fault.REFUSED_REQUEST);
        SwmiGroup metro = rig.tetraGroup(Home.PEER);
        rig.startSimulators();
        nextPatch("ems");
        rig.serverGroup();
        Talkgroup hosted = rig.talkgroup(Home.GATEWAY);
        rig.setting("capacity: 5");
        rig.setting("agencies: {fire: {}}");
        rig.system("county", "agency: fire");
        assertThat(reload(rig.configuration()).changes())
                .containsExactly(
                        "system 'county' now belongs to fire",
                        "system 'metro' is added",
                        "patch 'fire' now belongs to fire",
                        "patch 'ems' is added",
                        "leg metro/262-1001-819 is added to patch 'fire'",
                        "'agencies' has changed",
                        "'capacity' has changed",
                        "'roster' has changed");
        metro.awaitFrames(1, 10);
        hosted.awaitRegistered();
        assertThat(agenciesOf("fire")).containsExactly("fire");
        assertThat(reload("# Only the layout differs.\n" + rig.configuration().replace("\n", "\n\n"))
                        .changes())
                .isEmpty();

        operator.allowFaults(Fault.UNKNOWN_PEER); // The SwMI may answer the farewell after its system has gone.
        reload(original);

        metro.awaitOver(1);
        metro.awaitCallDown();
        Waits.until("the talkgroup to be withdrawn", () -> !hosted.isRegistered());
        engine.hears(1, spoken.release());
        assertThat(rig.gateway().systems()).hasSize(2);
        assertThat(applied).hasSize(3);
    }

    @Test
    void aBadFileOrAPortInUseChangesNothing() throws IOException {
        patch(new Way(true, Home.PEER, Home.PEER));
        startWithStore();
        rig.awaitLegs();
        Configuration before = rig.gateway().configuration();
        InetSocketAddress free = rig.newAddress();
        InetSocketAddress taken = rig.newAddress();
        String withoutPatches = rig.configuration().replaceFirst("(?s)patches:.*", "");

        Refusal bad = refused(INVALID, "nothing has changed", () -> reload("capacity: lots\n" + withoutPatches));
        assertThat(bad.mistakes()).extracting(Refusal.Mistake::where).containsExactly("line 1");
        try (DatagramSocket other = new DatagramSocket(taken)) {
            InetSocketAddress busy = (InetSocketAddress) other.getLocalSocketAddress();
            refused(
                    CONFLICT,
                    "cannot listen for dale on " + Addresses.format(busy),
                    () -> reload(withoutPatches + station("hill", free) + station("dale", busy)));
        }

        await().ignoreExceptions().untilAsserted(() -> new DatagramSocket(free).close());
        assertThat(rig.gateway().configuration()).isSameAs(before);
        assertThat(applied).isEmpty();
        phone.isHeardBy(radio);
    }

    @Test
    void whatNeedsARestartIsReportedEachTimeAndLeftAsItWas() {
        patch(new Way(true, Home.PEER, Home.PEER));
        startWithStore();
        Configuration before = rig.gateway().configuration();
        String changed =
                rig.configuration() + "http: 127.0.0.1:1\ndata: elsewhere\naccess: {url: 'http://127.0.0.1:1'}\n"
                        + "records: {packet-memory: 1MB}\n";

        reload(changed);
        Reloaded again = reload(changed);

        assertThat(again.changes()).isEmpty();
        assertThat(again.needsRestart())
                .extracting(text -> text.split("'")[1])
                .containsExactly("http", "data", "store", "records.packet-memory");
        assertThat(applied.get(1).http()).isEqualTo(before.http());
        assertThat(applied.get(1).room().store()).isEqualTo(before.room().store());
        assertThat(applied.get(1).room().access()).isEqualTo(before.room().access());
    }

    @Test
    void everyKindOfSystemIsOpenedAgainOnItsOwnPortAndCarriesSpeech() {
        Party<String> dispatch = mcpttUser("Dispatch", Home.PEER);
        Party<UnitId> engine = p25User("Engine", Home.GATEWAY);
        Party<Tsi> medic = tetraUser("Medic", Home.PEER);
        List<RadioChannel> stations = List.of(
                rig.station("hill", SimulatedStation.Kind.USRP),
                rig.station("dale", SimulatedStation.Kind.SIP, "dial: dale"));
        startWithStore();
        rig.awaitLegs();

        Stream.of("broadband", "county", "metro", "dale").forEach(system -> rig.system(system, "probe-interval: 9s"));
        rig.system("hill", "receive: {hang: 2s}");
        assertThat(reload(rig.configuration()).changes())
                .hasSize(5)
                .allMatch(change -> change.contains("opened again"));

        rig.awaitLegs();
        dispatch.isHeardBy(engine, medic);
        stations.forEach(station -> assertThat(station.awaitOver(1).voice()).isNotEmpty());
    }

    @Test
    void aRemovedSystemEndsItsPrivateCallsAndIsLeftInPeace(@TempDir Path folder) throws IOException {
        Party<String> alice = mcpttUser("Alice", rig.server().phone(ALICE), "agency: ems");
        Party<UnitId> engine = p25User("Engine", this::unitLine);
        rig.system("county", "agency: fire", "probe-interval: 100ms");
        rig.setting("agencies: {fire: {}, ems: {}}");
        operator.allowFaults(Fault.UNKNOWN_PEER);
        try (SimulatedBrewServer brew = new SimulatedBrewServer(rig.newAddress(), "2620001", "secret")) {
            brew.start();
            Path password = Files.writeString(folder.resolve("password"), "secret");
            rig.system(
                    "amateur",
                    "kind: tetra",
                    "link: brew",
                    "server: " + brew.url(),
                    "network: 901-9999",
                    "username: 2620001",
                    "password-file: " + password,
                    "register: 4001");
            startWithStore();
            assertThat(((Radio) engine.line())
                            .call(alice.unitId(), UnitCall.DIRECT)
                            .awaitAnswer()
                            .status())
                    .isEqualTo(200);
            alice.line().awaitCallUp();
            Waits.until("the login", () -> !brew.registered().isEmpty());
            assertThat(agenciesOf("private 1")).containsExactly("ems", "fire");

            reload(rig.configuration().replaceFirst("(?s)  county:\n.*", ""));

            alice.line().awaitCallDown();
            engine.line().awaitCallDown();
            Waits.until("the logout", () -> brew.registered().isEmpty());
        }
        rig.server().probe();
        int probes = rig.rfss().requests("OPTIONS").size();
        letPass(500);
        assertThat(rig.rfss().requests("OPTIONS")).hasSizeLessThanOrEqualTo(probes + 1);
    }

    @Test
    void aPatchWithNewRulesLetsItsTalkerFinishAndKeepsItsEmergency() {
        Party<String> dispatch = mcpttUser("Dispatch", Home.PEER);
        Party<UnitId> engine = p25User("Engine", Home.PEER);
        courtesy = Duration.ofMinutes(1);
        startWithStore();
        rig.awaitLegs();
        Spoken spoken = engine.talk(Clip.WORDS, Manner.Habit.EMERGENCY);
        dispatch.line().awaitFrames(1, 1);

        rig.rules("talk-limit: 20s");
        assertThat(reload(rig.configuration()).changes())
                .singleElement()
                .asString()
                .contains("has new rules");

        dispatch.hears(1, spoken);
        LivePatch<?> fire = rig.gateway().patch("fire").orElseThrow();
        assertThat(fire.rules().talkLimitMs()).isEqualTo(20_000);
        assertThat(fire.state().join().urgency()).isEqualTo(Urgency.EMERGENCY);
        assertThat(operator.lines("its patch is gone")).isEmpty();
    }

    @Test
    void whatWasMadeInServiceOutlastsReloadsOrWaitsUntilItFitsAgain() {
        patch(new Way(true, Home.PEER, Home.PEER));
        rig.server().homeGroup("sip:mill@mc.example");
        rig.rfss("city", CITY).homeGroup(new GroupId(CITY.wacn(), CITY.system(), 900));
        operator.allowFaults(Fault.UNKNOWN_PEER);
        startWithStore();
        makePatch(
                LOCAL,
                "{'name':'mill','legs':[{'system':'broadband','group':'sip:mill@mc.example'},{'system':'city','group':'900'}]}");
        makeRegroup(LOCAL, "{'name':'storm','patches':['fire','mill']}");
        LivePatch<?> mill = rig.gateway().patch("mill").orElseThrow();

        rig.rules("queue-size: 3");
        assertThat(reload(rig.configuration()).changes()).contains("regroup 'storm' is made again");
        assertThat(rig.gateway().patch("mill").orElseThrow()).isSameAs(mill);

        String withoutCity = rig.configuration().replaceFirst("(?s)  city:\n.*?(patches:)", "$1");
        assertThat(reload(withoutCity).changes()).anyMatch(change -> change.contains("no system called 'city'"));
        assertThat(alarmKeys()).containsExactly("stored-patch/mill", "stored-regroup/storm");

        reload(rig.configuration());
        assertThat(alarmKeys()).isEmpty();
        assertThat(rig.regroups().list()).hasSize(1);

        reload(withoutCity);
        changes.tearDownPatch(LOCAL, "mill");
        changes.tearDownRegroup(LOCAL, "storm");
        assertThat(alarmKeys()).isEmpty();
        reload(rig.configuration());
        assertThat(rig.gateway().patch("mill")).isEmpty();
    }

    @Test
    void anAgencysRegroupIsNotMadeAgainIfThatWouldTakeInAnothersPatch() {
        patch(new Way(true, Home.PEER, Home.PEER));
        loneRadio("Medic");
        rig.setting("agencies: {fire: {}, police: {}}");
        operator.allowFaults(Fault.REFUSED_REQUEST);
        startWithStore();
        makeRegroup(
                LOCAL,
                "{'name':'storm','agencies':['fire'],'patches':['fire'],'groups':[{'system':'county','group':'900'}]}");

        nextPatch("police", "agency: police");
        rig.serverGroup();
        rig.leg("county", "900", Home.PEER);
        reload(rig.configuration());

        assertThat(rig.regroups().list()).isEmpty();
        assertThat(alarmKeys()).containsExactly("stored-regroup/storm");
    }

    private String station(String name, InetSocketAddress listen) {
        return "  " + name + ": {kind: analog, link: usrp, listen: '" + Addresses.format(listen) + "', peer: '"
                + Addresses.format(rig.newAddress()) + "'}\n";
    }
}
