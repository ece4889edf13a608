package io.crosspatch.server.records;

import io.crosspatch.control.Page;
import io.crosspatch.control.records.RecordedCall;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/records/calls")
public class CallsResource {
    private final RecordsDesk desk;
    private final Callers callers;

    CallsResource(RecordsDesk desk, Callers callers) {
        this.desk = desk;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "Calls, newest first")
    public Page<RecordedCall> list(
            @QueryParam("patch") @Nullable String patch,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        return desk.records.calls(callers.current(), patch, Page.Request.of(limit, after));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One call")
    public RecordedCall get(@PathParam("id") String id) {
        return desk.records.call(callers.current(), id);
    }
}
