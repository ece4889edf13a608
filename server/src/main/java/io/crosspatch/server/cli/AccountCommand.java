package io.crosspatch.server.cli;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.access.Accounts;
import io.crosspatch.control.access.Rights;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.security.SecretText;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code crosspatch account}. It works whether or not the gateway is running. */
@Command(
        name = "account",
        description = "Lists, adds and removes the accounts that log in to the console, and sets their passwords.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class AccountCommand {
    static final class Where {
        @Option(names = "--config", paramLabel = "FILE", description = "The configuration. Default: ${DEFAULT-VALUE}")
        private Path file = Path.of("crosspatch.yaml");
    }

    static final class Source {
        @Option(names = "--password-stdin", description = "Reads the password from standard input, with no prompt.")
        private boolean stdin;
    }

    private final InputStream in;
    private final @Nullable Console terminal;

    @Spec
    private CommandSpec spec;

    AccountCommand() {
        this(System.in, System.console());
    }

    AccountCommand(InputStream in, @Nullable Console terminal) {
        this.in = in;
        this.terminal = terminal;
    }

    @Command(description = "Adds an account, and asks for its password.")
    void add(
            @Mixin Where where,
            @Mixin Source source,
            @Option(
                            names = "--role",
                            required = true,
                            paramLabel = "ROLE",
                            description = "One of viewer, dispatcher and administrator.")
                    Role role,
            @Option(names = "--agency", paramLabel = "AGENCY", description = "Default: the whole gateway.") @Nullable
                    String agency,
            @Option(names = "--hears-losing-audio", description = "May listen to a talker who lost the floor.")
                    boolean hearsLosingAudio,
            @Parameters(paramLabel = "NAME", description = "What the person logs in as.") String name) {
        Configuration configuration = CheckCommand.load(where.file, false);
        String password = readPassword(source, name);
        with(configuration, book -> {
            Accounts.AccountView added = book.add(name, password, new Rights(role, agency, hearsLosingAudio));
            say("Added " + describe(added));
        });
    }

    @Command(description = "Sets an account's password, which ends its sessions.")
    void password(@Mixin Where where, @Mixin Source source, @Parameters(paramLabel = "NAME") String name) {
        Configuration configuration = CheckCommand.load(where.file, false);
        String password = readPassword(source, name);
        with(configuration, book -> book.setPassword(name, password));
        say("Set the password of " + name);
    }

    @Command(description = "Removes an account, which ends its sessions.")
    void remove(
            @Mixin Where where,
            @Option(names = "--force", description = "Even if it is the last administrator.") boolean force,
            @Parameters(paramLabel = "NAME") String name) {
        with(CheckCommand.load(where.file, false), book -> book.remove(name, force));
        say("Removed " + name);
    }

    @Command(description = "Lists the accounts.")
    void list(@Mixin Where where) {
        with(CheckCommand.load(where.file, false), book -> {
            String after = null;
            do {
                Page<Accounts.AccountView> page = book.list(after);
                if (after == null && page.items().isEmpty()) {
                    say("There is no account. Make the first with 'crosspatch account add NAME --role administrator'");
                }
                page.items().forEach(account -> say(describe(account)));
                after = page.next();
            } while (after != null);
        });
    }

    private static void with(Configuration configuration, Consumer<AccountBook> action) {
        try (AccountBook book = AccountBook.open(configuration)) {
            action.accept(book);
        } catch (Refusal e) {
            if (e.kind() == Refusal.Kind.UNAVAILABLE) {
                throw e;
            }
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private String readPassword(Source source, String name) {
        if (source.stdin) {
            try {
                // The line's end is the shell's, not the password's.
                return SecretText.read(in).replaceFirst("[\r\n]+\\z", "");
            } catch (IOException e) {
                throw new BadInputException("standard input cannot be read as a password: " + e.getMessage(), e);
            }
        }
        if (terminal == null) {
            throw new BadInputException(
                    "there is no terminal to ask for the password at; give it with --password-stdin");
        }
        char[] first = terminal.readPassword("Password for %s (12 characters or more): ", name);
        if (first == null || !Arrays.equals(first, terminal.readPassword("The same again: "))) {
            throw new BadInputException("the two passwords differ");
        }
        return new String(first);
    }

    private static String describe(Accounts.AccountView account) {
        return account.name() + ": "
                + new Rights(account.role(), account.agency(), account.hearsLosingAudio()).describe();
    }

    private void say(String line) {
        spec.commandLine().getOut().println(line);
    }
}
