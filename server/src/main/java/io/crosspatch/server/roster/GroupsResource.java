package io.crosspatch.server.roster;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.Groups;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/roster/groups")
public class GroupsResource {
    private final Groups groups;
    private final Callers callers;

    GroupsResource(RosterPart part, Callers callers) {
        this.groups = new Groups(part.roster());
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Talkgroups, by alias, that have every word of q in their alias, ID, description or category")
    public Page<Groups.RosterGroup> search(
            @QueryParam("q") @Nullable String query,
            @QueryParam("system") @Nullable String system,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        return groups.search(callers.current(), query, system, Page.Request.of(limit, after));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One talkgroup")
    public Groups.RosterGroup get(@PathParam("id") String id) {
        return groups.get(callers.current(), id);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Add a talkgroup")
    public Groups.RosterGroup add(Groups.@Nullable GroupDraft draft) {
        return groups.add(callers.current(), given(draft));
    }

    @PUT
    @Path("{id}")
    @Operation(summary = "Change a talkgroup")
    public Groups.RosterGroup change(@PathParam("id") String id, Groups.@Nullable GroupDraft draft) {
        return groups.change(callers.current(), id, given(draft));
    }

    @DELETE
    @Path("{id}")
    @Operation(summary = "Remove a talkgroup from the roster; a patch that has it stays")
    public void remove(@PathParam("id") String id) {
        groups.remove(callers.current(), id);
    }

    private static Groups.GroupDraft given(Groups.@Nullable GroupDraft draft) {
        if (draft == null) {
            throw Refusal.invalid("send the talkgroup as JSON");
        }
        return draft;
    }
}
