package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.mcptt.wire.ResourcePriority;
import io.crosspatch.simulator.Conduct;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Mark;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.mcptt.GroupMember;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Priority, dual floor and losing audio. */
class McpttOverrideTest extends McpttContract {
    private static final String CHIEF_ENTRY =
            "alias: Chief, ids: {broadband: '" + CHIEF + "'}, priority: 20, override: true";

    @Test
    void aMembersPrioritiesReachTheServerThroughTheTable() {
        patchGroups();
        rig.setting("priorities: [{level: 1, floor-priority: 1}, {level: 12, floor-priority: 20}]");
        rig.start();

        alice.talk(WORDS, new Manner().priority(25).callPriority(9));

        assertThat(remote.awaitOver(1).priority()).isEqualTo(20);
        assertThat(rig.server().awaitRequest("INVITE", 1).header(ResourcePriority.HEADER))
                .contains("mcpttp.9");
    }

    @Test
    void aPermittedMemberTakesTheServersFloorAtThePreemptivePriority() {
        remote = rig.serverGroup();
        GroupMember chief = rig.member(CHIEF);
        rig.roster(CHIEF_ENTRY);
        rig.system("broadband", "preemptive-priority: 90");
        remote.conduct().preemptFrom(90);
        rig.start();
        Talk first = remote.talk(DISPATCH, ENDLESS);
        chief.awaitFrames(1, 5);

        assertThat(assertHeard(chief, CHIEF, remote, WORDS).priority()).isEqualTo(90);

        assertThat(first.awaitEnd().outcome()).isEqualTo(Talk.Outcome.REVOKED);
    }

    @Test
    void onADualFloorTheOverriddenMemberTalksOnAndOnlyAPermittedListenerHearsBoth() {
        alice = rig.member(ALICE);
        GroupMember chief = rig.member(CHIEF);
        GroupMember bob = rig.member(BOB);
        GroupMember dispatch = rig.member(DISPATCH);
        rig.serverGroup();
        rig.rules("dual-floor: true");
        rig.roster(CHIEF_ENTRY, "alias: Dispatch, ids: {broadband: '" + DISPATCH + "'}, losing-audio: true");
        rig.start();
        Talk first = alice.talk(ENDLESS);
        Stream.of(chief, bob, dispatch).forEach(member -> member.awaitFrames(1, 5));

        Talk second = chief.talk(ENDLESS);
        assertThat(alice.awaitFrames(1, 10).marks()).contains(Mark.DUAL_FLOOR);
        bob.awaitFrames(2, 10);
        HeardOver<String> losing = dispatch.awaitFrames(3, 10);
        assertThat(losing.frames().get(0).packet().ssrc())
                .isNotEqualTo(
                        dispatch.awaitFrames(2, 10).frames().get(0).packet().ssrc());
        second.release();
        bob.awaitFrames(3, 5);
        dispatch.awaitFrames(4, 5);
        first.release();

        assertThat(first.wasOverridden()).isTrue();
        assertThat(first.awaitEnd().outcome()).isEqualTo(Talk.Outcome.FINISHED);
        assertThat(bob.heard()).extracting(HeardOver::talker).containsExactly(ALICE, CHIEF, ALICE);
        assertThat(dispatch.heard()).extracting(HeardOver::talker).containsExactly(ALICE, CHIEF, ALICE, ALICE);
    }

    @Test
    void theServersOverriddenTalkerBecomesLosingAudioAndHasTheFloorAgainAfterwards() {
        patchGroups();
        GroupMember bob = rig.member(BOB);
        rig.roster("alias: Bob, ids: {broadband: '" + BOB + "'}, losing-audio: true");
        remote.conduct().overrides(Conduct.Overrides.KEEP_BOTH);
        rig.start();
        Talk first = remote.talk(DISPATCH, ENDLESS);
        Stream.of(alice, bob).forEach(member -> member.awaitFrames(1, 20));

        Talk second = remote.talk(CHIEF, ENDLESS, Manner.of(Manner.Habit.PREEMPTS));
        alice.awaitFrames(2, 10);
        // Half a second's stall ends an overridden talker's over, and their next packet begins another.
        Waits.until(
                "the losing audio",
                () -> bob.heard().stream()
                        .skip(2)
                        .anyMatch(over ->
                                over.talker().equals(DISPATCH) && over.frames().size() >= 10));
        second.release();
        alice.awaitFrames(3, 5);
        first.release();

        assertThat(alice.heard()).extracting(HeardOver::talker).containsExactly(DISPATCH, CHIEF, DISPATCH);
    }
}
