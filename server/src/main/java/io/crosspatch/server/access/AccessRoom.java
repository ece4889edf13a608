package io.crosspatch.server.access;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Hasher;
import io.crosspatch.control.access.Secrets;
import io.crosspatch.control.access.TlsFiles;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps who may get in in step with the store and the configuration, and leaves the command line its key. */
@Singleton
class AccessRoom implements RoomPart {
    private static final Logger LOG = LoggerFactory.getLogger(AccessRoom.class);
    private static final String CERTIFICATE_ALARM = "certificate";
    private static final long CERTIFICATE_CHECK_MS = TimeUnit.MINUTES.toMillis(10);

    /** Where and how the gateway listens does not change until it starts again. */
    private final Configuration launched;

    private final Access access;
    private final Alarms alarms;
    private final Vertx vertx;
    private final InstantSource clock;
    private final String localToken = Secrets.fresh();
    private @Nullable LocalKey key;

    AccessRoom(InService service, Store store, Alarms alarms, Vertx vertx, Clocks clocks) {
        this.launched = service.configuration();
        this.access = Access.of(
                store, new Hasher(), () -> service.configuration().room().access(), service::agencies, clocks);
        this.alarms = alarms;
        this.vertx = vertx;
        this.clock = clocks.wall();
        try {
            key = LocalKey.leave(launched.room().data(), HttpSetup.localAddress(launched), localToken);
        } catch (IOException e) {
            // Calls do not need it.
            LOG.warn(
                    "The command line will not find this gateway in {}: {}",
                    launched.room().data(),
                    e.toString());
        }
    }

    @Produces
    @Singleton
    Access access() {
        return access;
    }

    boolean isLocalToken(String bearer) {
        return Secrets.same(bearer, localToken);
    }

    @Override
    public void storeOpened() {
        access.load();
        if (access.accounts().knownToBeNone()) {
            LOG.info(
                    "There is no account yet. Make the first with: crosspatch account add NAME --role administrator"
                            + " --config {}",
                    launched.file());
        }
    }

    @Override
    public void gatewayStarted(Gateway gateway) {
        launched.room().access().warning(launched.http()).ifPresent(warning -> LOG.warn("{}", warning));
        TlsFiles tls = launched.room().access().tls();
        if (tls != null) {
            vertx.setPeriodic(
                    1,
                    CERTIFICATE_CHECK_MS,
                    timer -> vertx.executeBlocking(() -> tls.trouble(clock.instant()))
                            .onSuccess(trouble -> trouble.ifPresentOrElse(
                                    text -> alarms.raise(CERTIFICATE_ALARM, text, Owners.EVERYONE),
                                    () -> alarms.clear(CERTIFICATE_ALARM))));
        }
    }

    @Override
    public void stop() {
        try {
            if (key != null) {
                key.close();
            }
        } catch (IOException e) {
            LOG.warn("The command line's token could not be removed: {}", e.toString());
        }
    }
}
