package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.patches.Changes;
import io.crosspatch.server.patches.MadePatch;
import io.crosspatch.server.patches.MadeRegroup;
import io.crosspatch.server.patches.Reloaded;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** For tests of what changes in service: the rig's gateway, with a store and the means to change it. */
abstract class ChangesContract extends RegroupContract {
    final Alarms alarms = new Alarms(new Bulletins(), InstantSource.system());
    final List<Configuration> applied = new CopyOnWriteArrayList<>();
    Duration courtesy = Duration.ZERO;
    Store store;
    Changes changes;

    @BeforeEach
    void openStore(@TempDir Path folder) {
        store = Engine.H2.open(folder);
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    /** Starts the gateway as the rig describes it, with whatever is in the store. */
    final void startWithStore() {
        rig.launch();
        InstantSource clock = InstantSource.system();
        changes = new Changes(
                rig.gateway(), new Changes.Room(store, new Audit(store, clock), alarms, clock, applied::add, courtesy));
        changes.restore();
    }

    final Reloaded reload(String yaml) {
        Path file = rig.gateway().configuration().file();
        try {
            Files.writeString(file, yaml);
            try {
                return changes.reload(Caller.LOCAL);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Orders are JSON, with ' for ". */
    final MadePatch makePatch(Caller caller, String json) {
        return changes.makePatch(caller, Json.read(json.replace('\'', '"'), PatchOrder.class));
    }

    final MadeRegroup makeRegroup(Caller caller, String json) {
        return changes.makeRegroup(caller, Json.read(json.replace('\'', '"'), RegroupOrder.class));
    }

    final List<String> alarmKeys() {
        return alarms.standing().stream().map(Alarms.Alarm::key).toList();
    }

    /** The agencies of a patch of any kind. */
    final Set<String> agenciesOf(String patch) {
        return rig.gateway().patches().stream()
                .map(LivePatch::label)
                .filter(label -> label.name().equals(patch))
                .findFirst()
                .orElseThrow()
                .owners()
                .agencies();
    }

    static Refusal refused(Refusal.Kind kind, String words, Runnable request) {
        Refusal refusal = assertThrows(Refusal.class, request::run);
        assertThat(refusal).hasMessageContaining(words);
        assertThat(refusal.kind()).isEqualTo(kind);
        return refusal;
    }
}
