package io.crosspatch.server.access;

import org.jspecify.annotations.Nullable;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.gateway.InService;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.UUID;

/** Lets requests into the API. */
@Singleton
class Door {
    @Nullable LocalKey key;

    void guard(@Observes Router router, InService service) throws IOException {
        String token = UUID.randomUUID().toString();
        key = LocalKey.leave(service.configuration().room().data(), new LocalKey.Address(HttpSetup.url(service.configuration()), null), token);
        router.route("/api/*").order(-10).handler(context -> {
            if (("Bearer " + token).equals(context.request().getHeader("Authorization"))) {
                Callers.admit(context, () -> Optional.of(Caller.LOCAL));
            }
            context.next();
        });
    }
}
