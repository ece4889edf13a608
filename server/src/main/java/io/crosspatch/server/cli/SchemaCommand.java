package io.crosspatch.server.cli;

import io.crosspatch.server.config.Schema;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code crosspatch schema}. */
@Command(name = "schema", description = "Prints the configuration's JSON Schema, for editors.")
@SuppressWarnings("NullAway.Init") // Picocli sets the field.
final class SchemaCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        out.print(Schema.json());
        out.flush();
    }
}
