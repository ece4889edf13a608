package io.crosspatch.server.cli;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.control.roster.lists.Limits;
import io.crosspatch.control.roster.lists.RosterFile;
import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.ConfigurationException;
import io.crosspatch.server.config.RosterSetups;
import io.crosspatch.server.config.Technologies;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code crosspatch roster import}. */
@Command(
        name = "import",
        sortOptions = false,
        description = {
            "Loads radios or talkgroups, all or nothing, from CSV or from a list of RadioReference, trunk-recorder,"
                    + " sdrtrunk or DVM.",
            "A file may have 32 MiB and 250,000 rows."
        })
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RosterImportCommand implements Callable<Integer> {
    private static final Path USUAL_CONFIGURATION = Path.of("crosspatch.yaml");

    /** RadioReference, trunk-recorder, sdrtrunk and DVM are all first of all about P25. */
    private static final String USUAL_KIND = "p25";

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The list.")
    private Path file;

    @Option(names = "--system", required = true, paramLabel = "NAME", description = "The system that the IDs are on.")
    private String system;

    @Option(names = "--dry-run", description = "Checks the file and changes nothing. Needs no configuration.")
    private boolean dryRun;

    @Option(names = "--json", description = "Prints each entry as a line of JSON, with its id and alias.")
    private boolean json;

    @Option(names = "--config", paramLabel = "FILE", description = "The configuration. Default: crosspatch.yaml")
    private @Nullable Path config;

    @Option(names = "--list", paramLabel = "WHAT", description = "radios or talkgroups, if the file does not say.")
    private @Nullable String list;

    @Option(names = "--base", paramLabel = "BASE", description = "decimal or hex: how the IDs are written.")
    private @Nullable String base;

    @Option(names = "--id-column", paramLabel = "COLUMN", description = "The header of the IDs, or its number from 1.")
    private @Nullable String idColumn;

    @Option(names = "--alias-column", paramLabel = "COLUMN", description = "The same for the aliases.")
    private @Nullable String aliasColumn;

    @Option(names = "--alias-list", paramLabel = "NAME", description = "Reads only this list of an sdrtrunk playlist.")
    private @Nullable String aliasList;

    @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1250, if it is not found.")
    private @Nullable String encoding;

    @Option(names = "--offset", paramLabel = "N", description = "A number that the file has added to every ID.")
    private @Nullable String offset;

    @Option(names = "--agency", paramLabel = "NAME", description = "Whose the entries are. May be repeated.")
    private List<String> agencies = new ArrayList<>();

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            description = "p25, tetra, mcptt or analog: whose ranges to check in a dry run with no configuration.")
    private @Nullable String kind;

    @Override
    public Integer call() {
        ImportReport report =
                new ImportReport(spec.commandLine().getOut(), spec.commandLine().getErr(), json);
        try {
            Hints.Words words = new Hints.Words(list, base, idColumn, aliasColumn, aliasList, encoding, offset);
            Hints hints = Hints.read(words);
            byte[] content = content();
            Optional<Configuration> configuration = configuration(report);
            if (configuration.isEmpty()) {
                check(content, hints, null, report);
                return ExitCode.OK;
            }
            RosterSystem known = RosterSetups.of(configuration.get()).system(Caller.LOCAL, system);
            ImportTarget target = new ImportTarget(configuration.get(), system, words, agencies, dryRun);
            if (dryRun && (json || !target.hasRoster())) {
                check(content, hints, known, report);
            } else if (dryRun) {
                preview(target, content, hints, known, report);
            } else {
                report.result(target.run(content, report), system);
                if (json) {
                    RosterFile read = RosterFile.read(content, hints, known.id().kind(), step -> {});
                    report.entries(read.check(known, step -> {}), known);
                }
            }
            return ExitCode.OK;
        } catch (Refusal refusal) {
            report.refusal(file, refusal);
            return refusal.kind() == Refusal.Kind.UNAVAILABLE ? ExitCode.SOFTWARE : ExitCode.USAGE;
        }
    }

    /** A dry run needs no server, so it does without a store that is down. */
    private void preview(ImportTarget target, byte[] content, Hints hints, RosterSystem known, ImportReport report) {
        try {
            report.result(target.run(content, report), system);
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.UNAVAILABLE) {
                throw refusal;
            }
            report.note("The file is not compared with the roster: " + refusal.getMessage());
            check(content, hints, known, report);
        }
    }

    /** A dry run that has no roster to compare with. */
    private void check(byte[] content, Hints hints, @Nullable RosterSystem known, ImportReport report) {
        String named = known != null ? known.id().kind() : namedKind();
        RosterFile read = RosterFile.read(content, hints, named, report);
        RosterSystem checker = known;
        if (checker == null) {
            String assumed = named != null ? named : read.technology().orElse(USUAL_KIND);
            checker = RosterSetups.imagined(system, assumed)
                    .orElseThrow(() -> Refusal.invalid("there is no kind of system called '" + assumed
                            + "'; give one of " + String.join(", ", Technologies.kinds())));
            report.note("With no configuration of system '" + system + "', IDs are checked against the ranges of "
                    + assumed + ". For others, give --kind or --config.");
        }
        report.checked(read, read.check(checker, report), checker);
    }

    private @Nullable String namedKind() {
        if (kind != null) {
            return kind.toLowerCase(Locale.ROOT);
        }
        List<String> inTheName = Technologies.kinds().stream()
                .filter(one -> Pattern.compile("(?i)(?<![a-z])" + one + "(?![a-z])")
                        .matcher(system)
                        .find())
                .toList();
        return inTheName.size() == 1 ? inTheName.get(0) : null;
    }

    /** A dry run uses the usual configuration only if it is there and knows the system. */
    private Optional<Configuration> configuration(ImportReport report) {
        if (config != null || !dryRun) {
            return Optional.of(CheckCommand.load(config != null ? config : USUAL_CONFIGURATION, false));
        } else if (!Files.exists(USUAL_CONFIGURATION)) {
            return Optional.empty();
        }
        try {
            return Optional.of(Configuration.load(USUAL_CONFIGURATION))
                    .filter(usual -> usual.systems().stream()
                            .anyMatch(one -> one.id().name().equals(system)));
        } catch (ConfigurationException e) {
            report.note(USUAL_CONFIGURATION + " has mistakes, and is not used.");
            return Optional.empty();
        }
    }

    /** A pipe has no size, so the reading stops at the limit too. */
    private byte[] content() {
        try (InputStream in = Files.newInputStream(file)) {
            Limits.OF_A_FILE.requireOctets(Files.size(file));
            byte[] content = in.readNBytes(Limits.OF_A_FILE.octets() + 1);
            Limits.OF_A_FILE.requireOctets(content.length);
            return content;
        } catch (NoSuchFileException e) {
            throw Refusal.invalid("there is no such file");
        } catch (AccessDeniedException e) {
            throw Refusal.invalid("this user may not read the file");
        } catch (IOException e) {
            throw Refusal.invalid("the file cannot be read: " + e.getMessage());
        }
    }
}
