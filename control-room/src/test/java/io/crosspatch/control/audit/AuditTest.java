package io.crosspatch.control.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Owners;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AuditTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Engine.class)
    void anAgencySearchesItsOwnEntriesNewestFirst(Engine engine) {
        Caller chief = Agencies.NONE.caller("chief", Role.ADMINISTRATOR, "fire", false);
        try (Store store = engine.open(folder)) {
            Audit audit = new Audit(store, InstantSource.system());
            audit.record(Caller.LOCAL, "patch.make", "joint", "100% of it", Owners.of("fire", "ems"));
            audit.record(Caller.LOCAL, "patch.make", "theirs", "", Owners.of("fire-2"));
            audit.record(Caller.LOCAL, "patch.make", "common", "", Owners.EVERYONE);
            audit.record(chief, "patch.remove", "common, by one of ours", "x".repeat(10_000), Owners.EVERYONE);

            Page<Audit.AuditEntry> first = audit.search(chief, null, Page.Request.of("1", null));
            Page<Audit.AuditEntry> rest = audit.search(chief, null, Page.Request.of("1", first.next()));
            assertThat(subjects(first)).containsExactly("common, by one of ours");
            assertThat(first.items().get(0).detail()).hasSize(4_001);
            assertThat(subjects(rest)).containsExactly("joint");
            assertThat(rest.next()).isNull();

            Page.Request all = Page.Request.of(null, null);
            assertThat(subjects(audit.search(Caller.LOCAL, "COMMON  make", all)))
                    .containsExactly("common");
            assertThat(subjects(audit.search(Caller.LOCAL, "%", all))).containsExactly("joint");
            assertThat(subjects(audit.search(Caller.LOCAL, "' OR ''='", all))).isEmpty();
            assertThatThrownBy(() -> audit.search(chief, null, Page.Request.of(null, "x")))
                    .hasMessageContaining("'after' cannot be 'x'");
        }
    }

    private static List<String> subjects(Page<Audit.AuditEntry> page) {
        return page.map(Audit.AuditEntry::subject).items();
    }
}
