package io.crosspatch.server.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.simulator.Waits;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoomTest {
    private final Alarms alarms = new Alarms(new Bulletins(), InstantSource.system());
    private final List<String> restored = new CopyOnWriteArrayList<>();
    private volatile boolean away = true;

    @Test
    void aPartThatCannotReadTheStoreIsAskedAgainAndThoseAfterItWait(@TempDir Path folder) {
        RoomPart patches = restoring("patches", () -> away);
        RoomPart emergencies = restoring("emergencies", () -> false);
        try (Store store = Engine.H2.open(folder)) {
            Room room = new Room(List.of(patches, emergencies), store, new FaultRelay(), alarms);
            room.awaitStore();

            room.gatewayStarted(null);

            assertThat(restored).isEmpty();
            assertThat(alarms.standing()).extracting(Alarms.Alarm::key).containsExactly("store/unread");
            away = false;
            Waits.until("the alarm to clear", () -> alarms.standing().isEmpty());
            assertThat(restored).containsExactly("patches", "emergencies");
        }
    }

    private RoomPart restoring(String name, BooleanSupplier fails) {
        return new RoomPart() {
            @Override
            public void restore(Gateway gateway) {
                if (fails.getAsBoolean()) {
                    throw new Refusal(Refusal.Kind.UNAVAILABLE, "the store cannot be used");
                }
                restored.add(name);
            }
        };
    }
}
