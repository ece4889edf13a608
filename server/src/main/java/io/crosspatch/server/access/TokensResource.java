package io.crosspatch.server.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Rights;
import io.crosspatch.control.access.Tokens;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/tokens")
public class TokensResource {
    public record NewToken(
            String name,
            Role role,
            @Nullable String agency,
            boolean hearsLosingAudio,
            @Nullable Instant expires) {}

    private final Tokens tokens;
    private final Callers callers;

    TokensResource(Access access, Callers callers) {
        this.tokens = access.tokens();
        this.callers = callers;
    }

    @GET
    @Operation(summary = "The programs' tokens that you manage")
    public Page<Tokens.TokenView> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return tokens.list(callers.current(), Page.Request.of(limit, after));
    }

    @POST
    @Consumes("application/json")
    @ResponseStatus(201)
    @Operation(summary = "Make a token, which only this answer shows. It lasts a year unless you say otherwise")
    public Tokens.TokenView make(NewToken token) {
        return tokens.make(
                callers.current(),
                token.name(),
                new Rights(token.role(), token.agency(), token.hearsLosingAudio()),
                token.expires());
    }

    @DELETE
    @Path("/{id}")
    @Operation(summary = "Withdraw a token")
    public void remove(@PathParam("id") String id) {
        tokens.remove(callers.current(), id);
    }
}
