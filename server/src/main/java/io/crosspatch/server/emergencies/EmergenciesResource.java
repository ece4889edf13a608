package io.crosspatch.server.emergencies;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.Who;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.emergencies.Emergency;
import io.crosspatch.control.emergencies.EmergencyDesk;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.gateway.InService;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/emergencies")
public class EmergenciesResource {
    private final EmergencyDesk desk;
    private final InService service;
    private final Callers callers;
    private final Audit audit;

    EmergenciesResource(EmergencyPart part, InService service, Callers callers, Audit audit) {
        this.desk = part.desk();
        this.service = service;
        this.callers = callers;
        this.audit = audit;
    }

    @GET
    @Operation(summary = "Emergencies, newest first. With open=true, those that stand or that nobody has acknowledged")
    public Page<Emergency> list(
            @QueryParam("open") @Nullable String open,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        Page.Request page = Page.Request.of(limit, after);
        if (open != null && !open.equals("true") && !open.equals("false")) {
            throw Refusal.invalid("'open' cannot be '" + open + "'; give true or false");
        }
        return "true".equals(open) ? desk.open(caller, page) : desk.all(caller, page);
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One emergency")
    public Emergency get(@PathParam("id") String id) {
        return desk.find(callers.current(), Role.VIEWER, id);
    }

    @POST
    @Path("{id}/acknowledge")
    @Operation(summary = "Says that a dispatcher has seen it. It still stands")
    public Emergency acknowledge(@PathParam("id") String id) {
        Caller caller = callers.current();
        Emergency found = desk.find(caller, Role.DISPATCHER, id);
        return audited(caller, "emergency.acknowledge", desk.acknowledge(found.id(), caller.name()))
                .orElseGet(() -> get(id));
    }

    @POST
    @Path("{id}/cancel")
    @Operation(summary = "Ends it on every system")
    public Emergency cancel(@PathParam("id") String id) {
        Caller caller = callers.current();
        Emergency found = desk.find(caller, Role.DISPATCHER, id);
        if (service.running().isEmpty()) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE, "the gateway is starting or stopping, and cannot tell the systems");
        }
        return audited(caller, "emergency.cancel", desk.cancel(found.id(), caller.name()))
                .orElseGet(() -> get(id));
    }

    private Optional<Emergency> audited(Caller caller, String action, Optional<Emergency> changed) {
        changed.ifPresent(emergency -> {
            Who who = emergency.who();
            String name = who.alias() != null ? who.alias() : who.id() != null ? who.id() : "an unknown talker";
            audit.record(
                    caller,
                    action,
                    Long.toString(emergency.id()),
                    name + " on " + emergency.patch(),
                    emergency.owners());
        });
        return changed;
    }
}
