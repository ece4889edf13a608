package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.GroupProfile;
import io.crosspatch.p25.wire.IssiPacket;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.p25.wire.TransmitPriority;
import io.crosspatch.simulator.Conduct;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Priorities, override, confirmed calls, capacity, the profile, late entry, and talkgroups that come and go. */
class IssiGroupCallTest extends IssiContract {
    private static final String MEDIC_OVERRIDES = "alias: Medic, override: true, ids: {city: 55}";

    @Test
    void eachOfTheThreePrioritiesComesFromTheTable() {
        patchTalkgroups(Home.PEER);
        rig.roster("alias: Medic, priority: 20, ids: {city: 55}");
        rig.start();
        callFrom(city);
        county.hangUp();
        operator.awaitLine("county/", "left");

        assertHeard(city, MEDIC, county);

        IssiPacket request = county.packets(PacketType.REQUEST).get(0);
        assertThat(county.invitations())
                .extracting(invite -> invite.priority().text())
                .containsExactly("4;a", "7;a");
        assertThat(request.options().priority()).isEqualTo(5);
        assertThat(request.control().priority()).isEqualTo(new TransmitPriority(TransmitPriority.NORMAL, 10));
    }

    @Test
    void asServingRfssOurInviteBeatsTheHomesIfItsPriorityIsHigher() {
        patchTalkgroups(Home.PEER);
        rig.start();
        county.crossNextInvite();

        city.call(new Manner().callPriority(8));

        assertThat(operator.awaitLine("county/", " joined (")).contains("@" + Rig.GATEWAY.domain());
    }

    @Test
    void asHomeItMutesAnOverriddenRadioAndUnmutesItAfterwards() {
        patchTalkgroups(Home.GATEWAY);
        rig.roster(MEDIC_OVERRIDES);
        rig.start();
        Talk engine = county.talk(ENGINE, ENDLESS);
        city.awaitFrames(1, 5);

        Talk medic = city.talk(MEDIC, ENDLESS, Manner.of(Habit.PREEMPTS));
        Waits.until("the radio to be muted", engine::isMuted);
        county.awaitFrames(1, 5);
        medic.release();

        assertThat(city.awaitFrames(2, 10).names()).containsExactly(ENGINE);
        assertThat(engine.isMuted()).isFalse();
    }

    @Test
    void aHomesLosingSpurtIsNotSentOnUntilItWins() {
        patchTalkgroups(Home.PEER);
        rig.start();
        county.conduct().overrides(Conduct.Overrides.KEEP_BOTH);
        county.talk(ENGINE, ENDLESS);
        city.awaitFrames(1, 5);

        Talk console = county.talk(DISPATCH_ON_P25, ENDLESS, Manner.of(Habit.PREEMPTS, Habit.CONSOLE));
        assertThat(city.awaitFrames(2, 10).priority()).as("a console's level").isEqualTo(10);
        console.release();
        city.awaitFrames(3, 5);

        assertThat(city.heard()).extracting(HeardOver::talker).containsExactly(ENGINE, DISPATCH_ON_P25, ENGINE);
        assertThat(city.packets(PacketType.PROGRESS)).noneMatch(IssiPacket::losing);
    }

    @Test
    void asHomeOfAConfirmedCallItHoldsTheVoiceUntilTheRfssHasAChannel() {
        startWithNoChannel("30s");
        city.talk(MEDIC, WORDS, Manner.of(Habit.CONFIRMED)).awaitEnd();
        operator.awaitLine("county/", "is waiting for a radio channel");
        assertThat(county.gatewayParameters().isConfirmed()).isTrue();
        assertThat(county.heard()).isEmpty();

        county.channelReady(true);

        Hearing.assertBitForBit(WORDS, county.awaitOver(1));
    }

    @Test
    void anRfssThatNeverReportsAChannelIsSentTheVoiceInTheEnd() {
        startWithNoChannel("300ms");

        city.talk(MEDIC, WORDS, Manner.of(Habit.CONFIRMED));

        Hearing.assertBitForBit(WORDS, county.awaitOver(1));
    }

    @Test
    void anRfssThatHasReportedNoChannelIsHeardAsSoonAsItTalks() {
        startWithNoChannel("30s");
        city.call(Manner.of(Habit.CONFIRMED));
        operator.awaitLine("county/", "is waiting for a radio channel");
        county.awaitCallUp();

        county.talk(ENGINE, WORDS, Manner.of(Habit.SELF_GRANTS));

        Hearing.assertBitForBit(WORDS, city.awaitOver(1));
    }

    @Test
    void asHomeItRefusesACallForWhichThereIsNoCapacityUnlessItIsAnEmergency() {
        rig.setting("capacity: 1");
        patchTalkgroups(Home.PEER);
        Talkgroup busy = county;
        Talkgroup busyFar = city;
        rig.nextPatch("police");
        patchTalkgroups(Home.GATEWAY);
        rig.start();
        busy.talk(ENGINE, ENDLESS);
        busyFar.awaitFrames(1, 1);

        SipResponse refusal = county.invite(IssiPriority.DEFAULT);

        assertThat(refusal.status()).isEqualTo(606);
        assertThat(warning(refusal)).contains(IssiWarning.NO_RADIO_RESOURCE);
        operator.awaitFaults(Fault.NO_CAPACITY, 1);
        county.awaitCallDown();
        assertThat(county.raiseEmergency().status()).isEqualTo(200);
    }

    @Test
    void theProfileNamesTheAnnouncementGroupAndTheProtection() {
        rig.rules("broadcast: true", "encryption: end-to-end");
        Talkgroup announcement = rig.talkgroup(Home.GATEWAY);
        rig.nextPatch("police");
        rig.rules("under: fire", "encryption: end-to-end");
        Talkgroup beneath = rig.talkgroup(Home.GATEWAY);
        rig.start();

        assertThat(announcement.gatewayProfile().orElseThrow().announcementGroup())
                .isNull();
        assertThat(beneath.gatewayProfile().orElseThrow())
                .extracting(GroupProfile::announcementGroup, GroupProfile::security, GroupProfile::interruption)
                .containsExactly(
                        new GroupId(0xbee07, 0xad5, 819),
                        GroupProfile.Security.ENCRYPTED_ONLY,
                        GroupProfile.Interruption.BY_PRIORITY);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anRfssThatRegistersOrCallsInMidOverIsToldTheTalkerAndHearsIt(boolean registers) {
        patchTalkgroups(Home.GATEWAY);
        rig.start();
        county.deregister();
        operator.awaitLine("county/", "is down");
        city.talk(MEDIC, ENDLESS);
        operator.awaitLine("county/", "could not join");

        if (registers) {
            county.register();
        } else {
            county.call();
        }

        assertThat(county.awaitFrames(1, 5).names()).containsExactly(MEDIC);
        assertThat(county.packets(PacketType.START).get(0).talker()).isEqualTo(MEDIC);
    }

    @ParameterizedTest
    @EnumSource(names = {"HOMED_ON_PEER", "TEMPORARY_HERE"})
    void aRegroupsTalkgroupIsRegisteredForItAndWithdrawnAfterIt(RegroupRequest.Standing standing) {
        patchTalkgroups(Home.PEER);
        GroupId id = new GroupId(0xbee07, 0xad5, 4000);
        Talkgroup lone = standing == RegroupRequest.Standing.HOMED_ON_PEER
                ? rig.rfss().homeGroup(id)
                : rig.rfss().servedGroup(id);
        lone.patience(Waits.LIMIT_MS, Waits.LIMIT_MS);
        SystemId system = new SystemId("county", P25Names.KIND);
        // A serving RFSS asks for the talkgroup before it exists.
        operator.allowFaults(Fault.REFUSED_REQUEST);
        rig.start();

        rig.regroups()
                .create(
                        new RegroupRequest(
                                "incident",
                                List.of(
                                        new RegroupRequest.Group(system, "819", false),
                                        new RegroupRequest.Group(system, "4000", standing, false)),
                                List.of()),
                        refusal -> {});
        operator.awaitLine(".4000", "is up");
        lone.awaitRegistered();
        assertHeard(city, MEDIC, lone);
        rig.regroups().remove("incident", refusal -> {});

        Waits.until("the registration to be withdrawn", () -> !lone.isRegistered());
        Waits.until(
                "the gateway to forget it",
                () -> warning(rig.rfss().send(lone.query(false))).equals(Optional.of(IssiWarning.GROUP_UNKNOWN)));
    }

    private void startWithNoChannel(String patience) {
        patchTalkgroups(Home.GATEWAY);
        rig.timers("county", "confirm: " + patience);
        rig.start();
        county.channelReady(false);
    }
}
