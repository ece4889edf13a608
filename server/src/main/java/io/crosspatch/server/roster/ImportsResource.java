package io.crosspatch.server.roster;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.roster.ImportResult;
import io.crosspatch.control.roster.Imports;
import io.crosspatch.control.roster.lists.Cells;
import io.crosspatch.control.roster.lists.Limits;
import io.crosspatch.control.roster.lists.ListKind;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.server.api.Callers;
import io.crosspatch.server.api.Problem;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/roster")
public class ImportsResource {
    private static final List<String> PARAMETERS = List.of(
            "system", "dryRun", "list", "base", "idColumn", "aliasColumn", "aliasList", "encoding", "offset", "agency");

    private final Imports imports;
    private final Callers callers;

    ImportsResource(RosterPart part, Callers callers) {
        this.imports = new Imports(part.roster());
        this.callers = callers;
    }

    @GET
    @Path("imports/limits")
    @Operation(summary = "The most that one file may hold")
    public Limits limits() {
        callers.current().require(Role.VIEWER);
        return Limits.OF_A_FILE;
    }

    @POST
    @Path("imports")
    @Consumes(MediaType.WILDCARD)
    @Produces({MediaType.APPLICATION_JSON, ImportLine.MEDIA_TYPE})
    @Operation(summary = "Import a list of radios or talkgroups, all or nothing, or preview that with dryRun")
    @APIResponse(
            responseCode = "200",
            description = "What changed, or would. As lines, progress comes first.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = ImportResult.class)),
                @Content(mediaType = ImportLine.MEDIA_TYPE, schema = @Schema(implementation = ImportLine.class))
            })
    public Response run(
            @BeanParam ImportQuery query,
            @Context UriInfo uri,
            @Context HttpHeaders headers,
            @Nullable InputStream body)
            throws IOException {
        Caller caller = callers.current();
        caller.require(Role.ADMINISTRATOR);
        Set<String> given = uri.getQueryParameters().keySet();
        requireKnown(given);
        Imports.Request request = query.request(given.contains("dryRun"));
        Limits.OF_A_FILE.requireOctets(headers.getLength());
        byte[] file = body == null ? new byte[0] : body.readNBytes(Limits.OF_A_FILE.octets() + 1);

        Function<Progress, ImportResult> work = progress -> imports.run(caller, request, file, progress);
        if (!String.valueOf(headers.getHeaderString(HttpHeaders.ACCEPT)).contains(ImportLine.MEDIA_TYPE)) {
            return Response.ok(work.apply(Progress.NONE), MediaType.APPLICATION_JSON)
                    .build();
        }
        StreamingOutput lines = out -> narrate(work, out);
        return Response.ok(lines, ImportLine.MEDIA_TYPE).build();
    }

    @DELETE
    @Path("systems/{system}/radios")
    @Operation(summary = "Remove every stored radio of yours from one system")
    public void clearRadios(@PathParam("system") String system) {
        imports.clear(callers.current(), system, ListKind.RADIOS);
    }

    @DELETE
    @Path("systems/{system}/talkgroups")
    @Operation(summary = "Remove every stored talkgroup of yours from one system")
    public void clearTalkgroups(@PathParam("system") String system) {
        imports.clear(callers.current(), system, ListKind.TALKGROUPS);
    }

    /** A misspelt {@code dryRun} would otherwise apply what was meant as a preview. */
    private static void requireKnown(Set<String> given) {
        for (String name : given) {
            if (!name.isEmpty() && !PARAMETERS.contains(name)) {
                throw Refusal.invalid(
                        "an import has no parameter " + Cells.quote(name) + "; " + Spelling.advice(name, PARAMETERS));
            }
        }
    }

    /** A PrintWriter swallows a failure to write, so an import is finished even if its client has gone. */
    private static void narrate(Function<Progress, ImportResult> work, OutputStream out) {
        PrintWriter writer = new PrintWriter(out, false, StandardCharsets.UTF_8);
        Consumer<ImportLine> say =
                line -> writer.append(Json.write(line)).append('\n').flush();
        try {
            say.accept(new ImportLine(null, work.apply(step -> say.accept(new ImportLine(step, null, null))), null));
        } catch (Refusal refusal) {
            say.accept(new ImportLine(null, null, Problem.of(refusal)));
        }
    }
}
