package io.crosspatch.server.gateway;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.Json;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Directory;
import io.quarkus.jackson.ObjectMapperCustomizer;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.InstantSource;

/** What every part of the control room shares. */
@Singleton
class RoomBeans {
    @Produces
    @Singleton
    Clocks clocks() {
        return Clocks.system();
    }

    @Produces
    @Singleton
    InstantSource clock(Clocks clocks) {
        return clocks.wall();
    }

    @Produces
    @Singleton
    Bulletins bulletins() {
        return new Bulletins();
    }

    @Produces
    @Singleton
    Alarms alarms(Bulletins bulletins, InstantSource clock) {
        return new Alarms(bulletins, clock);
    }

    @Produces
    @Singleton
    Store store(InService service, Alarms alarms) {
        return Store.open(service.configuration().room().store(), alarms);
    }

    @Produces
    @Singleton
    Audit audit(Store store, InstantSource clock) {
        return new Audit(store, clock);
    }

    /** It is made before the gateway, so that the stored roster is in it for the first call. */
    @Produces
    @Singleton
    Directory directory(InService service, FaultRelay faults) {
        return Gateway.directory(service.configuration(), faults);
    }

    @Produces
    @Singleton
    ObjectMapperCustomizer json() {
        return Json::configure;
    }
}
