package io.crosspatch.server.roster;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.roster.Imports;
import io.crosspatch.control.roster.lists.Hints;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An import's parameters, each of which the command line has as an option. */
public class ImportQuery {
    @QueryParam("system")
    public @Nullable String system;

    @QueryParam("dryRun")
    public @Nullable String dryRun;

    @QueryParam("list")
    public @Nullable String list;

    @QueryParam("base")
    public @Nullable String base;

    @QueryParam("idColumn")
    public @Nullable String idColumn;

    @QueryParam("aliasColumn")
    public @Nullable String aliasColumn;

    @QueryParam("aliasList")
    public @Nullable String aliasList;

    @QueryParam("encoding")
    public @Nullable String encoding;

    @QueryParam("offset")
    public @Nullable String offset;

    @QueryParam("agency")
    public List<String> agencies = List.of();

    /** A {@code dryRun} that is there at all is a preview unless it says false: a slip must not change the roster. */
    Imports.Request request(boolean hasDryRun) {
        if (dryRun != null && !dryRun.matches("(?i)true|false|")) {
            throw Refusal.invalid("'dryRun' must be true or false");
        }
        return new Imports.Request(
                system,
                Hints.read(new Hints.Words(list, base, idColumn, aliasColumn, aliasList, encoding, offset)),
                agencies.stream().filter(agency -> !agency.isBlank()).toList(),
                hasDryRun && !"false".equalsIgnoreCase(dryRun));
    }
}
