package io.crosspatch.server.desk;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.desk.Seat;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.access.Arrival;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.api.Problem;
import io.crosspatch.server.gateway.InService;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Lets a console onto a patch. */
@Singleton
public class AudioRoute {
    /** Consoles under one account on one patch. */
    private static final int MOST_ALIKE = 16;

    private record Place(String patch, String address) {}

    private final InService service;
    private final Audit audit;
    private final Set<Place> taken = ConcurrentHashMap.newKeySet();

    AudioRoute(InService service, Audit audit) {
        this.service = service;
        this.audit = audit;
    }

    void add(@Observes Router router) {
        router.get("/api/v1/patches/:name/audio").order(-5).handler(this::upgrade);
    }

    private void upgrade(RoutingContext context) {
        if (Callers.passOf(context).caller().isEmpty()) {
            Problem.of(401, "log in, or send a token").send(context);
        } else if (!"websocket".equalsIgnoreCase(context.request().getHeader("Upgrade"))) {
            Problem.of(400, "this is a WebSocket").send(context);
        } else {
            context.request().toWebSocket().onSuccess(socket -> admit(context, socket));
        }
    }

    /** A browser cannot read why an upgrade failed, so a refusal is told over the socket. */
    private void admit(RoutingContext context, ServerWebSocket socket) {
        try {
            String name = context.pathParam("name");
            LivePatch<?> patch = service.patch(name).orElseThrow(() -> Refusal.notFound("patch '" + name + "'"));
            boolean losing = context.queryParam("losing").contains("true");
            boolean confidential = Arrival.of(context).perimeter().isConfidential();
            Supplier<Seat> entitlement = () -> Seat.at(patch.label(), Callers.of(context), losing, confidential);
            Seat seat = entitlement.get();
            Caller caller = Callers.of(context);
            Place place = take(name, seat.account());
            new AudioSocket(context.vertx(), socket, patch, seat)
                    .open(place.address(), entitlement, () -> taken.remove(place));
            context.vertx()
                    .executeBlocking(
                            () -> {
                                audit.record(
                                        caller,
                                        "patch.listen",
                                        name,
                                        losing ? "with losing audio" : "",
                                        patch.label().owners());
                                return true;
                            },
                            false);
        } catch (Refusal refusal) {
            AudioSocket.refuse(socket, String.valueOf(refusal.getMessage()));
        }
    }

    private Place take(String patch, String account) {
        for (int count = 1; count <= MOST_ALIKE; count++) {
            Place place = new Place(patch, count == 1 ? account : account + " (" + count + ")");
            if (taken.add(place)) {
                return place;
            }
        }
        throw new Refusal(Refusal.Kind.CONFLICT, "your account has " + MOST_ALIKE + " consoles on this patch already");
    }
}
