package io.crosspatch.server.contract;

import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.ConfigurationException;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PcapWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;

/** A rig's gateway. Its threads are born into a group of their own, which tells them from those of other tests. */
final class RunningGateway implements AutoCloseable {
    private final ThreadGroup threads = new ThreadGroup("gateway");
    private final CamelContext camel = new DefaultCamelContext();
    private final PcapWriter capture;
    private final Gateway gateway;

    RunningGateway(String yaml, Operator operator, PacketTap tap) throws IOException, ConfigurationException {
        Path file = Files.writeString(Files.createTempFile("crosspatch", ".yaml"), yaml);
        Configuration configuration = Configuration.load(file);
        Files.delete(file);
        capture = configuration.capture() == null ? null : new PcapWriter(configuration.capture());
        Gateway.Observers observers = operator.observers(capture == null ? tap : capture);
        FutureTask<Gateway> start = new FutureTask<>(() -> {
            camel.start();
            return Gateway.start(configuration, Gateway.directory(configuration, observers.faults()), camel, observers);
        });
        new Thread(threads, start, "start").start();
        gateway = await(start);
    }

    Gateway gateway() {
        return gateway;
    }

    List<Thread> threads() {
        Thread[] all = new Thread[2 * threads.activeCount() + 16];
        return List.of(Arrays.copyOf(all, threads.enumerate(all)));
    }

    @Override
    public void close() {
        gateway.close();
        camel.stop();
        if (capture != null) {
            capture.close();
        }
    }

    private Gateway await(FutureTask<Gateway> start) throws IOException {
        try {
            return start.get();
        } catch (ExecutionException | InterruptedException e) {
            camel.stop();
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }
}
