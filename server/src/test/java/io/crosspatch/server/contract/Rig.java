package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Status;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.testing.Loopback;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.server.config.ConfigurationException;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.simulator.mcptt.GroupMember;
import io.crosspatch.simulator.mcptt.SimulatedMcpttServer;
import io.crosspatch.simulator.p25.SimulatedRfss;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.simulator.tetra.HomeGroup;
import io.crosspatch.simulator.tetra.ServedGroup;
import io.crosspatch.simulator.tetra.SimulatedSwmi;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyFile;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/**
 * The real gateway between simulated systems, on real sockets. A test adds legs, each of which becomes both a line of
 * the configuration and a group on a simulator, and then starts it all. Settings are given as YAML. A test fails if a
 * simulator has seen a breach of protocol, or the gateway has counted a fault that the test did not wait for.
 */
final class Rig implements AfterEachCallback, TestExecutionExceptionHandler {
    static final RfssId GATEWAY = new RfssId(0xbee07, 0xad5, 3);
    static final RfssId COUNTY = new RfssId(0xbee07, 0xad5, 2);
    static final Mni GATEWAY_NETWORK = new Mni(262, 9000);
    static final Mni METRO = new Mni(262, 1001);
    static final Mni HARBOUR = new Mni(262, 1002);

    /** A busy machine can break any timer of the standard's, so the simulators time nothing finely. */
    static final long PATIENCE_MS = 10_000;

    private static final int FIRST_TALKGROUP = 819;
    private static final AtomicInteger RIGS = new AtomicInteger();

    final Operator operator = new Operator();

    /** Each rig has loopback addresses of its own, so that no stray packet reaches another. */
    private final String subnet =
            "127." + (1 + ProcessHandle.current().pid() % 250) + "." + RIGS.getAndIncrement() % 256 + ".";

    private final InetSocketAddress listen = Loopback.freeAddress(subnet + 1);
    private final Settings settings = new Settings();
    private final Map<String, Simulator> simulators = new LinkedHashMap<>();
    private final List<ScriptedPeer> scripted = new ArrayList<>();
    private final List<Runnable> joins = new ArrayList<>();
    private Transport transport = Transport.TCP;
    private KeyRing serverKeys = KeyRing.EMPTY;
    private int hosts = 1;
    private String patch = "fire";
    private List<String> excused = List.of();
    private int talkgroup = FIRST_TALKGROUP;
    private RunningGateway running;
    private PacketTap tap = PacketTap.NONE;

    /** For an MCPTT server or a SwMI, before it is first used. */
    void transport(Transport chosen) {
        transport = chosen;
    }

    /** Sees the gateway's packets, on the thread that handles each. Call it before the rig starts. */
    void tap(PacketTap chosen) {
        tap = chosen;
    }

    void system(String name, String... lines) {
        settings.system(name, lines);
    }

    void timers(String system, String... lines) {
        settings.timers(system, lines);
    }

    /** A setting of the whole gateway. */
    void setting(String line) {
        settings.top(line);
    }

    void rules(String... lines) {
        settings.patch(patch, lines);
    }

    void roster(String... entries) {
        settings.roster(entries);
    }

    /** Puts somebody in the roster under their names on "broadband", "county", three stations and every TETRA system. */
    void roster(Party<?> party, String entry) {
        settings.person(
                entry,
                Map.of(
                        "broadband",
                        party.mcpttId(),
                        "county",
                        Integer.toString(party.unitId().unit()),
                        "valley",
                        party.analogId(),
                        "ridge",
                        party.analogId(),
                        "summit",
                        party.analogId(),
                        "kind: tetra",
                        party.tetraId().toString()));
    }

    /** Later legs and rules belong to this patch. */
    void nextPatch(String name) {
        patch = name;
        talkgroup++;
    }

    /** The MCPTT system "broadband". */
    SimulatedMcpttServer server() {
        return server("broadband");
    }

    /** One more group of this patch, homed on another MCPTT server. */
    ControlledGroup groupOnAnotherServer(String system) {
        SimulatedMcpttServer other = server(system);
        String group = "sip:" + system + "@mc.example";
        settings.leg(patch, system, group, Home.PEER);
        return other.homeGroup(group);
    }

    /** A leg whose group the test puts on a simulator itself. */
    void leg(String system, String group, Home home, String... lines) {
        settings.leg(patch, system, group, home, lines);
    }

    /** Gives the gateway a key store in the folder, and each MCPTT server or SwMI that has yet to be used a ring. */
    void keys(Path folder, KeyRing gateways, KeyRing servers) throws IOException {
        Path store = folder.resolve("keys.p12");
        KeyFile.write(store, "rig".toCharArray(), gateways);
        Path password = Files.writeString(folder.resolve("password"), "rig");
        setting("keys: {store: '" + store + "', password-file: '" + password + "'}");
        serverKeys = servers;
    }

    SimulatedMcpttServer server(String system) {
        return (SimulatedMcpttServer) simulators.computeIfAbsent(system, name -> {
            InetSocketAddress address = newAddress();
            describe(name, "mcptt", address);
            system(
                    name,
                    "transport: " + transport,
                    "domain: iwf.example",
                    "controlling-psi: sip:controlling@mc.example",
                    "participating-psi: sip:participating@mc.example");
            return new SimulatedMcpttServer(address, listen, transport, PacketTap.NONE, serverKeys);
        });
    }

    /** The P25 system "county". */
    SimulatedRfss rfss() {
        return rfss("county", COUNTY);
    }

    /** This patch's MCPTT group, homed on the server. */
    ControlledGroup serverGroup(String... lines) {
        String group = "sip:" + patch + "@mc.example";
        settings.leg(patch, "broadband", group, Home.PEER, lines);
        return server().homeGroup(group);
    }

    /** A member of this patch's MCPTT group, homed on the gateway. */
    GroupMember member(String user, String... lines) {
        String group = "sip:" + patch + "@iwf.example";
        settings.leg(patch, "broadband", group, Home.GATEWAY, lines);
        GroupMember member = server().member(group, user);
        joins.add(member::awaitAffiliated);
        return member;
    }

    Talkgroup talkgroup(Home home, String... lines) {
        return talkgroup("county", COUNTY, home, lines);
    }

    Talkgroup talkgroup(String system, RfssId id, Home home, String... lines) {
        RfssId homeId = home == Home.PEER ? id : GATEWAY;
        GroupId group = new GroupId(homeId.wacn(), homeId.system(), talkgroup);
        settings.leg(patch, system, P25Names.name(group), home, lines);
        Talkgroup added = home == Home.PEER
                ? rfss(system, id).homeGroup(group)
                : rfss(system, id).servedGroup(group).registerWhenAsked();
        joins.add(added::awaitRegistered);
        return added.patience(PATIENCE_MS, PATIENCE_MS);
    }

    /** The TETRA system "metro". */
    SimulatedSwmi swmi() {
        return swmi("metro", METRO);
    }

    SimulatedSwmi swmi(String system, Mni network) {
        return (SimulatedSwmi) simulators.computeIfAbsent(system, name -> {
            InetSocketAddress address = newAddress();
            describe(name, "tetra", address);
            system(
                    name,
                    "transport: " + transport,
                    "network: " + network,
                    "gateway-network: " + GATEWAY_NETWORK,
                    "provisional: true");
            settings.usualTimers(
                    name, "set-up: 15s", "t2: 30s", "t3: 15s", "demand: 10s", "first-packet: 10s", "end-loss: 6s");
            return new SimulatedSwmi(address, network, listen, GATEWAY_NETWORK, transport, PacketTap.NONE, serverKeys);
        });
    }

    /** This patch's group on "metro": a {@link HomeGroup} if it is homed on the peer, or else a {@link ServedGroup}. */
    SwmiGroup tetraGroup(Home home, String... lines) {
        return tetraGroup("metro", METRO, home, lines);
    }

    SwmiGroup tetraGroup(String system, Mni network, Home home, String... lines) {
        Tsi group = (home == Home.PEER ? network : GATEWAY_NETWORK).member(talkgroup);
        settings.leg(patch, system, group.toString(), home, lines);
        return home == Home.PEER
                ? swmi(system, network).homeGroup(group)
                : swmi(system, network).servedGroup(group);
    }

    /** An analog station, whose channel is a leg of this patch. The lines are settings of its system. */
    RadioChannel station(String system, SimulatedStation.Kind link, String... lines) {
        InetSocketAddress address = newAddress();
        InetSocketAddress own = link == SimulatedStation.Kind.SIP ? listen : Loopback.freeAddress(subnet + 1);
        describe(system, "analog", address);
        system(system, "link: " + link.name().toLowerCase(Locale.ROOT), "listen: " + Addresses.format(own));
        system(system, lines);
        settings.leg(patch, system, system, Home.PEER);
        SimulatedStation station = new SimulatedStation(link, address, own, Transport.TCP, PacketTap.NONE);
        simulators.put(system, station);
        return station.channel(system);
    }

    /** A second station behind the SIP bridge of another. */
    RadioChannel stationBeside(String other, String system, String... lines) {
        settings.copySystem(other, system);
        system(system, lines);
        settings.leg(patch, system, system, Home.PEER);
        return station(other).channel(system);
    }

    /** A simulator that the test has made and described itself. The rig starts, watches and closes it. */
    void adopt(String system, Simulator simulator, Runnable awaitJoined) {
        simulators.put(system, simulator);
        joins.add(awaitJoined);
    }

    SimulatedStation station(String system) {
        return (SimulatedStation) simulators.get(system);
    }

    /** The P25 system "bench", whose every message the test writes, with one talkgroup. */
    ScriptedRfss scriptedRfss(RfssId id, RfssId gatewayId, GroupId group, Home home, String... lines) {
        ScriptedPeer peer = scriptedPeer(newAddress());
        describeRfss("bench", peer.address(), id, gatewayId);
        system("bench", "probe-interval: 0s");
        settings.leg(patch, "bench", P25Names.name(group), home, lines);
        return new ScriptedRfss(peer, id, gatewayId, group);
    }

    ScriptedRfss scriptedRfss(Home home) {
        return scriptedRfss(
                new RfssId(GATEWAY.wacn(), GATEWAY.system(), 9),
                GATEWAY,
                new GroupId(GATEWAY.wacn(), GATEWAY.system(), 900),
                home);
    }

    /** Another port on a configured system's host. */
    ScriptedPeer beside(String system) {
        return scriptedPeer(Loopback.freeAddress(settings.hostOf(system)));
    }

    /** A host that is no configured peer. */
    ScriptedPeer stranger() {
        return scriptedPeer(newAddress());
    }

    InetSocketAddress sipAddress() {
        return listen;
    }

    InetSocketAddress newAddress() {
        return Loopback.freeAddress(subnet + ++hosts);
    }

    String configuration() {
        return settings.yaml();
    }

    /** Returns once every simulated leg is registered or affiliated. */
    void start() {
        launch();
        awaitLegs();
    }

    void launch() {
        launchWithout(null);
    }

    void launchWithout(Simulator absent) {
        try {
            for (Simulator simulator : simulators.values()) {
                if (simulator != absent) {
                    simulator.start();
                }
            }
            running = new RunningGateway(configuration(), operator, tap);
        } catch (IOException | ConfigurationException e) {
            throw new AssertionError(e.getMessage() + "\n" + configuration(), e);
        }
    }

    void startSimulators() throws IOException {
        for (Simulator simulator : simulators.values()) {
            simulator.start();
        }
    }

    /** Waits for the registrations and affiliations, as the simulators see them. */
    void awaitJoins() {
        joins.forEach(Runnable::run);
    }

    void awaitLegs() {
        awaitJoins();
        simulators
                .keySet()
                .forEach(system ->
                        Waits.until("the legs of " + system, () -> leg(system).up()));
    }

    /** The status of a system's legs: that of one which is down, if any is. */
    Status leg(String system) {
        return gateway().legs().entrySet().stream()
                .filter(leg -> leg.getKey().system().name().equals(system))
                .map(leg -> leg.getValue().get())
                .min(Comparator.comparing(Status::up))
                .orElseThrow();
    }

    boolean isAnswering(String system) {
        return gateway().systems().entrySet().stream()
                .anyMatch(entry -> entry.getKey().name().equals(system)
                        && entry.getValue().get().up());
    }

    Gateway gateway() {
        return running.gateway();
    }

    List<Thread> gatewayThreads() {
        return running.threads();
    }

    List<Simulator> simulators() {
        return List.copyOf(simulators.values());
    }

    Regroups regroups() {
        return gateway().regroups();
    }

    void expectGatewayToStop() {
        simulators.values().forEach(Simulator::expectGatewayToStop);
    }

    /** From now on, and no sooner, a simulator may find that a call has fallen silent. */
    void expectGatewayToCrashInACall() {
        assertThat(wrongs()).isEmpty();
        expectGatewayToStop();
        excused = List.of("with no voice and no release", "no heartbeat came for four intervals");
    }

    void stopGateway() {
        if (running != null) {
            expectGatewayToStop();
            running.close();
        }
    }

    /** Adds how things stand to a failure, before stopping the gateway changes that. */
    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
        if (thrown instanceof TestAbortedException) {
            throw thrown;
        }
        boolean speaksForItself = thrown instanceof AssertionError || thrown instanceof Waits.GaveUpException;
        AssertionError failure = failure(context, speaksForItself ? thrown.getMessage() : thrown.toString(), wrongs());
        failure.initCause(thrown).setStackTrace(thrown.getStackTrace());
        throw failure;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        List<String> wrongs;
        try {
            stopGateway();
            wrongs = wrongs();
        } finally {
            simulators.values().forEach(Simulator::close);
            scripted.forEach(ScriptedPeer::close);
        }
        if (!wrongs.isEmpty()) {
            throw failure(context, "something went wrong on the way", wrongs);
        }
    }

    SimulatedRfss rfss(String system, RfssId id) {
        return (SimulatedRfss) simulators.computeIfAbsent(system, name -> {
            InetSocketAddress address = newAddress();
            describeRfss(name, address, id, GATEWAY);
            // A busy machine can hold the simulator up for the one second that each of these allows by default.
            settings.usualTimers(name, "end-loss: 6s", "request-timeout: 10s");
            return new SimulatedRfss(address, id, listen, GATEWAY, PacketTap.NONE);
        });
    }

    private List<String> wrongs() {
        List<String> wrongs = new ArrayList<>();
        simulators.forEach(
                (name, simulator) -> simulator.violations().forEach(what -> wrongs.add(name + " saw: " + what)));
        wrongs.removeIf(wrong -> excused.stream().anyMatch(wrong::endsWith));
        wrongs.addAll(operator.unexpectedFaults());
        return wrongs;
    }

    /** The message is short, and the rest goes with the stack trace. */
    private AssertionError failure(ExtensionContext context, String what, List<String> wrongs) {
        String arguments = context.getDisplayName().startsWith("[") ? context.getDisplayName() + ": " : "";
        AssertionError failure =
                new AssertionError(Postmortem.line(arguments + what, wrongs, simulators.values(), operator.lines()));
        failure.addSuppressed(new AssertionError(wrongs + "\nThe gateway's log:\n" + operator));
        return failure;
    }

    private ScriptedPeer scriptedPeer(InetSocketAddress address) {
        ScriptedPeer peer = new ScriptedPeer(address, listen);
        scripted.add(peer);
        return peer;
    }

    private void describeRfss(String name, InetSocketAddress address, RfssId id, RfssId gatewayId) {
        describe(name, "p25", address);
        system(name, "peer-rfss: " + id, "gateway-rfss: " + gatewayId);
    }

    private void describe(String name, String kind, InetSocketAddress address) {
        system(name, "kind: " + kind, "peer: " + Addresses.format(address), "listen: " + Addresses.format(listen));
    }
}
