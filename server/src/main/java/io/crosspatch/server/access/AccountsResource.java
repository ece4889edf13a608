package io.crosspatch.server.access;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.Access;
import io.crosspatch.control.access.Accounts;
import io.crosspatch.control.access.Rights;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.api.Callers;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/accounts")
public class AccountsResource {
    /** With no agency, it is its maker's agency's, or else the whole gateway's. */
    public record NewAccount(
            String name,
            String password,
            Role role,
            @Nullable String agency,
            boolean hearsLosingAudio) {
        @Override
        public String toString() {
            return name;
        }
    }

    /** What is left out stays as it is. It is no record, since an agency of null, the whole gateway, must be asked for. */
    public static final class AccountChange {
        @JsonProperty
        @Nullable
        String name;

        @JsonProperty
        @Nullable
        String password;

        @JsonProperty
        @Nullable
        Role role;

        @JsonProperty
        @Nullable
        Boolean hearsLosingAudio;

        @Schema(nullable = true)
        private @Nullable String agency;

        @Schema(hidden = true)
        private boolean agencyIsGiven;

        @JsonSetter
        public void setAgency(@Nullable String agency) {
            this.agency = agency;
            agencyIsGiven = true;
        }

        Rights applyTo(Rights before) {
            return new Rights(
                    role == null ? before.role() : role,
                    agencyIsGiven ? agency : before.agency(),
                    hearsLosingAudio == null ? before.hearsLosingAudio() : hearsLosingAudio);
        }
    }

    private final Accounts accounts;
    private final Callers callers;

    AccountsResource(Access access, Callers callers) {
        this.accounts = access.accounts();
        this.callers = callers;
    }

    @GET
    @Operation(summary = "The local accounts that you manage")
    public Page<Accounts.AccountView> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        return accounts.list(callers.current(), Page.Request.of(limit, after));
    }

    @POST
    @Consumes("application/json")
    @ResponseStatus(201)
    @Operation(summary = "Make an account")
    public Accounts.AccountView add(NewAccount account) {
        return accounts.add(
                callers.current(),
                account.name(),
                account.password(),
                new Rights(account.role(), account.agency(), account.hearsLosingAudio()));
    }

    @GET
    @Path("/{name}")
    @Operation(summary = "One account")
    public Accounts.AccountView get(@PathParam("name") String name) {
        return accounts.get(callers.current(), name);
    }

    @PUT
    @Path("/{name}")
    @Consumes("application/json")
    @Operation(summary = "Change an account. What is left out stays, and a new password ends its sessions")
    public Accounts.AccountView change(
            @Context RoutingContext context, @PathParam("name") String name, AccountChange change) {
        Caller caller = callers.current();
        if (change.name != null
                && !change.name.equalsIgnoreCase(accounts.get(caller, name).name())) {
            throw Refusal.invalid("an account cannot be renamed; make another");
        }
        return accounts.change(
                caller,
                name,
                change::applyTo,
                change.password,
                Arrival.of(context).session().orElse(null));
    }

    @DELETE
    @Path("/{name}")
    @Operation(summary = "Remove an account. Only the command line can force out the last administrator")
    public void remove(@PathParam("name") String name, @QueryParam("force") boolean force) {
        accounts.remove(callers.current(), name, force);
    }
}
