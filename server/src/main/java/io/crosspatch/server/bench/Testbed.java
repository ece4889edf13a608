package io.crosspatch.server.bench;

import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.simulator.mcptt.GroupMember;
import io.crosspatch.simulator.mcptt.SimulatedMcpttServer;
import io.crosspatch.simulator.p25.SimulatedRfss;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.simulator.tetra.SimulatedSwmi;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.transport.Loops;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One simulated system of each technology, the lanes between them, and the gateway's configuration for it all. */
final class Testbed implements AutoCloseable {
    static final String P25_SYSTEM = "county";
    static final int FIRST_UNIT = 1_000_000;

    private static final RfssId RFSS = new RfssId(0xbee07, 0xad5, 2);
    private static final RfssId GATEWAY_RFSS = new RfssId(RFSS.wacn(), RFSS.system(), 3);
    private static final Mni SWMI = new Mni(262, 1001);
    private static final Mni GATEWAY_SWMI = new Mni(262, 9000);

    private static final String SYSTEMS = """
            # Written by `crosspatch bench`.
            http: %1$s:%3$d
            media-ports: %4$s
            %5$ssystems:
              broadband:
                {kind: mcptt, peer: "%2$s:15060", listen: "%1$s:15060", domain: iwf.example,
                 controlling-psi: "sip:controlling@mc.example", participating-psi: "sip:participating@mc.example"}
              county:
                {kind: p25, peer: "%2$s:15062", listen: "%1$s:15062", unit-pool: 9000000-9099999,
                 peer-rfss: 02.ad5.bee07, gateway-rfss: 03.ad5.bee07}
              metro:
                {kind: tetra, peer: "%2$s:15064", listen: "%1$s:15064", ssi-pool: 9000000-9099999,
                 network: 262-1001, gateway-network: 262-9000, provisional: true}
            """;
    /** With no gain control, what a listener should hear can be known bit for bit. */
    private static final String STATION = """
              %3$s:
                {kind: analog, link: sip, peer: "%2$s:15066", listen: "%1$s:15066", dial: %3$s,
                 receive: {agc: false}, transmit: {key-up-delay: 0s}}
            """;

    private final Hosts hosts;
    private final Loops loops = Loops.ticking();
    private final SimulatedMcpttServer server;
    private final SimulatedRfss rfss;
    private final SimulatedSwmi swmi;
    private final SimulatedStation stations;
    private final StringBuilder stationSettings = new StringBuilder();
    private final StringBuilder patchSettings = new StringBuilder();
    private final List<Lane> lanes = new ArrayList<>();
    private int groups;

    Testbed(Hosts hosts, PacketTap tap) {
        this.hosts = hosts;
        Site.useMediaPorts(Hosts.LOWEST_MEDIA_PORT, Hosts.HIGHEST_MEDIA_PORT);
        Site.useThreads(loops);
        server = new SimulatedMcpttServer(hosts.peer(15_060), hosts.gateway(15_060), Transport.TCP, tap);
        rfss = new SimulatedRfss(hosts.peer(15_062), RFSS, hosts.gateway(15_062), GATEWAY_RFSS, tap);
        swmi = new SimulatedSwmi(
                hosts.peer(15_064), SWMI, hosts.gateway(15_064), GATEWAY_SWMI, Transport.TCP, tap, KeyRing.EMPTY);
        stations = new SimulatedStation(
                SimulatedStation.Kind.SIP, hosts.peer(15_066), hosts.gateway(15_066), Transport.TCP, tap);
        Site.useThreads(null);
        simulators().forEach(Simulator::runLight);
    }

    /** The lanes of a pair take the four mixes of homes in turn, by their number. */
    Lane addLane(Direction pair, int number, String rules) {
        Lane lane =
                new Lane("p" + (lanes.size() + 1), end(pair.from(), number % 2 == 1), end(pair.to(), number % 4 >= 2));
        lanes.add(lane);
        patchSettings.append("  %s: {%slegs: [{%s}, {%s}]}\n"
                .formatted(lane.name(), rules, lane.first().leg(), lane.second().leg()));
        return lane;
    }

    int patches() {
        return lanes.size();
    }

    String configuration(String settings) {
        return SYSTEMS.formatted(
                        hosts.gatewayHost(),
                        hosts.peerHost(),
                        Hosts.HTTP_PORT,
                        Hosts.LOWEST_MEDIA_PORT + "-" + Hosts.HIGHEST_MEDIA_PORT,
                        settings)
                + stationSettings + "patches:\n" + patchSettings;
    }

    void start() throws IOException {
        for (Simulator simulator : simulators()) {
            simulator.start();
        }
    }

    /** How many lanes have yet to register, affiliate or be dialled. */
    long unjoined() {
        return lanes.stream().filter(lane -> !lane.isJoined()).count();
    }

    /** A probe follows all the SIP that was sent before it, so once it is answered the gateway has had that too. */
    void settle() {
        Stream.of(server, rfss, swmi).forEach(Simulator::probe);
    }

    void discardLogs() {
        simulators().forEach(Simulator::discardLogs);
    }

    List<String> violations() {
        return simulators().stream()
                .flatMap(simulator -> simulator.violations().stream())
                .toList();
    }

    @Override
    public void close() {
        simulators().forEach(Simulator::close);
        loops.close();
    }

    private List<Simulator> simulators() {
        return List.of(server, rfss, swmi, stations);
    }

    private End end(Kind kind, boolean hosted) {
        int number = ++groups;
        return switch (kind) {
            case MCPTT -> phone(number, hosted);
            case P25 -> p25Radio(number, hosted);
            case TETRA -> tetraRadio(number, hosted);
            case ANALOG -> station(number);
        };
    }

    private End phone(int number, boolean hosted) {
        String user = "sip:user" + number + "@mc.example";
        String id = "sip:group" + number + (hosted ? "@iwf.example" : "@mc.example");
        String leg = leg("broadband", '"' + id + '"', hosted);
        if (hosted) {
            GroupMember member = server.member(id, user);
            return new End(Kind.MCPTT, true, member, member::talk, leg, member::isAffiliated);
        }
        ControlledGroup group = server.homeGroup(id);
        return new End(
                Kind.MCPTT,
                false,
                group,
                (frames, manner) -> group.talk(user, frames, manner),
                leg,
                () -> !group.affiliated().isEmpty());
    }

    private End p25Radio(int number, boolean hosted) {
        GroupId id = new GroupId(RFSS.wacn(), RFSS.system(), number);
        Talkgroup group = hosted ? rfss.servedGroup(id).registerWhenAsked() : rfss.homeGroup(id);
        // A stall is to show as delay, and not end the over.
        group.patience(Waits.LIMIT_MS, Waits.LIMIT_MS);
        UnitId unit = new UnitId(RFSS.wacn(), RFSS.system(), FIRST_UNIT + number);
        return new End(
                Kind.P25,
                hosted,
                group,
                (frames, manner) -> group.talk(unit, frames, manner),
                leg(P25_SYSTEM, number, hosted),
                group::isRegistered);
    }

    private End tetraRadio(int number, boolean hosted) {
        SwmiGroup group = hosted ? swmi.servedGroup(GATEWAY_SWMI.member(number)) : swmi.homeGroup(SWMI.member(number));
        return new End(
                Kind.TETRA,
                hosted,
                group,
                (frames, manner) -> group.talk(SWMI.member(FIRST_UNIT + number), frames, manner),
                leg("metro", number, hosted),
                () -> true);
    }

    private End station(int number) {
        String name = "station" + number;
        RadioChannel channel = stations.channel(name);
        stationSettings.append(STATION.formatted(hosts.gatewayHost(), hosts.peerHost(), name));
        return new End(
                Kind.ANALOG,
                false,
                channel,
                (frames, manner) -> channel.talk(RadioChannel.UNNAMED, frames, manner),
                "system: " + name,
                channel::isCallUp);
    }

    private static String leg(String system, Object group, boolean hosted) {
        return "system: " + system + ", group: " + group + (hosted ? ", home: gateway" : "");
    }
}
