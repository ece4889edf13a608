package io.crosspatch.server.alarms;

import io.crosspatch.control.Page;
import io.crosspatch.control.alarms.RecentFaults;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/faults")
public class FaultsResource {
    private final GatewayAlarms gateway;
    private final Callers callers;

    FaultsResource(GatewayAlarms gateway, Callers callers) {
        this.gateway = gateway;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "What the gateway has lately refused or dropped, and why, newest first")
    public Page<RecentFaults.Entry> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return Page.Request.of(limit, after)
                .select(gateway.faults().seenBy(callers.current()).stream(), FaultsResource::newestFirst);
    }

    private static String newestFirst(RecentFaults.Entry entry) {
        return (Long.MAX_VALUE - entry.last().toEpochMilli()) + "-"
                + entry.kind() + "-"
                + Integer.toHexString(entry.detail().hashCode());
    }
}
