package io.crosspatch.control.patches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Owners;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShelfTest {
    @ParameterizedTest
    @EnumSource
    void ordersComeBackAsTheyWereGivenOldestFirst(Engine engine, @TempDir Path folder) {
        PatchOrder order = new PatchOrder(
                "M\u00fchle 'Nord'", List.of("fire"), List.of(new PatchOrder.Leg("valley", null, true, null)), null);
        Made<PatchOrder> older = new Made<>("b", order, "desk 1", Instant.ofEpochMilli(1), Owners.of("fire", "ems"));
        Made<PatchOrder> newer = new Made<>("a", order, "desk 2", Instant.ofEpochMilli(3), Owners.EVERYONE);
        Made<RegroupOrder> namesake = new Made<>(
                "a", new RegroupOrder("a", null, List.of("b"), null, null), "desk 1", Instant.EPOCH, Owners.EVERYONE);
        try (Store store = engine.open(folder)) {
            Audit audit = new Audit(store, InstantSource.system());
            Shelf<PatchOrder> patches = Shelf.ofPatches(store, audit);
            Shelf<RegroupOrder> regroups = Shelf.ofRegroups(store, audit);
            patches.put(new Made<>("a", order, "replaced", Instant.EPOCH, Owners.EVERYONE), Caller.LOCAL, "");
            patches.put(older, Caller.LOCAL, "");
            patches.put(newer, Caller.LOCAL, "");
            regroups.put(namesake, Caller.LOCAL, "");
            assertThat(patches.load()).containsExactly(older, newer);

            patches.remove("a", Owners.EVERYONE, Caller.LOCAL, "");

            assertThat(patches.load()).containsExactly(older);
            assertThat(regroups.load()).containsExactly(namesake);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "a/b", "a;b", "..", "two\nlines", "left\u202eright", "regroup storm", "private 7"})
    void aNameThatWouldNotSurviveAPathOrALogLineIsRefused(String name) {
        assertThatThrownBy(() -> Orders.name(name, "patch")).isInstanceOf(Refusal.class);
    }
}
