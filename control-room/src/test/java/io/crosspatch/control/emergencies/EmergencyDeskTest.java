package io.crosspatch.control.emergencies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Notice.Distress.Basis;
import io.crosspatch.core.call.Notice.Distress.Kind;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EmergencyDeskTest {
    private static final PatchLabel FIRE =
            new PatchLabel("fire", PatchLabel.Kind.PATCH, Owners.of("fire"), Protection.CLEAR);
    private static final LegId LEG = new LegId(new SystemId("county", "p25"), "819");
    private static final Talker ENGINE = Talker.of(new Identity("p25", "1007"));
    private static final Talker LADDER = Talker.of(new Identity("p25", "1002"));
    private static final Location HERE = new Location(39.7392, -104.9903);
    private static final Page.Request ALL = Page.Request.of(null, null);
    private static final Agencies AGENCIES =
            new Agencies(Map.of("fire", Map.of("medic", Role.VIEWER), "police", Map.of(), "medic", Map.of()));

    @TempDir
    Path folder;

    private final List<Topic> told = new ArrayList<>();
    private final List<Event> ordered = new ArrayList<>();
    private boolean patchExists = true;
    private Store store;
    private EmergencyDesk desk;

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void anAlertAndItsEmergencyAreOneAndItStaysOpenUntilSomebodyHasSeenIt() {
        start(Engine.H2);
        raise(Kind.ALERT, ENGINE, HERE, Basis.DECLARED);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.IMPLIED);
        raise(Kind.EMERGENCY, LADDER, null, Basis.COPIED);
        end(Kind.ALERT, ENGINE, "cancelled by 1007");
        assertThat(only().ended()).isNull();
        end(Kind.EMERGENCY, ENGINE, "cancelled by 1007");

        Emergency ended = only();
        assertThat(ended.ending()).isEqualTo("cancelled by 1007");
        assertThat(ended.location()).isEqualTo(HERE);
        assertThat(desk.acknowledge(ended.id(), "first")).isPresent();
        assertThat(desk.acknowledge(ended.id(), "second")).isEmpty();
        assertThat(open()).isEmpty();
        assertThat(desk.find(Caller.LOCAL, Role.VIEWER, "" + ended.id()).acknowledgedBy())
                .isEqualTo("first");
        assertThat(told).containsExactly(Topic.EMERGENCY_RAISED, Topic.EMERGENCY_ENDED, Topic.EMERGENCY_ACKNOWLEDGED);
    }

    @Test
    void pastTenThousandThatEndedUnseenTheOldestIsClosedAndOneThatStandsIsNot() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, LADDER, null, Basis.DECLARED);
        long standing = only().id();
        for (int i = 0; i <= 10_000; i++) {
            raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);
            end(Kind.EMERGENCY, ENGINE, "cancelled by 1007");
        }

        assertThat(told).containsOnlyOnce(Topic.EMERGENCY_ACKNOWLEDGED);
        assertThat(desk.acknowledge(standing + 1, "Control")).isEmpty();
        assertThat(desk.acknowledge(standing + 2, "Control")).isPresent();
        assertThat(desk.acknowledge(standing, "Control")).isPresent();
    }

    @Test
    void aRadioThatIsNamedLaterKeepsItsEmergency() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, Talker.UNKNOWN, null, Basis.DECLARED);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);
        end(Kind.EMERGENCY, Talker.UNKNOWN, "its initiator is now known");
        assertThat(only().who().id()).isEqualTo("1007");
        assertThat(only().ended()).isNull();

        raise(Kind.EMERGENCY, LADDER, null, Basis.DECLARED);
        assertThat(open()).extracting(emergency -> emergency.who().id()).containsExactly("1002", "1007");
    }

    @Test
    void anAlertDuringAnUnnamedEmergencyIsSomebodyElsesAndSoundsAgain() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, Talker.UNKNOWN, null, Basis.DECLARED);
        desk.acknowledge(only().id(), "Control");

        raise(Kind.ALERT, ENGINE, HERE, Basis.DECLARED);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.IMPLIED);

        assertThat(open()).extracting(Emergency::acknowledgedBy).containsExactly(null, "Control");
    }

    @Test
    void cancellingLeavesNoUnnamedEmergencyOnTheRadios() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, Talker.UNKNOWN, null, Basis.DECLARED);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);

        desk.cancel(only().id(), "Control");

        assertThat(ordered)
                .containsExactly(
                        new Event.StandDown(ENGINE, "Control"), new Event.StandDown(Talker.UNKNOWN, "Control"));
    }

    @Test
    void theAgenciesThatARegroupSpreadsItToSeeItAndNoOthers() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, Talker.UNKNOWN, null, Basis.DECLARED);

        copy("regroup storm", "fire", "fire");
        copy("police", "police", "regroup storm");
        copy("roads", "works", "regroup parade");
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);

        assertThat(only().agencies()).containsExactly("fire", "police");
    }

    @Test
    void anAlertThatACopyHasReplacedEndsWithTheCopy() {
        start(Engine.H2);
        raise(Kind.ALERT, ENGINE, null, Basis.DECLARED);
        raise(Kind.ALERT, ENGINE, HERE, Basis.COPIED);

        desk.take(FIRE, new Notice.Distress(Kind.ALERT, ENGINE, LEG, HERE, "it ended on ems", Basis.COPIED));

        assertThat(only().ending()).isEqualTo("it ended on ems");
    }

    @Test
    void perilThatBecomesAnEmergencyMustBeAcknowledgedAgain() {
        start(Engine.H2);
        raise(Kind.IMMINENT_PERIL, ENGINE, null, Basis.DECLARED);
        desk.acknowledge(only().id(), "Control");
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);
        end(Kind.IMMINENT_PERIL, ENGINE, "it became an emergency");
        assertThat(only().kind()).isEqualTo(Kind.EMERGENCY);
        assertThat(only().acknowledged()).isNull();
        assertThat(told).containsExactly(Topic.EMERGENCY_RAISED, Topic.EMERGENCY_ACKNOWLEDGED, Topic.EMERGENCY_RAISED);
    }

    @ParameterizedTest
    @EnumSource
    void aRestartGivesThePatchBackWhatStoodAndItCanThenBeCancelled(Engine engine) {
        start(engine);
        raise(Kind.ALERT, ENGINE, HERE, Basis.DECLARED);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.IMPLIED);
        Emergency before = only();
        store.close();

        start(engine);
        assertThat(only()).isEqualTo(before);
        Claim claim = Claim.heard(ENGINE.identity(), Urgency.EMERGENCY);
        assertThat(ordered)
                .containsExactly(
                        new Event.DistressRestored(LEG, claim, Kind.ALERT, HERE, false),
                        new Event.DistressRestored(LEG, claim, Kind.EMERGENCY, HERE, true));
        raise(Kind.ALERT, ENGINE, HERE, Basis.DECLARED);
        assertThat(only()).isEqualTo(before);

        desk.cancel(before.id(), "Control");
        assertThat(ordered).endsWith(new Event.StandDown(ENGINE, "Control"));
        assertThat(open()).isEmpty();
        assertThat(desk.all(Caller.LOCAL, ALL).items())
                .extracting(Emergency::ending)
                .containsExactly("cancelled by Control");
    }

    @Test
    void oneWhosePatchHasGoneIsStillShownUntilItIsAcknowledged() {
        start(Engine.H2);
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);
        store.close();
        patchExists = false;
        start(Engine.H2);
        assertThat(only().ending()).contains("its patch is gone");
    }

    @Test
    void anAgencySeesThoseOnItsPatchesThoseOfItsPeopleAndThoseSharedWithIt() {
        start(Engine.H2);
        User officer = new User(
                "Car 4", Map.of(), null, null, Permissions.DEFAULT, User.Answering.AS_ASKED, Owners.of("police"));
        raise(Kind.EMERGENCY, ENGINE, null, Basis.DECLARED);
        String engine = "" + only().id();
        raise(Kind.EMERGENCY, new Talker(LADDER.identity(), officer), null, Basis.DECLARED);
        Caller police = AGENCIES.caller("p", Role.DISPATCHER, "police", false);
        Caller medic = AGENCIES.caller("m", Role.DISPATCHER, "medic", false);

        assertThat(desk.open(police, ALL).items())
                .extracting(one -> one.who().alias())
                .containsExactly("Car 4");
        assertThat(desk.all(police, ALL).items()).hasSize(1);
        assertThatThrownBy(() -> desk.find(police, Role.VIEWER, engine)).hasMessageContaining("there is no");
        assertThatThrownBy(() -> desk.find(medic, Role.DISPATCHER, engine)).hasMessageContaining("not your agency's");
        Page<Emergency> first = desk.all(medic, Page.Request.of("1", null));
        assertThat(desk.open(medic, Page.Request.of("1", first.next())).items())
                .extracting(one -> "" + one.id())
                .containsExactly(engine);
    }

    private void start(Engine engine) {
        store = engine.open(folder);
        Bulletins bulletins = new Bulletins();
        bulletins.subscribe(bulletin -> told.add(bulletin.topic()));
        desk = new EmergencyDesk(
                store,
                bulletins,
                InstantSource.fixed(Instant.parse("2026-03-01T02:00:00Z")),
                (patch, events) -> patchExists && ordered.addAll(events));
        desk.load();
        desk.restore();
    }

    private void raise(Kind kind, Talker who, Location place, Basis basis) {
        desk.take(FIRE, new Notice.Distress(kind, who, LEG, place, null, basis));
    }

    private void end(Kind kind, Talker who, String why) {
        desk.take(FIRE, new Notice.Distress(kind, who, LEG, null, why, Basis.DECLARED));
    }

    private void copy(String patch, String agency, String from) {
        desk.take(
                new PatchLabel(patch, PatchLabel.Kind.PATCH, Owners.of(agency), Protection.CLEAR),
                new Notice.Distress(
                        Kind.EMERGENCY,
                        Talker.UNKNOWN,
                        new LegId(new SystemId("patch", "tie"), from),
                        null,
                        null,
                        Basis.COPIED));
    }

    private List<Emergency> open() {
        return desk.open(Caller.LOCAL, ALL).items();
    }

    private Emergency only() {
        assertThat(open()).hasSize(1);
        return open().get(0);
    }
}
