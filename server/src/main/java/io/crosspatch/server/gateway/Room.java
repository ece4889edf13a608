package io.crosspatch.server.gateway;

import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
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

    private final List<RoomPart> parts;
    private final Store store;
    private final Faults faults;
    private CompletableFuture<Void> loaded = new CompletableFuture<>();

    Room(@All List<RoomPart> parts, Store store, FaultRelay faults) {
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
        loaded = afterwards(store.opened(), () -> tell(RoomPart::storeOpened));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each part's failure is logged where it happens.
    void gatewayStarted(Gateway gateway) {
        tell(part -> part.gatewayStarted(gateway));
        afterwards(loaded, () -> tell(part -> part.restore(gateway)));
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
        tell(RoomPart::stop);
        store.close();
    }

    /** At once if it can be, and otherwise on a thread that the store does not need. */
    private static CompletableFuture<Void> afterwards(CompletableFuture<Void> first, Runnable then) {
        return first.isDone() ? first.thenRun(then) : first.thenRunAsync(then);
    }

    private void tell(Consumer<RoomPart> news) {
        for (RoomPart part : parts) {
            try {
                news.accept(part);
            } catch (RuntimeException e) {
                LOG.error("A part of the control room failed", e);
                faults.report(Fault.INTERNAL, e.toString());
            }
        }
    }
}
