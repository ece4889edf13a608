package io.crosspatch.server.records;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.records.CallTraffic;
import io.crosspatch.control.records.RecordedCall;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.decode.Ladder;
import io.crosspatch.server.decode.LadderBuilder;
import io.crosspatch.transport.capture.PcapFormat;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/records/calls")
public class CallsResource {
    private final RecordsDesk desk;
    private final Callers callers;
    private final Audit audit;

    CallsResource(RecordsDesk desk, Callers callers, Audit audit) {
        this.audit = audit;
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

    @GET
    @Path("{id}/ladder")
    @Operation(summary = "A recent call's messages, for a ladder diagram")
    public Ladder ladder(@PathParam("id") String id) {
        CallTraffic traffic = desk.traffic.of(desk.records.call(callers.current(), id));
        return new LadderBuilder(traffic.packets()).ladder(traffic.since(), traffic.complete());
    }

    @GET
    @Path("{id}/pcap")
    @Operation(summary = "A recent call's packets, with its voice only for a caller who may hear all of it")
    public Response pcap(@PathParam("id") String id) {
        Caller caller = callers.current();
        RecordedCall call = desk.records.call(caller, id);
        Owners owners = new Owners(call.agencies());
        caller.require(Role.DISPATCHER, owners, "call " + id);
        CallTraffic traffic = desk.traffic.of(call);
        if (traffic.packets().isEmpty()) {
            throw Refusal.notFound(
                    "packet of call " + id + " in memory any more; 'packet-memory' sets how much is kept");
        }
        boolean withVoice = traffic.givesVoiceTo(caller, owners, desk.settings());
        byte[] file =
                PcapFormat.file(withVoice ? traffic.packets() : new LadderBuilder(traffic.packets()).withoutVoice());
        String content = withVoice ? "with voice" : "signalling only";
        audit.record(caller, "capture.download", "call " + id, "on " + call.patch() + ", " + content, owners);
        return OversResource.named(
                Response.ok(file, "application/vnd.tcpdump.pcap"),
                "attachment",
                "call-" + id + (withVoice ? "" : "-signalling") + ".pcap");
    }
}
