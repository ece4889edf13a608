package io.crosspatch.server.roster;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.Users;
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

@Path("/api/v1/roster/users")
public class UsersResource {
    private final Users users;
    private final Callers callers;

    UsersResource(RosterPart part, Callers callers) {
        this.users = new Users(part.roster());
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Users, by alias, that have every word of q in their alias or an ID")
    public Page<Users.RosterUser> search(
            @QueryParam("q") @Nullable String query,
            @QueryParam("system") @Nullable String system,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        return users.search(callers.current(), query, system, Page.Request.of(limit, after));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One user")
    public Users.RosterUser get(@PathParam("id") String id) {
        return users.get(callers.current(), id);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Add a user")
    public Users.RosterUser add(Users.@Nullable UserDraft draft) {
        return users.add(callers.current(), given(draft));
    }

    @PUT
    @Path("{id}")
    @Operation(summary = "Change a user's alias, IDs, priority or permissions")
    public Users.RosterUser change(@PathParam("id") String id, Users.@Nullable UserDraft draft) {
        return users.change(callers.current(), id, given(draft));
    }

    @DELETE
    @Path("{id}")
    @Operation(summary = "Remove a user")
    public void remove(@PathParam("id") String id) {
        users.remove(callers.current(), id);
    }

    private static Users.UserDraft given(Users.@Nullable UserDraft draft) {
        if (draft == null) {
            throw Refusal.invalid("send the user as JSON");
        }
        return draft;
    }
}
