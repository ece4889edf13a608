package io.crosspatch.server.patches;

import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;

@Path("/api/v1/configuration/reload")
public class ReloadResource {
    private final ChangesPart part;
    private final Callers callers;

    ReloadResource(ChangesPart part, Callers callers) {
        this.part = part;
        this.callers = callers;
    }

    @POST
    @Operation(summary = "Reads the configuration file again, and applies what has changed. A bad file changes nothing")
    public Reloaded reload() {
        return part.changes().reload(callers.current());
    }
}
