package io.crosspatch.server.cli;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.roster.ImportResult;
import io.crosspatch.control.roster.Imports;
import io.crosspatch.control.roster.Roster;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.store.StoreSettings;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.RosterSetups;
import io.crosspatch.server.roster.ImportLine;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where an import goes: to the gateway if it is running, and else straight into its store. */
record ImportTarget(
        Configuration configuration, String system, Hints.Words words, List<String> agencies, boolean dryRun) {
    /** A dry run must not be what makes a store. */
    boolean hasRoster() {
        return Files.isDirectory(configuration.room().data())
                || configuration.room().store() instanceof StoreSettings.Postgresql;
    }

    ImportResult run(byte[] content, Progress progress) {
        Optional<LocalApi> gateway = LocalApi.ifRunning(configuration);
        return gateway.isPresent() ? upload(gateway.get(), content, progress) : store(content, progress);
    }

    private ImportResult upload(LocalApi gateway, byte[] content, Progress progress) {
        String trouble = "it hung up";
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                gateway.upload(path(), content, ImportLine.MEDIA_TYPE), StandardCharsets.UTF_8))) {
            for (String text = lines.readLine(); text != null; text = lines.readLine()) {
                ImportLine line = Json.read(text, ImportLine.class);
                if (line.result() != null) {
                    return line.result();
                } else if (line.problem() != null) {
                    throw line.problem().toRefusal();
                } else if (line.progress() != null) {
                    progress.reached(line.progress());
                }
            }
        } catch (IOException e) {
            trouble = String.valueOf(e.getMessage());
        }
        throw new Refusal(
                Refusal.Kind.UNAVAILABLE,
                "the gateway did not finish its answer (" + trouble
                        + "); it has all of the file or none, and importing it again is safe");
    }

    private ImportResult store(byte[] content, Progress progress) {
        InstantSource clock = InstantSource.system();
        try (Store store = Store.open(configuration.room().store(), new Alarms(new Bulletins(), clock))) {
            Roster roster = new Roster(store, new Audit(store, clock), RosterSetups.of(configuration), users -> {});
            Imports imports = new Imports(roster);
            Imports.Request request = new Imports.Request(system, Hints.read(words), agencies, dryRun);
            // The store opens on its own thread meanwhile.
            Imports.Checked checked = imports.check(Caller.LOCAL, request, content, progress);
            store.tried().join();
            return imports.apply(checked, progress);
        }
    }

    private String path() {
        StringBuilder path = new StringBuilder("/roster/imports?dryRun=").append(dryRun);
        add(path, "system", system);
        add(path, "list", words.list());
        add(path, "base", words.base());
        add(path, "idColumn", words.idColumn());
        add(path, "aliasColumn", words.aliasColumn());
        add(path, "aliasList", words.aliasList());
        add(path, "encoding", words.encoding());
        add(path, "offset", words.offset());
        agencies.forEach(agency -> add(path, "agency", agency));
        return path.toString();
    }

    private static void add(StringBuilder path, String name, @Nullable String value) {
        if (value != null) {
            path.append('&').append(name).append('=').append(LocalApi.encode(value));
        }
    }
}
