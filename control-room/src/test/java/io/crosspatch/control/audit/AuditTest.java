package io.crosspatch.control.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.OwnersColumn;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Owners;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AuditTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Engine.class)
    void anAgencyFindsOnlyItsOwnEntriesAfterARestart(Engine engine) {
        try (Store store = engine.open(folder)) {
            Audit audit = new Audit(store, InstantSource.system());
            audit.record(Caller.LOCAL, "patch.make", "ours", "", Owners.of("fire", "ems"));
            audit.record(Caller.LOCAL, "patch.make", "theirs", "", Owners.of("fire-2"));
        }
        try (Store store = engine.open(folder)) {
            List<Object> values = new ArrayList<>();
            String where =
                    OwnersColumn.reachedBy(Agencies.NONE.caller("a", Role.VIEWER, "fire", false), Role.VIEWER, values);
            List<String> seen = store.transact(sql ->
                    sql.list("SELECT subject FROM audit WHERE " + where, row -> row.getString(1), values.toArray()));
            assertThat(seen).containsExactly("ours");
        }
    }
}
