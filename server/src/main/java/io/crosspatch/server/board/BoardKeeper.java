package io.crosspatch.server.board;

import io.crosspatch.control.board.Board;
import io.crosspatch.control.board.GroupStatus;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at the gateway ten times a second, on a thread of its own, so that no patch ever works for a browser. */
@Singleton
class BoardKeeper implements RoomPart {
    private static final Logger LOG = LoggerFactory.getLogger(BoardKeeper.class);
    private static final long GLANCE_MS = 100;
    private static final int GLANCES_PER_SURVEY = 5;
    private static final long ANSWER_LIMIT_S = 5;

    private final InService service;
    private final Board board;
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread keeper = new Thread(task, "board");
        keeper.setDaemon(true);
        return keeper;
    });
    private long glances;

    BoardKeeper(InService service, Bulletins bulletins, InstantSource clock) {
        this.service = service;
        this.board = new Board(bulletins, clock);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A glance logs its own failure.
    public void gatewayStarted(Gateway gateway) {
        thread.scheduleWithFixedDelay(this::glance, 0, GLANCE_MS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void stop() {
        thread.shutdownNow();
    }

    /** The board as it is now, with whatever the caller has just changed. */
    Board fresh() {
        look(service.gateway(), true);
        return board;
    }

    /** The board as it was a moment ago. It never blocks. */
    Board latest() {
        return board;
    }

    private void glance() {
        try {
            service.running().ifPresent(gateway -> look(gateway, glances++ % GLANCES_PER_SURVEY == 0));
        } catch (RuntimeException e) {
            if (service.running().isPresent()) {
                LOG.error("The board could not be brought up to date", e);
            }
        }
    }

    private synchronized void look(Gateway gateway, boolean atSystemsToo) {
        Configuration configuration = gateway.configuration();
        List<CompletableFuture<Board.Sighting>> asked = gateway.patches().stream()
                .map(patch -> sight(patch, configuration))
                .toList();
        CompletableFuture.allOf(asked.toArray(CompletableFuture<?>[]::new))
                .orTimeout(ANSWER_LIMIT_S, TimeUnit.SECONDS)
                .join();
        List<Board.Sighting> patches =
                asked.stream().map(CompletableFuture::join).toList();
        if (atSystemsToo) {
            showSystems(gateway, configuration);
        }
        board.showPatches(patches);
    }

    private static CompletableFuture<Board.Sighting> sight(LivePatch<?> patch, Configuration configuration) {
        PatchLabel label = patch.label();
        Configuration.PatchEntry entry = configuration.patches().get(label.name());
        boolean permanent = entry != null && entry.permanent();
        return patch.state().thenApply(state -> new Board.Sighting(label, permanent, state));
    }

    private void showSystems(Gateway gateway, Configuration configuration) {
        Map<SystemId, Supplier<Status>> systems = gateway.systems();
        Map<LegId, Supplier<Status>> legs = gateway.legs();
        List<GroupStatus> groups = new ArrayList<>();
        configuration
                .legs()
                .forEach((leg, entry) -> groups.add(new GroupStatus(leg, entry.patch(), statusOf(legs.get(leg)))));
        board.showSystems(
                configuration.systems().stream()
                        .map(system -> new Board.SystemStatus(
                                system.id(), system.owners(), statusOf(systems.get(system.id()))))
                        .toList(),
                groups);
    }

    /** A change may come between reading the configuration and reading what runs it. */
    private static Status statusOf(@Nullable Supplier<Status> running) {
        return running == null ? Status.down("it is being changed") : running.get();
    }
}
