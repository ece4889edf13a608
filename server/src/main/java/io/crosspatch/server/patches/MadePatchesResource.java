package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/patches")
public class MadePatchesResource {
    private final ChangesPart part;
    private final Callers callers;

    MadePatchesResource(ChangesPart part, Callers callers) {
        this.part = part;
        this.callers = callers;
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Makes a patch of groups, and stores it")
    public MadePatch make(@Nullable PatchOrder order) {
        if (order == null) {
            throw Refusal.invalid("send the patch as JSON, with its 'name' and 'legs'");
        }
        return part.changes().makePatch(callers.current(), order);
    }

    @DELETE
    @Path("{name}")
    @Operation(summary = "Tears down a patch that was made in service, or deletes a stored one that is out of service")
    public void tearDown(@PathParam("name") String name) {
        part.changes().tearDownPatch(callers.current(), name);
    }
}
