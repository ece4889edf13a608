package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;

import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;

/** A peer's TCP connection stays open and carries nothing, for good. */
class TcpStallTest extends FaultContract {
    private StallingProxy proxy;

    @AfterEach
    void closeProxy() throws IOException {
        rig.stopGateway();
        proxy.close();
    }

    @OnEveryLeg(
            sample = {MCPTT_REMOTE, BREW},
            except = {P25_SERVING, P25_HOME, ANALOG_RTP, ANALOG_USRP})
    void holdsUpNoOtherPatchAndIsReplaced(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        proxy = inFrontOf(near);
        nextPatch("ambulance");
        Party<UnitId> engine = p25User("Engine", unit -> rig.talkgroup("county", Rig.COUNTY, Home.PEER));
        Party<Tsi> pilot = tetraUser("Pilot", Rig.HARBOUR, id -> rig.tetraGroup("harbour", Rig.HARBOUR, Home.PEER));
        rig.start();
        awaitAnswering(near);

        proxy.stall();
        far.talk(Clip.WORDS);
        engine.isHeardBy(pilot);
        Waits.until(32_000 + Waits.LIMIT_MS, () -> "the gateway to miss it", () -> !rig.isAnswering(near.system()));
        pilot.isHeardBy(engine);
        proxy.recover();

        Waits.until(32_000 + Waits.LIMIT_MS, () -> "the peer to answer", () -> rig.isAnswering(near.system()));
        rig.awaitLegs();
        checkAftermath();
    }

    private StallingProxy inFrontOf(Side side) throws IOException {
        StallingProxy placed = new StallingProxy(side.peer().address());
        String address = Addresses.format(placed.address());
        if (side.kind() == BREW) {
            rig.system(side.system(), "server: ws://" + address + "/brew/");
            rig.timers(side.system(), "set-up: 3s");
        } else {
            rig.system(side.system(), "peer: " + address);
        }
        return placed;
    }
}
