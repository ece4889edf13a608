package io.crosspatch.server.board;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.board.SystemView;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/systems")
public class SystemsResource {
    private final BoardKeeper keeper;
    private final Callers callers;

    SystemsResource(BoardKeeper keeper, Callers callers) {
        this.keeper = keeper;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Each system, and whether it and its groups are up")
    public Page<SystemView> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        return Page.Request.of(limit, after).select(keeper.fresh().systems(caller), SystemView::name);
    }

    @GET
    @Path("{name}")
    @Operation(summary = "One system")
    public SystemView get(@PathParam("name") String name) {
        Caller caller = callers.current();
        return keeper.fresh()
                .systems(caller)
                .filter(system -> system.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("system '" + name + "'"));
    }
}
