package io.crosspatch.server.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Session;
import io.crosspatch.control.access.Sessions;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.api.Callers;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.net.InetAddress;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/session")
public class SessionResource {
    public record Credentials(String name, String password) {
        @Override
        public String toString() {
            return name;
        }
    }

    public record PasswordChange(String current, String password) {
        @Override
        public String toString() {
            return "a change of password";
        }
    }

    /**
     * Who the caller is.
     *
     * @param csrfToken null for a program, which needs none
     * @param hasPassword whether it is a local account, whose password can be changed here
     */
    public record Login(
            String name,
            Role role,
            @Nullable String agency,
            boolean hearsLosingAudio,
            @Nullable String csrfToken,
            boolean hasPassword) {
        static Login of(Caller caller, @Nullable String secret, boolean hasPassword) {
            return new Login(
                    caller.name(),
                    caller.role(),
                    caller.agency(),
                    caller.hearsLosingAudio(),
                    secret == null ? null : Sessions.csrfToken(secret),
                    hasPassword);
        }
    }

    private final Access access;

    SessionResource(Access access) {
        this.access = access;
    }

    /** It takes a thread only once the body is there, so strangers who send theirs slowly hold none. */
    @POST
    @Consumes("application/json")
    @ResponseStatus(201)
    @SecurityRequirements
    @Operation(summary = "Log in with a local account, and get a cookie")
    public Uni<Login> logIn(@Context RoutingContext context, Credentials credentials) {
        Arrival arrival = Arrival.of(context);
        InetAddress from = arrival.perimeter().client();
        return Uni.createFrom()
                .item(() -> {
                    Sessions.Opened opened =
                            access.logins().withPassword(credentials.name(), credentials.password(), from);
                    arrival.giveSession(opened.secret());
                    return Login.of(opened.caller(), opened.secret(), true);
                })
                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool());
    }

    @GET
    @Operation(summary = "Who you are, and what you may do")
    public Login whoAmI(@Context RoutingContext context) {
        Arrival arrival = Arrival.of(context);
        return Login.of(
                Callers.of(context),
                arrival.session().flatMap(session -> arrival.sessionSecret()).orElse(null),
                arrival.session().filter(Session::isLocal).isPresent());
    }

    @DELETE
    @Operation(summary = "Log out")
    public void logOut(@Context RoutingContext context) {
        access.sessions().close(Callers.of(context), sessionOf(context));
        Arrival.of(context).takeSessionBack();
    }

    @PUT
    @Path("/password")
    @Consumes("application/json")
    @Operation(summary = "Change your own password, which ends your other sessions")
    public void changePassword(@Context RoutingContext context, PasswordChange change) {
        access.logins()
                .changePassword(
                        Callers.of(context),
                        sessionOf(context),
                        change.current(),
                        change.password(),
                        Arrival.of(context).perimeter().client());
    }

    private static Session sessionOf(RoutingContext context) {
        return Arrival.of(context)
                .session()
                .orElseThrow(() -> new Refusal(Refusal.Kind.CONFLICT, "a token has no session and no password"));
    }
}
