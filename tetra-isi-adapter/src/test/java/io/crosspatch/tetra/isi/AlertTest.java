package io.crosspatch.tetra.isi;

import static io.crosspatch.tetra.isi.Bench.ALICE;
import static io.crosspatch.tetra.isi.Bench.CONSOLE;
import static io.crosspatch.tetra.isi.Bench.OTHER_RADIO;
import static io.crosspatch.tetra.isi.Bench.PHONES;
import static io.crosspatch.tetra.isi.Bench.RADIO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.testing.FakePatch;
import io.crosspatch.tetra.alert.GroupAlerts;
import io.crosspatch.tetra.wire.LipReport;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Subscriber;
import io.crosspatch.tetra.wire.Tsi;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Status 0 and location reports. */
class AlertTest extends GroupBench {
    private static final ShortData.Status HELP = ShortData.Status.EMERGENCY;
    private static final ShortData.Status CANCEL = new ShortData.Status(65_000);
    private static final Tsi DISPATCHER = Bench.PEER.member(1);

    @Test
    void aStatusAndThePositionThatFollowsItAreOneAlert() {
        start(false);
        receive(RADIO, group, HELP);
        clock.advance(300);
        receive(RADIO, DISPATCHER, position(52.5163, false));
        clock.advance(1_000);

        assertThat(alerts()).singleElement().satisfies(alert -> {
            assertThat(alert.claim().talker()).hasToString("262-1001-1001");
            assertThat(alert.location().latitude()).isCloseTo(52.5163, within(0.00002));
        });
        assertThat(swmi.messages).as("it is not sent back").isEmpty();
    }

    @Test
    void aPositionIsWaitedForOnlyBrieflyAndFollowsWhenItComes() {
        start(false);
        receive(RADIO, DISPATCHER, HELP);
        clock.advance(500);
        assertThat(alerts()).singleElement().extracting(Command.Alert::location).isNull();
        receive(RADIO, DISPATCHER, position(52, false));
        assertThat(alerts()).hasSize(2);
    }

    @Test
    void aRecentPositionIsUsedAtOnceAndAnOldOneIsNot() {
        start(false);
        receive(RADIO, DISPATCHER, position(52, false));
        receive(OTHER_RADIO, DISPATCHER, position(53, false));
        clock.advance(299_000);
        receive(RADIO, group, HELP);
        assertThat(alerts()).singleElement().extracting(Command.Alert::location).isNotNull();

        clock.advance(1_000);
        receive(OTHER_RADIO, group, HELP);
        clock.advance(500);
        assertThat(alerts().get(1).location()).isNull();
    }

    @Test
    void repeatsAndMovesAreToldEveryTenSecondsAtMost() {
        start(false);
        for (int second = 0; second < 15; second++) {
            receive(RADIO, DISPATCHER, position(52 + second / 1_000.0, true));
            receive(RADIO, group, HELP);
            clock.advance(1_000);
        }
        assertThat(alerts()).hasSize(2);
        clock.advance(5_000);
        assertThat(alerts().get(2).location().latitude()).isCloseTo(52.014, within(0.00002));
    }

    @Test
    void aRadioCancelsItsOwnEmergencyAndNobodyElses() {
        start(false, "cancel-status: 65000", "location-wait: 0s");
        peerCalls(RADIO, EMERGENCY);
        receive(OTHER_RADIO, group, HELP);
        receive(CONSOLE, group, CANCEL);
        receive(OTHER_RADIO, group, CANCEL);
        assertThat(alerts()).extracting(Command.Alert::standing).containsExactly(true, false);
        assertThat(state()).isEqualTo(Urgency.EMERGENCY);

        receive(RADIO, group, CANCEL);
        assertThat(state()).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void aPhonesAlertIsSentUntilItIsDeliveredAndItsEchoIsIgnored() {
        start(false, "cancel-status: 65000");
        swmi.reachable = false;
        Claim alice = Bench.phone(ALICE, Urgency.EMERGENCY);
        bench.phones(new Event.AlertRaised(PHONES, alice, new Location(-33.8568, 151.2153)));
        clock.advance(600_000);
        swmi.reachable = true;
        clock.advance(8_100);
        receive(ALICE, group, HELP);
        clock.advance(1_000);
        bench.phones(new Event.AlertCancelled(PHONES, alice, alice.talker()));

        assertThat(swmi.messages)
                .containsExactly(
                        new ShortData(1, group, ALICE.id(), HELP, 1),
                        new ShortData(
                                1, group, ALICE.id(), new LipReport(-33.8568, 151.2153, true, true).toMessage(), 1),
                        new ShortData(1, group, ALICE.id(), CANCEL, 1));
        assertThat(bench.published(Event.AlertRaised.class)).isEmpty();
    }

    @Test
    void otherShortDataIsCountedAndRaisesNothing() {
        start(false);
        assertThat(bench.desk.receive(RADIO.id(), group, new ShortData.Status(40_000)))
                .isFalse();
        assertThat(bench.desk.receive(RADIO.id(), group, new ShortData.Message(new byte[] {0x0a, 0}, 16)))
                .isFalse();
        clock.advance(1_000);
        assertThat(swmi.faults).containsExactly(Fault.REFUSED_REQUEST, Fault.MALFORMED_BODY);
        assertThat(alerts()).isEmpty();
    }

    @Test
    void aStatusToADispatcherGoesToTheGroupWhereTheRadioLastTalked() {
        start(false, "location-wait: 0s");
        FakePatch other = new FakePatch();
        LegId id = new LegId(swmi.settings().system().id(), "10");
        new GroupAlerts(bench.desk, Bench.PEER.member(10), id, other, swmi.shortData()).heard(OTHER_RADIO.id());

        receive(OTHER_RADIO, DISPATCHER, HELP);
        other.clock.advance(0);

        assertThat(other.only(Event.AlertRaised.class).leg()).isEqualTo(id);
        assertThat(alerts()).isEmpty();
    }

    @Test
    void aRadioWhoseAlertAnotherHasEndedDoesNotHoldUpTheNextCancel() {
        start(false, "cancel-status: 65000", "location-wait: 0s");
        peerCalls(RADIO, EMERGENCY);
        receive(OTHER_RADIO, group, HELP);
        Claim other = alerts().get(0).claim();
        bench.phones(new Event.AlertCancelled(PHONES, other, other.talker()));

        receive(RADIO, group, CANCEL);

        assertThat(state()).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void anEmergencyThatCameWithoutANameEndsWithTheRadioThatOwnsUp() {
        start(false, "cancel-status: 65000", "location-wait: 0s");
        bench.talk(ALICE);
        swmi.newest().say(initiate(ALICE, EMERGENCY));
        receive(RADIO, group, HELP);

        receive(RADIO, group, CANCEL);

        assertThat(state()).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void theEndOfAnAlertIsNoAttemptOnAPhonesEmergency() {
        start(false, "cancel-status: 65000", "location-wait: 0s");
        declare(ALICE);
        receive(RADIO, group, HELP);

        receive(RADIO, group, CANCEL);

        assertThat(bench.published(Event.AlertCancelled.class)).hasSize(1);
        assertThat(bench.published(Event.EmergencyCancelled.class)).isEmpty();
    }

    @Test
    void theEchoOfAnAlertThatHasEndedRaisesNothing() {
        start(false, "ssi-pool: 9000000-9000999");
        Claim alice = Bench.phone(ALICE, Urgency.EMERGENCY);
        bench.phones(new Event.AlertRaised(PHONES, alice, null));
        bench.phones(new Event.AlertCancelled(PHONES, alice, alice.talker()));

        receive(ALICE, group, HELP);
        clock.advance(1_000);

        assertThat(state()).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void fiveHundredRadiosOfAGroupHaveAnAlertAndTheNextIsLoggedUntilOneCancels() {
        start(false, "cancel-status: 65000", "location-wait: 0s");
        for (int radio = 1; radio <= 501; radio++) {
            receive(Subscriber.of(Bench.PEER.member(5_000 + radio)), group, HELP);
        }
        assertThat(bench.published(Event.AlertRaised.class)).hasSize(500);
        assertThat(swmi.faults).containsExactly(Fault.OVER_LIMIT);

        receive(Subscriber.of(Bench.PEER.member(5_001)), group, CANCEL);
        receive(Subscriber.of(Bench.PEER.member(5_501)), group, HELP);
        assertThat(bench.published(Event.AlertRaised.class)).hasSize(501);
    }

    private void receive(Subscriber from, Tsi to, ShortData.Content content) {
        assertThat(bench.desk.receive(from.id(), to, content)).isTrue();
        clock.advance(0);
    }

    private List<Command.Alert> alerts() {
        return bench.told(Command.Alert.class);
    }

    private static ShortData.Message position(double latitude, boolean emergency) {
        return new LipReport(latitude, 13.3777, true, emergency).toMessage();
    }
}
