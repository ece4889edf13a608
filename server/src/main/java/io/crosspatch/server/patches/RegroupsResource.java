package io.crosspatch.server.patches;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/regroups")
public class RegroupsResource {
    private final ChangesPart part;
    private final Callers callers;

    RegroupsResource(ChangesPart part, Callers callers) {
        this.part = part;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Every regroup, whether a dispatcher made it or it was asked for by signalling")
    public Page<MadeRegroup> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return Page.Request.of(limit, after).select(part.changes().regroups(callers.current()), MadeRegroup::name);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Joins patches, groups and users in one conversation, and stores that")
    public MadeRegroup make(@Nullable RegroupOrder order) {
        if (order == null) {
            throw Refusal.invalid("send the regroup as JSON, with its 'name' and its 'patches', 'groups' or 'users'");
        }
        return part.changes().makeRegroup(callers.current(), order);
    }

    @DELETE
    @Path("{name}")
    @Operation(summary = "Tears down a regroup, and leaves its patches as they were")
    public void tearDown(@PathParam("name") String name) {
        part.changes().tearDownRegroup(callers.current(), name);
    }
}
