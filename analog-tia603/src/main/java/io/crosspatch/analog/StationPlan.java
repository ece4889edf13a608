package io.crosspatch.analog;

import io.crosspatch.analog.config.Channel;
import io.crosspatch.analog.config.StationSettings;
import io.crosspatch.analog.fleet.Fleet;
import io.crosspatch.analog.fleet.MdcDialect;
import io.crosspatch.analog.link.Line;
import io.crosspatch.analog.station.OpenStation;
import io.crosspatch.analog.station.Station;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Notation;
import io.crosspatch.transport.NetworkLoop;
import java.io.IOException;

/** One station, as configured. */
record StationPlan(StationSettings settings) implements SystemPlan<NetworkLoop, Channel> {
    @Override
    public Channel readGroup(Section leg, Home home) {
        return Channel.read(leg, home, settings.id());
    }

    @Override
    public Setting<Identity> identitySetting(String key) {
        return settings.fleet().identitySetting(key);
    }

    @Override
    public Notation notation() {
        boolean mdc = settings.fleet().dialects().stream().anyMatch(MdcDialect.class::isInstance);
        return mdc ? Notation.HEXADECIMAL : Notation.TEXT;
    }

    @Override
    public Naming naming() {
        return settings.naming();
    }

    @Override
    public boolean isHomeOf(String address) {
        return address.startsWith(Fleet.nameFor(settings.id().name()) + ".");
    }

    @Override
    public String peerKey() {
        return settings.link().key();
    }

    @Override
    public OpenSystem<NetworkLoop, Channel> open(NetworkLoop thread) throws IOException {
        Station station = new Station(settings, thread, thread.faults());
        station.connect(Line.open(settings.link(), thread, station.lineListener()));
        thread.atClose(done -> {
            station.close();
            done.run();
        });
        return new OpenStation<>(station);
    }
}
