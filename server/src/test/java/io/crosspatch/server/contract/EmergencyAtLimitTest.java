package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each technology marks an emergency in its own way, and the gateway must see that before it refuses a request. */
class EmergencyAtLimitTest extends FaultContract {
    @ParameterizedTest
    @EnumSource(names = {"P25_HOME", "TETRA_PARTICIPATING", "TETRA_CONTROLLING"})
    void aRadioSystemWithAllItsDialogsInUse(LegKind kind) {
        Side busy = side(kind, "Busy");
        side(LegKind.MCPTT_REMOTE, "Listener");
        nextPatch("police");
        near = side(kind, "Near");
        far = side(LegKind.MCPTT_REMOTE, "Far");
        rig.system(near.system(), "limits: {dialogs: 1}");
        rig.start();
        busy.talk(Clip.ENDLESS).awaitGrant();

        assertOnlyAnEmergencyGetsThrough();
    }

    @Test
    void anMcpttServerWhoseOneDialogIsItsAffiliation() {
        patch(LegKind.MCPTT_REMOTE);
        rig.system(near.system(), "limits: {dialogs: 1}");
        rig.start();

        assertOnlyAnEmergencyGetsThrough();
    }

    private void assertOnlyAnEmergencyGetsThrough() {
        assertThat(near.talk(Clip.WORDS).awaitEnd().outcome()).isEqualTo(Talk.Outcome.NO_CALL);
        assertThat(operator.awaitFaults(Fault.OVER_LIMIT, 1)).allMatch(detail -> detail.contains("'limits.dialogs'"));

        near.talk(Clip.ENDLESS, Habit.EMERGENCY);

        far.line().awaitFrames(1, 10);
    }
}
