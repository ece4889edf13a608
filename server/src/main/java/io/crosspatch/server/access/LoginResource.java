package io.crosspatch.server.access;

import io.crosspatch.control.access.Access;
import io.crosspatch.server.gateway.InService;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;

@Path("/api/v1/login")
public class LoginResource {
    /** Whether there is any local account, and whether there is a provider. */
    public record WaysIn(boolean accounts, boolean oidc) {}

    private final Access access;
    private final InService service;

    LoginResource(Access access, InService service) {
        this.access = access;
        this.service = service;
    }

    @GET
    @SecurityRequirements
    @Operation(summary = "The ways to log in")
    public WaysIn ways() {
        return new WaysIn(
                !access.accounts().knownToBeNone(),
                service.configuration().room().access().oidc() != null);
    }
}
