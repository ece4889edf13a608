package io.crosspatch.server.gateway;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.capture.PacketTap;
import io.quarkus.arc.All;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The parts of the control room, told as one. A part that fails is logged, and stops neither the rest nor any call. */
@Singleton
class Room {
    private static final Logger LOG = LoggerFactory.getLogger(Room.class);

    /** The longest that calls wait at the start for the stored roster. */
    private static final long STORE_WAIT_S = 15;

    private static final long RETRY_MS = 1_000;
    private static final String UNREAD = "store/unread";

    private final List<RoomPart> parts;
    private final Store store;
    private final Faults faults;
    private final Alarms alarms;
    private volatile boolean stopped;
    private CompletableFuture<Void> loaded = new CompletableFuture<>();

    Room(@All List<RoomPart> parts, Store store, FaultRelay faults, Alarms alarms) {
        this.alarms = alarms;
        this.parts = parts;
        this.store = store;
        this.faults = faults;
    }

    void configure(Configuration configuration) {
        tell(part -> part.configure(configuration));
    }

    void awaitStore() {
        store.tried()
                .copy()
                .completeOnTimeout(null, STORE_WAIT_S, TimeUnit.SECONDS)
                .join();
        loaded = afterwards(store.opened(), RoomPart::storeOpened);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each part's failure is logged where it happens.
    void gatewayStarted(Gateway gateway) {
        tell(part -> part.gatewayStarted(gateway));
        afterwards(loaded, part -> part.restore(gateway)).thenRun(() -> LOG.info("What was stored is in service"));
    }

    void take(Logged notice) {
        tell(part -> part.take(notice));
    }

    boolean wantsAudioOf(PatchLabel patch) {
        return parts.stream().anyMatch(part -> part.wantsAudioOf(patch));
    }

    /** The parts' taps, and one more. */
    PacketTap packets(PacketTap other) {
        return parts.stream().map(RoomPart::packets).reduce(other, PacketTap::both);
    }

    void stop() {
        stopped = true;
        tell(RoomPart::stop);
        store.close();
    }

    /** At once if it can be, and otherwise on a thread that the store does not need. */
    private CompletableFuture<Void> afterwards(CompletableFuture<Void> first, Consumer<RoomPart> reading) {
        return first.isDone() ? readInTurn(parts, reading) : first.thenComposeAsync(done -> readInTurn(parts, reading));
    }

    /** A store that has opened can be away again a moment later. Each part waits for those that it may build on. */
    private CompletableFuture<Void> readInTurn(List<RoomPart> left, Consumer<RoomPart> reading) {
        for (int i = 0; i < left.size() && !stopped; i++) {
            try {
                reading.accept(left.get(i));
            } catch (RuntimeException e) {
                if (e instanceof Refusal away && away.kind() == Refusal.Kind.UNAVAILABLE) {
                    alarms.raise(
                            UNREAD,
                            "Not all that was stored is back in service: " + away.getMessage(),
                            Owners.EVERYONE);
                    List<RoomPart> rest = left.subList(i, left.size());
                    return new CompletableFuture<Boolean>()
                            .completeOnTimeout(true, RETRY_MS, TimeUnit.MILLISECONDS)
                            .thenComposeAsync(due -> readInTurn(rest, reading));
                }
                report(e);
            }
        }
        alarms.clear(UNREAD);
        return CompletableFuture.completedFuture(null);
    }

    private void tell(Consumer<RoomPart> news) {
        for (RoomPart part : parts) {
            try {
                news.accept(part);
            } catch (RuntimeException e) {
                report(e);
            }
        }
    }

    private void report(RuntimeException failure) {
        LOG.error("A part of the control room failed", failure);
        faults.report(Fault.INTERNAL, failure.toString());
    }
}
