package io.crosspatch.server.records;

import io.crosspatch.control.Page;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.records.CsvExport;
import io.crosspatch.control.records.Quality;
import io.crosspatch.control.records.RecordedOver;
import io.crosspatch.control.records.Search;
import io.crosspatch.server.access.Arrival;
import io.crosspatch.server.api.Callers;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/records")
public class OversResource {
    private static final String CSV = "text/csv; charset=utf-8";

    private final RecordsDesk desk;
    private final Callers callers;
    private final Audit audit;

    OversResource(RecordsDesk desk, Callers callers, Audit audit) {
        this.desk = desk;
        this.callers = callers;
        this.audit = audit;
    }

    /** The query's parameters, which the list and the export share. */
    public static class Filters {
        @QueryParam("q")
        @Nullable
        String text;

        @QueryParam("patch")
        @Nullable
        String patch;

        @QueryParam("system")
        @Nullable
        String system;

        @QueryParam("call")
        @Nullable
        String call;

        @QueryParam("from")
        @Nullable
        String from;

        @QueryParam("to")
        @Nullable
        String to;

        @QueryParam("outcome")
        @Nullable
        String outcome;

        @QueryParam("emergency")
        @Nullable
        String emergency;

        Search search() {
            return new Search(text, patch, system, call, from, to, outcome, emergency);
        }
    }

    @GET
    @Path("overs")
    @Operation(summary = "The call log, newest first")
    public Page<RecordedOver> list(
            @BeanParam Filters filters,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        return desk.records.overs(callers.current(), filters.search(), Page.Request.of(limit, after));
    }

    @GET
    @Path("overs.csv")
    @Operation(summary = "The call log as CSV that is safe in a spreadsheet")
    public Response export(@BeanParam Filters filters, @QueryParam("separator") @Nullable String separator) {
        StreamingOutput file =
                new CsvExport(desk.records, audit, callers.current(), filters.search(), separator)::writeTo;
        return named(Response.ok(file, CSV), "attachment", "overs.csv");
    }

    @GET
    @Path("overs/{id}")
    @Operation(summary = "One over")
    public RecordedOver get(@PathParam("id") String id) {
        return desk.records.over(callers.current(), id);
    }

    @GET
    @Path("overs/{id}/audio")
    @Operation(summary = "An over's recording, as WAV")
    public Response audio(
            @PathParam("id") String id, @HeaderParam("Range") @Nullable String range, @Context RoutingContext request) {
        byte[] wav = desk.playback.wav(
                callers.current(), id, Arrival.of(request).perimeter().isConfidential());
        return named(Ranges.of(wav, range).type("audio/wav"), "inline", "over-" + id + ".wav");
    }

    @GET
    @Path("overs/{id}/ciphertext")
    @Operation(summary = "The frames of an over that is encrypted end to end, as CSV")
    public Response ciphertext(@PathParam("id") String id) {
        String frames = desk.playback.ciphertext(callers.current(), id);
        return named(Response.ok(frames, CSV), "attachment", "over-" + id + "-ciphertext.csv");
    }

    @GET
    @Path("quality")
    @Operation(summary = "Access time, added delay and loss against their limits")
    public Quality.Report quality(
            @QueryParam("patch") @Nullable String patch,
            @QueryParam("from") @Nullable String from,
            @QueryParam("to") @Nullable String to) {
        return desk.quality.report(callers.current(), patch, from, to);
    }

    /** Any ID in the name has been found in the store, and so is digits. */
    static Response named(Response.ResponseBuilder response, String disposition, String file) {
        return response.header("Content-Disposition", disposition + "; filename=\"" + file + "\"")
                .header("Cache-Control", "no-store")
                .build();
    }
}
