package io.crosspatch.server.board;

import io.crosspatch.control.Json;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.board.SystemView;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.api.Pass;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.subscription.MultiEmitter;
import io.vertx.core.Vertx;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The live event stream. A reader that falls behind is cut off, and starts afresh, so it never silently misses news. */
@Path("/api/v1/events")
public class EventsResource {
    private static final Logger LOG = LoggerFactory.getLogger(EventsResource.class);
    private static final int MOST_WAITING = 4_096;
    private static final long PING_MS = 5_000;
    private static final long RETRY_MS = 1_000;

    private record Item(String name, Record body) {}

    private record Beat(Instant time) {}

    private final Bulletins bulletins;
    private final BoardKeeper keeper;
    private final InstantSource clock;
    private final Vertx vertx;

    EventsResource(Bulletins bulletins, BoardKeeper keeper, InstantSource clock, Vertx vertx) {
        this.bulletins = bulletins;
        this.keeper = keeper;
        this.clock = clock;
        this.vertx = vertx;
    }

    @GET
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @Operation(
            summary = "News as it happens",
            description =
                    "The first event is 'ready', after which the lists should be fetched. A 'ping' comes every 5 s.")
    @APIResponse(
            responseCode = "200",
            description = "Server-sent events, each with a name and JSON as its data",
            content =
                    @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(implementation = String.class)))
    public Multi<OutboundSseEvent> stream(@Context RoutingContext request, @Context Sse sse) {
        Callers.of(request);
        Pass pass = Callers.passOf(request);
        return Multi.createFrom()
                .<Item>emitter(reader -> feed(reader, pass), MOST_WAITING)
                // A bulletin may be published on a patch's thread.
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .map(item -> sse.newEventBuilder()
                        .name(item.name())
                        .reconnectDelay(RETRY_MS)
                        .data(Json.write(asSeenWith(pass, item.body())))
                        .build())
                .onFailure()
                .invoke(failure -> LOG.warn("An event stream was cut off: {}", failure.toString()))
                .onFailure()
                .recoverWithCompletion();
    }

    private void feed(MultiEmitter<? super Item> reader, Pass pass) {
        Optional<Caller> atStart = pass.caller();
        // One whose rights have changed starts afresh too, and so loses sight of what is no longer theirs.
        BooleanSupplier admitted = () -> {
            boolean same = pass.caller().equals(atStart);
            if (!same) {
                reader.complete();
            }
            return same;
        };
        Runnable unsubscribe = bulletins.subscribe(news -> {
            if (admitted.getAsBoolean()
                    && atStart.filter(caller -> caller.sees(news.owners())).isPresent()) {
                reader.emit(new Item(news.topic().label(), (Record) news.subject()));
            }
        });
        reader.emit(new Item("ready", new Beat(clock.instant())));
        long pings = vertx.setPeriodic(PING_MS, timer -> {
            if (admitted.getAsBoolean()) {
                reader.emit(new Item("ping", new Beat(clock.instant())));
            }
        });
        reader.onTermination(() -> {
            unsubscribe.run();
            vertx.cancelTimer(pings);
        });
    }

    private Record asSeenWith(Pass pass, Record body) {
        return body instanceof SystemView system
                ? pass.caller()
                        .map(caller -> keeper.latest().asSeenBy(caller, system))
                        .orElse(system.withOnly(patch -> false))
                : body;
    }
}
