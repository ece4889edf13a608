package io.crosspatch.server.alarms;

import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/alarms")
public class AlarmsResource {
    private final Alarms alarms;
    private final Callers callers;

    AlarmsResource(Alarms alarms, Callers callers) {
        this.alarms = alarms;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "What is wrong now")
    public Page<Alarms.Alarm> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        return Page.Request.of(limit, after)
                .select(
                        alarms.standing().stream().filter(alarm -> caller.sees(new Owners(alarm.agencies()))),
                        Alarms.Alarm::key);
    }
}
