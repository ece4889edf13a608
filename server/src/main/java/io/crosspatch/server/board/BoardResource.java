package io.crosspatch.server.board;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.board.PatchView;
import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.gateway.InService;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/patches")
public class BoardResource {
    private final BoardKeeper keeper;
    private final InService service;
    private final Callers callers;
    private final Audit audit;

    BoardResource(BoardKeeper keeper, InService service, Callers callers, Audit audit) {
        this.keeper = keeper;
        this.service = service;
        this.callers = callers;
        this.audit = audit;
    }

    @GET
    @Operation(summary = "Each patch, regroup and private call, with who is talking and who is not hearing it")
    public Page<PatchView> list(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        Caller caller = callers.current();
        return Page.Request.of(limit, after).select(keeper.fresh().patches(caller), PatchView::name);
    }

    @GET
    @Path("{name}")
    @Operation(summary = "One patch")
    public PatchView get(@PathParam("name") String name) {
        Caller caller = callers.current();
        return keeper.fresh()
                .patches(caller)
                .filter(patch -> patch.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(what(name)));
    }

    @DELETE
    @Path("{name}/overs/{over}")
    @Operation(summary = "Ends a talker, or takes one out of the queue")
    public void endTalker(@PathParam("name") String name, @PathParam("over") String over) {
        Caller caller = callers.current();
        LivePatch<?> patch = commandedBy(caller, name);
        PatchState.Talking talker = patch.state().join().talkers().stream()
                .filter(one -> Long.toString(one.over().serial()).equals(over))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("over " + over + " on " + what(name) + " now"));
        patch.order(new Event.CutOff(
                        new LegId(Consoles.SYSTEM, caller.name()), talker.over().serial()))
                .join();
        audit.record(
                caller,
                "talker.end",
                name,
                talker.claim().talker() + " on " + talker.over().leg(),
                patch.label().owners());
    }

    @DELETE
    @Path("{name}/call")
    @Operation(summary = "Ends the call. The patch, and any emergency on it, stay")
    public void endCall(@PathParam("name") String name) {
        Caller caller = callers.current();
        LivePatch<?> patch = commandedBy(caller, name);
        if (!patch.state().join().inCall()) {
            throw Refusal.notFound("call on " + what(name) + " now");
        }
        patch.order(new Event.HangUp()).join();
        audit.record(caller, "call.end", name, "", patch.label().owners());
    }

    private LivePatch<?> commandedBy(Caller caller, String name) {
        LivePatch<?> patch = service.patch(name).orElseThrow(() -> Refusal.notFound(what(name)));
        caller.require(Role.DISPATCHER, patch.label().owners(), what(name));
        return patch;
    }

    private static String what(String name) {
        return "patch '" + name + "'";
    }
}
