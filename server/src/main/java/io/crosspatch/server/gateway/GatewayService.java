package io.crosspatch.server.gateway;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.access.HttpSetup;
import io.crosspatch.server.access.LocalKey;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.launch.RealTime;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.capture.PcapWriter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.quarkus.core.CamelRuntime;
import org.apache.camel.support.LifecycleStrategySupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway as a Quarkus application, with its log, metrics and capture file. */
@Singleton
public class GatewayService implements QuarkusApplication {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayService.class);
    private static volatile boolean realTimeWanted;

    private final CamelRuntime camel;
    private final Metrics metrics;
    private final InService service;
    private final Room room;
    private final FaultRelay faults;
    private final Directory directory;
    private final Alarms alarms;
    private @Nullable PcapWriter capture;

    GatewayService(
            CamelRuntime camel,
            MeterRegistry registry,
            InService service,
            Room room,
            FaultRelay faults,
            Directory directory,
            Alarms alarms) {
        this.alarms = alarms;
        this.camel = camel;
        this.metrics = new Metrics(registry);
        this.service = service;
        this.room = room;
        this.faults = faults;
        this.directory = directory;
    }

    /** Runs until the process is told to stop, and then ends it. */
    public static void launch(Configuration checked, boolean wantsRealTime) {
        realTimeWanted = wantsRealTime;
        requireFree(checked.http());
        requireUnused(checked.room().data());
        InService.launchWith(checked);
        HttpSetup.apply(checked);

        Quarkus.run(GatewayService.class);
    }

    @Override
    public int run(String... arguments) {
        // An application with its own main method starts Camel itself.
        camel.start(arguments);
        // Legs are released through the routes, so this must come before Camel stops them.
        camel.getCamelContext().addLifecycleStrategy(new LifecycleStrategySupport() {
            @Override
            public void onContextStopping(CamelContext context) {
                stop();
            }
        });
        try {
            start(service.configuration());
        } catch (IOException | RuntimeException e) {
            LOG.error("Crosspatch cannot start: {}", e.getMessage());
            LOG.debug("The cause in full", e);
            return 1;
        }
        Quarkus.waitForExit();
        return 0;
    }

    /** Quarkus finds this out too, but ends the process before its log has said so. */
    private static void requireFree(InetSocketAddress http) {
        try (ServerSocket trial = new ServerSocket()) {
            trial.bind(http);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot listen for HTTP on " + Addresses.format(http) + ": " + e.getMessage(), e);
        }
    }

    /** A second gateway would run without a store, and take over the first one's when that stopped. */
    private static void requireUnused(Path data) {
        try {
            LocalKey.find(data).ifPresent(other -> {
                String message = "the gateway at " + other.address().url() + " is using the data folder " + data
                        + "; stop that one, or give this one its own 'data' folder";
                throw new UncheckedIOException(message, new FileSystemException(data.toString()));
            });
        } catch (IOException e) {
            LOG.debug("The data folder cannot be read, which the store will report", e);
        }
    }

    private synchronized void start(Configuration settings) throws IOException {
        FaultLog faultLog =
                new FaultLog(() -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()), line -> LOG.warn("{}", line));
        faults.add((fault, detail) -> {
            metrics.count(fault);
            faultLog.report(fault, detail);
        });
        room.configure(settings);
        service.whenReloaded(reloaded -> {
            metrics.labelPatches(reloaded.patches().keySet());
            room.configure(reloaded);
        });
        room.awaitStore();
        Gateway.Observers observers = new Gateway.Observers(
                notice -> {
                    CallLog.write(notice);
                    metrics.count(notice);
                    room.take(notice);
                },
                faults,
                room.packets(settings.capture() == null ? PacketTap.NONE : openCapture(settings.capture())),
                room::wantsAudioOf);
        metrics.labelPatches(settings.patches().keySet());
        Gateway started = Gateway.start(settings, directory, camel.getCamelContext(), observers);
        metrics.watch(started);
        service.set(started);
        room.gatewayStarted(started);
        if (realTimeWanted && !RealTime.start(RealTime.GATEWAY_PRIORITY)) {
            LOG.info(
                    "Voice runs at ordinary priority, and will be later under load; allow it rtprio {}",
                    RealTime.GATEWAY_PRIORITY);
        }
        LOG.info("Crosspatch is ready. The console is at {}/", HttpSetup.url(settings));
    }

    private PcapWriter openCapture(Path file) throws IOException {
        try {
            capture = new PcapWriter(file);
        } catch (IOException e) {
            throw new IOException("the capture file " + file + " cannot be written", e);
        }
        metrics.watch(capture);
        capture.whenFailed(cause -> alarms.raise(
                "capture",
                "The capture file has ended, and a restart will begin it afresh: " + cause.getMessage(),
                Owners.EVERYONE));
        return capture;
    }

    private synchronized void stop() {
        Gateway stopping = service.running().orElse(null);
        service.set(null);
        if (stopping != null) {
            stopping.close();
            LOG.info("Crosspatch has released every leg and is stopping");
        }
        room.stop();
        if (capture != null) {
            capture.close();
        }
    }
}
