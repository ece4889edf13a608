package io.crosspatch.server.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/audit")
public class AuditResource {
    private final Audit audit;
    private final Callers callers;

    AuditResource(Audit audit, Callers callers) {
        this.audit = audit;
        this.callers = callers;
    }

    @GET
    @Operation(summary = "The audit trail, newest first, with each of the words in q")
    public Page<Audit.AuditEntry> search(
            @QueryParam("q") @Nullable String words,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        return audit.search(callers.current(), words, Page.Request.of(limit, after));
    }
}
