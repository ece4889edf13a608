package io.crosspatch.control.alarms;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Owners;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayAlarmsTest {
    private static final Owners FIRE = Owners.of("fire");
    private static final Status UP = Status.up("answering");
    private static final Status DOWN = Status.down("no answer\nALARM forged");

    private Instant now = Instant.EPOCH;
    private long passedMs;
    private final Alarms alarms = new Alarms(new Bulletins(), () -> now);
    private final Clocks clocks = new Clocks(() -> now, () -> passedMs);
    private final ClockWatch clock = new ClockWatch(alarms, clocks);
    private final LinkWatch links = new LinkWatch(alarms, clocks.steady());
    private final RecentFaults faults = new RecentFaults(alarms, clocks);

    @Test
    void aSystemThatStaysDownIsOneAlarmAndItsLegAnotherOnceItIsBack() {
        pass(9, DOWN, DOWN);
        pass(5, UP, UP);
        pass(9, DOWN, DOWN);
        assertThat(texts()).isEmpty();

        pass(2, DOWN, DOWN);
        assertThat(texts()).containsExactly("System 'county' is down: no answer?ALARM forged");
        assertThat(alarms.standing().get(0).agencies()).containsExactly("fire");

        pass(11, UP, Status.down("registration refused"));
        assertThat(texts()).containsExactly("Leg county/101 is down: registration refused");

        pass(3, UP, UP);
        assertThat(texts()).isEmpty();
    }

    @Test
    void aCrowdOfLegsThatAreDownIsOneAlarmUntilFewAreLeft() {
        passWithLegsDown(11, 5_000);
        assertThat(texts())
                .containsExactly("5000 legs of system 'county' are down. Leg county/5000 is down: registering");

        passWithLegsDown(1, 20);
        assertThat(texts()).hasSize(20).allMatch(text -> text.startsWith("Leg county/"));
    }

    @Test
    void aLinkThatFlapsIsDown() {
        for (int i = 0; i < 4; i++) {
            pass(3, DOWN, DOWN);
            pass(1, UP, UP);
        }

        assertThat(texts()).hasSize(1);
    }

    @Test
    void aFaultsAlarmClearsWhenItHasStayedAwayButAShutKeyStoreStands() {
        faults.configure(Map.of("town", Owners.EVERYONE), false);
        faults.report(Fault.BAD_KEY, "the password is wrong; correct it, then restart");
        faults.gatewayStarted();
        faults.report(Fault.STUCK_CARRIER, "on town");
        faults.report(Fault.UNKNOWN_PEER, "192.0.2.1");
        pass(59, UP, UP);
        assertThat(alarms.standing()).extracting(Alarms.Alarm::key).containsExactly("bad-key", "stuck-carrier/town");

        pass(600, UP, UP);

        assertThat(texts()).singleElement().asString().endsWith("correct it, then restart");
    }

    @ParameterizedTest
    @CsvSource({"86400, 24 h forwards", "-90, 90 s back"})
    void aStepOfTheClockIsAnAlarmAndMovesNoOther(long seconds, String words) {
        faults.report(Fault.NO_PORT, "for county");
        pass(5, DOWN, DOWN);

        now = now.plusSeconds(seconds);

        pass(4, DOWN, DOWN);
        assertThat(alarms.standing()).extracting(Alarms.Alarm::key).containsExactlyInAnyOrder("clock", "no-port");
        assertThat(texts()).anyMatch(text -> text.contains("has stepped " + words));
        assertThat(faults.seenBy(Caller.LOCAL).get(0).last()).isEqualTo(now.minusSeconds(9));
        pass(52, DOWN, DOWN);
        assertThat(alarms.standing()).extracting(Alarms.Alarm::key).containsExactlyInAnyOrder("clock", "system/county");
        pass(600, UP, UP);
        assertThat(texts()).isEmpty();
    }

    @Test
    void aFloodIsBoundedAndHidesNoOtherKind() {
        faults.report(Fault.NO_PORT, "for county");
        faults.report(Fault.NO_PORT, "for county");
        IntStream.range(0, 1_000).forEach(n -> faults.report(Fault.UNKNOWN_PEER, n + "x".repeat(9_999)));

        assertThat(faults.seenBy(Caller.LOCAL))
                .hasSize(26)
                .allMatch(entry -> entry.detail().length() <= 400)
                .anyMatch(entry -> entry.kind() == Fault.NO_PORT && entry.count() == 2);
    }

    @Test
    void anAgencyGetsTheDetailOnlyOfItsOwnSystems() {
        faults.configure(Map.of("county", FIRE, "metro", Owners.of("police")), true);
        faults.report(Fault.BAD_KEY, "on county/101: cannot decipher Engine 7");
        faults.report(Fault.BAD_KEY, "on metro/9: cannot decipher Detective 2 from county");
        faults.report(Fault.INTERNAL, "routing a call of Detective 2");
        faults.report(Fault.INTERNAL, "routing a call of Detective 3");
        faults.review();

        List<RecentFaults.Entry> seen = faults.seenBy(Agencies.NONE.caller("a", Role.ADMINISTRATOR, "fire", false));

        assertThat(seen).extracting(RecentFaults.Entry::count).containsExactlyInAnyOrder(1L, 2L);
        assertThat(seen.toString()).contains("Engine 7").doesNotContain("Detective");
        assertThat(alarms.standing())
                .filteredOn(alarm -> alarm.text().contains("Detective"))
                .singleElement()
                .matches(alarm -> alarm.agencies().equals(Set.of("police")));
    }

    private void pass(int seconds, Status system, Status leg) {
        for (int i = 0; i < seconds; i++) {
            now = now.plusSeconds(1);
            passedMs += 1_000;
            clock.review();
            links.review(List.of(
                    new LinkWatch.Link("county", null, FIRE, system), new LinkWatch.Link("county", "101", FIRE, leg)));
            faults.review();
        }
    }

    private void passWithLegsDown(int seconds, int legs) {
        List<LinkWatch.Link> down = IntStream.rangeClosed(1, legs)
                .mapToObj(leg -> new LinkWatch.Link("county", Integer.toString(leg), FIRE, Status.down("registering")))
                .toList();
        for (int i = 0; i < seconds; i++) {
            now = now.plusSeconds(1);
            passedMs += 1_000;
            links.review(down);
        }
    }

    private List<String> texts() {
        return alarms.standing().stream().map(Alarms.Alarm::text).toList();
    }
}
