package io.crosspatch.server.cli;

import io.crosspatch.server.gateway.GatewayService;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code crosspatch run}. */
@Command(name = "run", description = "Runs the gateway until it gets SIGTERM or Ctrl-C.")
final class RunCommand implements Runnable {
    @Option(names = "--config", paramLabel = "FILE", description = "The configuration. Default: ${DEFAULT-VALUE}")
    private Path file = Path.of("crosspatch.yaml");

    @Option(names = "--no-real-time", description = "Leaves voice and SIP at ordinary priority.")
    private boolean ordinary;

    @Override
    public void run() {
        GatewayService.launch(CheckCommand.load(file, false), !ordinary);
    }
}
