package io.crosspatch.server.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.gateway.InService;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/agencies")
public class AgenciesResource {
    /** The role is the caller's, over what is that agency's. */
    public record Agency(String name, Role role) {}

    private final InService service;
    private final Callers callers;

    AgenciesResource(InService service, Callers callers) {
        this.service = service;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Your agency, and those that share with it")
    public Page<Agency> list(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        Stream<Agency> reached = caller.agency() == null
                ? service.agencies().names().stream().map(name -> new Agency(name, caller.role()))
                : caller.reach().entrySet().stream().map(entry -> new Agency(entry.getKey(), entry.getValue()));
        return Page.Request.of(limit, after).select(reached, Agency::name);
    }
}
