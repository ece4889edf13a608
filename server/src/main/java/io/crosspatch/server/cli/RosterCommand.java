package io.crosspatch.server.cli;

import picocli.CommandLine.Command;

/** {@code crosspatch roster}. */
@Command(name = "roster", description = "Works on the stored roster.", subcommands = RosterImportCommand.class)
final class RosterCommand {}
