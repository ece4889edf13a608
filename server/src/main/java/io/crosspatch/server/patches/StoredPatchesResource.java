package io.crosspatch.server.patches;

import io.crosspatch.control.Page;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/stored-patches")
public class StoredPatchesResource {
    private final ChangesPart part;
    private final Callers callers;

    StoredPatchesResource(ChangesPart part, Callers callers) {
        this.part = part;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "The patches that were made in service, with any that no longer fit the configuration")
    public Page<MadePatch> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return Page.Request.of(limit, after).select(part.changes().patches(callers.current()), MadePatch::name);
    }
}
