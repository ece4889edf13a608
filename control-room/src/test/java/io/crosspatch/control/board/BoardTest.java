package io.crosspatch.control.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.news.Topic;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BoardTest {
    private static final SystemId COUNTY = new SystemId("county", "p25");
    private static final LegId FIRE = new LegId(COUNTY, "819");
    private static final LegId POLICE = new LegId(COUNTY, "820");
    private static final Agencies AGENCIES = new Agencies(Map.of("fire", Map.of(), "police", Map.of()));

    private final Bulletins bulletins = new Bulletins();
    private final List<Bulletin> told = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private final Board board = new Board(bulletins, () -> now);

    BoardTest() {
        bulletins.subscribe(told::add);
    }

    @Test
    void onlyWhatHasChangedIsPublished() {
        show(Status.up("registered"), patch("fire", "fire"), patch("police", "police"));
        told.clear();
        now = now.plusSeconds(60);
        show(Status.up("registered"), patch("fire", "fire"), patch("police", "police"));
        assertThat(told).isEmpty();

        show(Status.down("403 Forbidden"), patch("fire", "fire"));
        assertThat(told)
                .extracting(Bulletin::topic)
                .containsExactly(Topic.SYSTEM_CHANGED, Topic.PATCH_CHANGED, Topic.PATCH_REMOVED);
        assertThat(((PatchView) told.get(1).subject()).legs())
                .containsExactly(
                        new PatchView.LegView("county", "p25", "819", PatchState.Activity.DOWN, "403 Forbidden"));
        assertThat(((SystemView) told.get(0).subject()).since()).isEqualTo(Instant.EPOCH);
    }

    @Test
    void anAgencySeesOnlyItsOwnGroupsOnASystemThatItShares() {
        show(Status.up("registered"), patch("fire", "fire"), patch("police", "police"));
        Caller fire = AGENCIES.caller("f", Role.VIEWER, "fire", false);
        assertThat(board.patches(fire)).extracting(PatchView::name).containsExactly("fire");
        assertThat(board.systems(fire).flatMap(system -> system.groups().stream()))
                .extracting(SystemView.Group::address)
                .containsExactly("819");
    }

    @Test
    void aPatchThatChangesHandsLeavesTheBoardOfItsOldAgency() {
        board.showPatches(List.of(patch("fire", "fire")));
        told.clear();
        board.showPatches(List.of(patch("fire", "police")));
        assertThat(told)
                .extracting(Bulletin::topic, Bulletin::owners)
                .containsExactly(
                        tuple(Topic.PATCH_REMOVED, Owners.of("fire")), tuple(Topic.PATCH_CHANGED, Owners.of("police")));
    }

    private void show(Status fire, Board.Sighting... patches) {
        board.showSystems(
                List.of(new Board.SystemStatus(COUNTY, Owners.EVERYONE, Status.up("answering"))),
                List.of(
                        new GroupStatus(FIRE, "fire", fire),
                        new GroupStatus(POLICE, "police", Status.up("registered"))));
        board.showPatches(List.of(patches));
    }

    private static Board.Sighting patch(String name, String agency) {
        return new Board.Sighting(
                new PatchLabel(name, PatchLabel.Kind.PATCH, Owners.of(agency), Protection.CLEAR),
                true,
                PatchState.EMPTY);
    }
}
