package io.crosspatch.server.contract;

import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation.Kind;
import io.crosspatch.simulator.brew.SimulatedBrewNetwork;
import io.crosspatch.tetra.wire.Mni;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** For a fault that can befall any kind of leg: one patch, of that leg and its partner. */
@Tag("faults")
abstract class FaultContract extends AnalogContract {
    static final boolean FULL = "all".equals(System.getProperty("crosspatch.faults"));
    static final Mni AMATEUR = new Mni(901, 9999);

    @TempDir
    Path folder;

    /** The leg that the test is about. */
    Side near;

    Side far;

    /** The lines are settings of the near leg. */
    final void patch(LegKind kind, String... lines) {
        near = side(kind, "Near", lines);
        far = side(kind.partner(), "Far");
    }

    final void start(LegKind kind, String... lines) {
        patch(kind, lines);
        rig.start();
    }

    /** Has the gateway give up on a silent talker after two seconds. */
    final void shortenEndLoss(Side side) {
        switch (side.kind()) {
            case MCPTT_REMOTE, MCPTT_HOSTED -> rig.timers(side.system(), "t1: 2s", "t103: 2s");
            case ANALOG_RTP, ANALOG_SIP, ANALOG_USRP -> rig.system(side.system(), "receive: {deaf-time: 0s, hang: 2s}");
            default -> rig.timers(side.system(), "end-loss: 2s");
        }
    }

    /** Has the gateway ask every second whether the peer is there. */
    final void probeOften(Side side) {
        if (side.kind() == LegKind.BREW) {
            rig.timers(side.system(), "keep-alive: 1s");
        } else if (side.kind().speaksSip()) {
            rig.system(side.system(), "probe-interval: 1s");
        }
    }

    final void awaitAnswering(Side side) {
        Waits.until(side.system() + " to answer", () -> rig.isAnswering(side.system()));
    }

    /** The next call is from the near side, which answers. */
    final void checkAftermath() {
        Aftermath.check(rig, () -> {
            near.isHeardBy(far);
            new Aftermath(rig, Waits.LIMIT_MS).awaitFreeFloors();
            far.isHeardBy(near);
        });
    }

    /** One more side of the present patch. */
    final Side side(LegKind kind, String alias, String... lines) {
        return switch (kind) {
            case MCPTT_REMOTE -> new Side(kind, rig.server(), mcpttUser(alias, rig.serverGroup(lines)));
            case MCPTT_HOSTED -> new Side(kind, rig.server(), mcpttUser(alias, rig.member(mcpttId(alias), lines)));
            case P25_SERVING, P25_HOME -> {
                talkgroup = rig.talkgroup(kind.home, lines);
                yield new Side(kind, rig.rfss(), p25User(alias, kind.home));
            }
            case TETRA_PARTICIPATING, TETRA_CONTROLLING -> {
                tetraGroup = rig.tetraGroup(kind.home, lines);
                yield new Side(kind, rig.swmi(), tetraUser(alias, kind.home));
            }
            case ANALOG_RTP -> stationSide(kind, Kind.RTP, alias, lines);
            case ANALOG_SIP -> stationSide(kind, Kind.SIP, alias, lines);
            case ANALOG_USRP -> stationSide(kind, Kind.USRP, alias, lines);
            case BREW -> brewSide(alias, lines);
        };
    }

    private Side stationSide(LegKind kind, Kind link, String alias, String... lines) {
        RadioChannel channel = station(kind.system, link);
        rig.leg(kind.system, kind.system, Home.PEER, lines);
        if (link == Kind.SIP) {
            rig.system(kind.system, "dial: " + kind.system);
        }
        return new Side(kind, rig.station(kind.system), analogUser(alias, channel));
    }

    private Side brewSide(String alias, String... lines) {
        String system = LegKind.BREW.system;
        SimulatedBrewNetwork brew = new SimulatedBrewNetwork(rig.newAddress(), "2620001", "secret", AMATEUR.member(9));
        rig.adopt(system, brew, brew.group()::awaitAffiliated);
        try {
            rig.system(
                    system,
                    "kind: tetra",
                    "link: brew",
                    "server: " + brew.server().url(),
                    "network: " + AMATEUR,
                    "username: 2620001",
                    "password-file: " + Files.writeString(folder.resolve("password"), "secret"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        rig.timers(system, "set-up: 30s", "keep-alive: 60s", "first-packet: 30s", "end-loss: 30s");
        rig.leg(system, "9", Home.PEER, lines);
        // Neither Brew nor its partner has a call that a peer could hang up.
        rig.rules("hang-time: 1s");
        return new Side(LegKind.BREW, brew, tetraUser(alias, AMATEUR, id -> brew.group()));
    }
}
