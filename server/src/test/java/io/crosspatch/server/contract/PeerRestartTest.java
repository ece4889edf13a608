package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_SIP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_CONTROLLING;
import static io.crosspatch.server.contract.LegKind.TETRA_PARTICIPATING;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.HeardOver.Ending;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import java.io.IOException;

/** A peer loses power, says no goodbye, and comes back having forgotten everything. */
class PeerRestartTest extends FaultContract {
    @OnEveryLeg(sample = {MCPTT_HOSTED, TETRA_CONTROLLING})
    void whileNobodyTalks(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        rig.start();
        far.isHeardBy(near);

        near.peer().stop();
        comeBackOnceMissed();

        checkAftermath();
    }

    @OnEveryLeg(sample = {P25_HOME, BREW, ANALOG_SIP})
    void whileItsUserTalks(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        shortenEndLoss(near);
        rig.start();
        near.talksOnTo(far);

        near.peer().stop();

        assertThat(far.line().awaitOver(1).ending()).isEqualTo(Ending.RELEASED);
        comeBackOnceMissed();
        checkAftermath();
    }

    @OnEveryLeg(sample = {MCPTT_REMOTE, TETRA_PARTICIPATING, ANALOG_USRP})
    void whileItsUserListens(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        rig.start();
        Talk talk = far.talksOnTo(near);

        near.peer().stop();
        comeBackOnceMissed();

        talk.release();
        checkAftermath();
    }

    @OnEveryLeg(sample = {MCPTT_REMOTE})
    void tooQuicklyToBeMissed(LegKind kind) throws IOException {
        patch(kind);
        probeOften(near);
        shortenEndLoss(near);
        if (kind == P25_SERVING) {
            // With no connection to break, only these show that the home has forgotten the gateway.
            rig.system("county", "registration-refresh: 2s");
            rig.timers("county", "heartbeat: 1s");
        }
        rig.start();
        awaitAnswering(near);
        near.talksOnTo(far);

        near.peer().restart();

        rig.awaitLegs();
        checkAftermath();
    }

    private void comeBackOnceMissed() throws IOException {
        if (near.kind().showsLife()) {
            Waits.until("the gateway to miss it", () -> !rig.isAnswering(near.system()));
        }
        near.peer().start();
        rig.awaitLegs();
    }
}
