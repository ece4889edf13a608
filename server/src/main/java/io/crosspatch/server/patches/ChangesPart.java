package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.store.Store;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import jakarta.annotation.Priority;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** Gives the running gateway its {@link Changes}. Its patches are back before any part that needs them restores its own. */
@Singleton
@Priority(500)
class ChangesPart implements RoomPart {
    private static final Duration COURTESY = Duration.ofSeconds(15);

    private final Changes.Room room;
    private volatile @Nullable Changes changes;
    private volatile boolean stopped;

    ChangesPart(Store store, Audit audit, Alarms alarms, InstantSource clock, InService service) {
        this.room = new Changes.Room(store, audit, alarms, clock, service::reloaded, COURTESY);
    }

    Changes changes() {
        Changes current = changes;
        if (current == null || stopped) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the gateway is starting or stopping");
        }
        return current;
    }

    @Override
    public void gatewayStarted(Gateway gateway) {
        changes = new Changes(gateway, room);
    }

    @Override
    public void restore(Gateway gateway) {
        changes().restore();
    }

    @Override
    public void stop() {
        stopped = true;
    }
}
