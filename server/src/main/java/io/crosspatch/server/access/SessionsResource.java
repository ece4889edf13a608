package io.crosspatch.server.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Sessions;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/sessions")
public class SessionsResource {
    private final Sessions sessions;
    private final Callers callers;

    SessionsResource(Access access, Callers callers) {
        this.sessions = access.sessions();
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Who is logged in, among those whom you manage")
    public Page<Sessions.SessionView> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return sessions.list(callers.current(), Page.Request.of(limit, after));
    }

    @DELETE
    @Path("/{id}")
    @Operation(summary = "Log someone out")
    public void end(@PathParam("id") String id) {
        sessions.end(callers.current(), id);
    }
}
