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
import io.crosspatch.transport.NetworkLoop;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at the gateway ten times a second, on a thread of its own, so that no patch ever works for a browser. */
@Singleton
class BoardKeeper implements RoomPart {
    private static final Logger LOG = LoggerFactory.getLogger(BoardKeeper.class);
    private static final long GLANCE_MS = 100;
    private static final int GLANCES_PER_SURVEY = 5;

    /** For each so many legs the surveys are one glance further apart, which keeps their cost a second level. */
    private static final int LEGS_PER_GLANCE = 500;

    private static final long ANSWER_LIMIT_S = 5;

    private final InService service;
    private final Board board;
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread keeper = new Thread(task, "board");
        keeper.setDaemon(true);
        return keeper;
    });
    private final Map<LivePatch<?>, Board.Sighting> seen = new HashMap<>();
    private @Nullable Configuration seenUnder;
    private List<Status> links = List.of();
    private @Nullable Configuration surveyedUnder;
    private int glancesToSurvey;
    private long activitySeen = -1;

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
            service.running().ifPresent(this::lookIfNeeded);
        } catch (RuntimeException e) {
            if (service.running().isPresent()) {
                LOG.error("The board could not be brought up to date", e);
            }
        }
    }

    private void lookIfNeeded(Gateway gateway) {
        boolean surveyDue = --glancesToSurvey <= 0;
        if (surveyDue) {
            glancesToSurvey = GLANCES_PER_SURVEY + gateway.legs().size() / LEGS_PER_GLANCE;
        }
        long activity = gateway.activity();
        if (surveyDue || activity != activitySeen) {
            look(gateway, surveyDue);
            activitySeen = activity;
        }
    }

    /** A patch or a link to which nothing has happened costs one comparison. */
    private synchronized void look(Gateway gateway, boolean atSystemsToo) {
        Configuration configuration = gateway.configuration();
        List<LivePatch<NetworkLoop>> patches = gateway.patches();
        Map<LivePatch<?>, CompletableFuture<Board.Sighting>> asked = new HashMap<>();
        for (LivePatch<?> patch : patches) {
            if (!isUnchanged(patch, configuration)) {
                asked.put(patch, sight(patch, configuration));
            }
        }
        CompletableFuture.allOf(asked.values().toArray(CompletableFuture<?>[]::new))
                .orTimeout(ANSWER_LIMIT_S, TimeUnit.SECONDS)
                .join();
        asked.forEach((patch, sighting) -> seen.put(patch, sighting.join()));
        seenUnder = configuration;
        boolean linksChanged = atSystemsToo && survey(gateway, configuration);
        if (linksChanged || seen.size() > patches.size()) {
            seen.keySet().retainAll(new HashSet<>(patches));
            board.showPatches(List.copyOf(seen.values()));
        } else {
            board.showChanged(
                    asked.values().stream().map(CompletableFuture::join).toList());
        }
    }

    @SuppressWarnings("ReferenceEquality") // To compare two configurations would cost more than to look afresh.
    private boolean isUnchanged(LivePatch<?> patch, Configuration configuration) {
        Board.Sighting last = seen.get(patch);
        return last != null
                && configuration == seenUnder
                && patch.isStill(last.state())
                && patch.label().equals(last.label());
    }

    /** Shows the systems and their groups if anything about them has changed, and gives whether it had. */
    @SuppressWarnings("ReferenceEquality") // As above.
    private boolean survey(Gateway gateway, Configuration configuration) {
        List<Status> now = readLinks(gateway);
        if (configuration == surveyedUnder && now.equals(links)) {
            return false;
        }
        showSystems(gateway, configuration);
        // If one changed while it was being shown, nobody knows which of its states the board has.
        links = now.equals(readLinks(gateway)) ? now : List.of();
        surveyedUnder = configuration;
        return true;
    }

    private static List<Status> readLinks(Gateway gateway) {
        return Stream.concat(gateway.systems().values().stream(), gateway.legs().values().stream())
                .map(Supplier::get)
                .toList();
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
