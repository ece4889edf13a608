package io.crosspatch.server.dispatch;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.dispatch.Dispatch;
import io.crosspatch.control.dispatch.WebhookStatus;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.api.Callers;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** For administrators alone, since an address can be as good as a key. */
@Path("/api/v1/webhooks")
public class WebhooksResource {
    private final DispatchPart part;
    private final Callers callers;
    private final Audit audit;

    WebhooksResource(DispatchPart part, Callers callers, Audit audit) {
        this.part = part;
        this.callers = callers;
        this.audit = audit;
    }

    @GET
    @Operation(summary = "The webhooks, with what waits for each and why")
    public Page<WebhookStatus> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        caller.require(Role.ADMINISTRATOR);
        return Page.Request.of(limit, after)
                .select(
                        part.dispatch().webhooks().stream()
                                .filter(webhook -> caller.may(Role.ADMINISTRATOR, new Owners(webhook.agencies()))),
                        WebhookStatus::name);
    }

    @POST
    @Path("{name}/test")
    @Operation(summary = "Post one signed webhook.test event, and say whether the receiver took it")
    public Dispatch.Trial test(@PathParam("name") String name) {
        Caller caller = callers.current();
        String what = "webhook '" + name + "'";
        Owners owners = new Owners(part.dispatch()
                .webhook(name)
                .orElseThrow(() -> Refusal.notFound(what))
                .agencies());
        caller.require(Role.ADMINISTRATOR, owners, what);
        Dispatch.Trial trial = part.dispatch().test(name);
        audit.record(caller, "webhook.test", name, trial.error() == null ? "delivered" : trial.error(), owners);
        return trial;
    }
}
