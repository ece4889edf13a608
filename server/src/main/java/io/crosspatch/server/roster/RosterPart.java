package io.crosspatch.server.roster;

import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.roster.Roster;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.RosterSetups;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import jakarta.inject.Singleton;

/** Keeps the directory that calls use in step with the roster. */
@Singleton
class RosterPart implements RoomPart {
    private final Roster roster;

    RosterPart(Store store, Audit audit, InService service, Directory directory) {
        this.roster = new Roster(store, audit, RosterSetups.of(service.configuration()), directory::setRoster);
    }

    Roster roster() {
        return roster;
    }

    @Override
    public void configure(Configuration configuration) {
        roster.configure(RosterSetups.of(configuration));
    }

    @Override
    public void storeOpened() {
        roster.load();
    }
}
