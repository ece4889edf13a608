package io.crosspatch.server.access;

import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Oidc;
import io.crosspatch.control.access.Secrets;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/oidc")
public class OidcResource {
    private final Access access;

    OidcResource(Access access) {
        this.access = access;
    }

    @GET
    @Path("/login")
    @SecurityRequirements
    @Operation(summary = "Send a browser to the OIDC provider, to log in")
    @APIResponse(responseCode = "303", description = "To the provider")
    public Response begin(@Context RoutingContext context) {
        Arrival arrival = Arrival.of(context);
        String secret = Secrets.fresh();
        URI provider = access.oidc().begin(secret, callback(arrival));
        arrival.giveOidcSecret(secret);
        return seeOther(provider.toString());
    }

    @GET
    @Path("/callback")
    @SecurityRequirements
    @Operation(summary = "Where the provider sends the browser back")
    @APIResponse(responseCode = "303", description = "To the console, with a cookie")
    public Response finish(
            @Context RoutingContext context,
            @QueryParam("state") @Nullable String state,
            @QueryParam("code") @Nullable String code,
            @QueryParam("error") @Nullable String error) {
        Arrival arrival = Arrival.of(context);
        Oidc oidc = access.oidc();
        Oidc.Person person =
                oidc.finish(arrival.takeOidcSecretBack().orElse(null), callback(arrival), state, code, error);
        arrival.giveSession(access.logins()
                .withProvider(oidc.settings(), person, arrival.perimeter().client())
                .secret());
        return seeOther(arrival.perimeter().origin() + "/");
    }

    private static URI callback(Arrival arrival) {
        return URI.create(arrival.perimeter().origin() + "/api/v1/oidc/callback");
    }

    private static Response seeOther(String location) {
        return Response.status(Response.Status.SEE_OTHER)
                .header("Location", location)
                .build();
    }
}
