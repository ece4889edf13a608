package io.crosspatch.server.emergencies;

import io.crosspatch.control.emergencies.EmergencyDesk;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import jakarta.annotation.Priority;
import jakarta.inject.Singleton;
import java.time.InstantSource;

/** Feeds the desk. It comes after the patches that were made in service, which its emergencies may be on. */
@Singleton
@Priority(400)
class EmergencyPart implements RoomPart {
    private final EmergencyDesk desk;

    @SuppressWarnings("FutureReturnValueIgnored") // The routes report a failure.
    EmergencyPart(Store store, Bulletins bulletins, InstantSource clock, InService service) {
        this.desk = new EmergencyDesk(
                store,
                bulletins,
                clock,
                (name, events) ->
                        service.patch(name).map(patch -> patch.order(events)).isPresent());
    }

    EmergencyDesk desk() {
        return desk;
    }

    @Override
    public void storeOpened() {
        desk.load();
    }

    @Override
    public void restore(Gateway gateway) {
        desk.restore();
    }

    @Override
    public void take(Logged news) {
        if (news.notice() instanceof Notice.Distress distress) {
            desk.take(news.patch(), distress);
        }
    }
}
