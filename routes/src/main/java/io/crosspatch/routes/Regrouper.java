package io.crosspatch.routes;

import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes regroups and tears them down, for the operator and for peers. Nothing waits while it holds its lock. */
final class Regrouper<N extends Scheduler> implements Regroups {
    private static final String OPERATOR = "the operator";

    private final Operations<N> gateway;
    private final RegroupBook book;
    private final Map<String, Regroup<N>> regroups = new ConcurrentHashMap<>();
    private final List<CompletableFuture<Void>> leaving = new ArrayList<>();
    private final Queue<RegroupChange> waiting = new ArrayDeque<>();
    /** The emergencies of the regroups that the latest change has ended, in case it makes them again. */
    private final Map<String, List<Event>> inherited = new ConcurrentHashMap<>();

    private boolean paused;
    private @Nullable Watcher watcher;

    Regrouper(Operations<N> gateway, RegroupBook book) {
        this.gateway = gateway;
        this.book = book;
    }

    @Override
    public void create(RegroupRequest request, Predicate<Owners> mayUse, Outcome outcome) {
        create(null, request, mayUse, outcome);
    }

    @Override
    public void remove(String name, Outcome outcome) {
        remove(null, name, outcome);
    }

    @Override
    public List<Summary> summaries() {
        return summarise(regroups.values().stream());
    }

    @Override
    public synchronized void watch(Watcher changed) {
        watcher = changed;
        for (Summary regroup : summaries()) {
            String by = regroup.askedBy();
            if (by != null) {
                changed.made(regroup, by);
            }
        }
    }

    void create(
            Services.@Nullable Requester requester, RegroupRequest request, Predicate<Owners> mayUse, Outcome outcome) {
        String by = describe(requester);
        route(new RegroupChange(requester, () -> make(request, mayUse, by), counted(request.name(), by, outcome)));
    }

    void remove(Services.@Nullable Requester requester, String name, Outcome outcome) {
        String by = describe(requester);
        route(new RegroupChange(requester, () -> tearDown(name, by), counted(name, by, outcome)));
    }

    /** The regroup whose own identity this is. */
    Optional<Regroup<N>> find(Talker called) {
        return Optional.ofNullable(called.identity())
                .filter(identity -> identity.kind().equals(Regroup.KIND))
                .map(identity -> regroups.get(identity.address()));
    }

    synchronized List<Summary> pause(Operations.Needs needs) {
        paused = true;
        inherited.clear();
        return summarise(regroups.values().stream().filter(regroup -> regroup.hasAnyOf(needs)));
    }

    /** Completes when those that were being torn down already have let go too. */
    synchronized CompletableFuture<Void> makeWay(Operations.Needs needs) {
        for (Regroup<N> regroup : List.copyOf(regroups.values())) {
            if (regroup.hasAnyOf(needs)) {
                CompletableFuture<Void> gone = regroup.tearDownForSuccessor()
                        .thenAccept(emergencies -> inherited.put(regroup.request.name(), emergencies));
                leaving.add(dissolve(regroup, gone, "a reload of the configuration"));
            }
        }
        CompletableFuture<Void> gone = CompletableFuture.allOf(leaving.toArray(CompletableFuture<?>[]::new));
        leaving.clear();
        return gone;
    }

    synchronized void reviewOwners() {
        regroups.values().forEach(regroup -> regroup.reviewOwners(gateway));
    }

    synchronized void resume() {
        paused = false;
        for (RegroupChange change = waiting.poll(); change != null; change = waiting.poll()) {
            route(change);
        }
    }

    private synchronized void route(RegroupChange change) {
        if (paused) {
            waiting.add(change);
        } else {
            gateway.patches.switchboard().send(RuleBook.REGROUPS, change);
        }
    }

    private Outcome counted(String name, @Nullable String by, Outcome outcome) {
        return refusal -> {
            if (refusal != null) {
                gateway.faults.report(
                        refusal.reason() == RegroupException.Reason.FAILED ? Fault.INTERNAL : Fault.REFUSED_REQUEST,
                        "regroup " + name + ", from " + orOperator(by) + ": " + refusal.getMessage());
            }
            outcome.settled(refusal);
        };
    }

    private synchronized CompletableFuture<Void> make(
            RegroupRequest request, Predicate<Owners> mayUse, @Nullable String by) {
        PatchRules rules = gateway.rules().regroups();
        RegroupPlan<N> plan = new RegroupPlan<>(
                request,
                gateway.systems(),
                gateway.locator,
                book,
                rules.policy().protection());
        if (!plan.ownersOfParts(gateway).allMatch(mayUse)) {
            throw new RegroupException(
                    RegroupException.Reason.NOT_PERMITTED,
                    "it would take in a patch, a system or a user that is not your agency's to use");
        }
        book.book(request.name(), plan.parts());
        Regroup<N> regroup = new Regroup<>(request, by, plan, rules, gateway);
        regroups.put(request.name(), regroup);
        if (by != null && watcher != null) {
            watcher.made(regroup.summary(), by);
        }
        List<Event> emergencies = Objects.requireNonNullElse(inherited.remove(request.name()), List.of());
        return regroup.made()
                .thenCompose(made -> CompletableFuture.allOf(
                        emergencies.stream().map(regroup.patch::order).toArray(CompletableFuture<?>[]::new)))
                .thenRun(() -> report(regroup, "made by " + orOperator(by)))
                .exceptionallyCompose(failure ->
                        tearDown(request.name(), by).thenCompose(undone -> CompletableFuture.failedFuture(failure)));
    }

    private synchronized CompletableFuture<Void> tearDown(String name, @Nullable String by) {
        if (by != null && watcher != null) {
            watcher.tornDown(name, by);
        }
        Regroup<N> regroup = regroups.get(name);
        if (regroup == null) {
            throw new RegroupException(RegroupException.Reason.UNKNOWN, "there is no regroup called " + name);
        }

        CompletableFuture<Void> gone = dissolve(regroup, regroup.tearDown(), orOperator(by));
        leaving.removeIf(CompletableFuture::isDone);
        leaving.add(gone);
        return gone;
    }

    /** Its parts stay booked until they are free, so that no other regroup can take them sooner. */
    private CompletableFuture<Void> dissolve(Regroup<N> regroup, CompletableFuture<Void> gone, String by) {
        String name = regroup.request.name();
        regroups.remove(name);
        return gone.whenComplete((nothing, failure) -> book.release(name))
                .thenRun(() -> report(regroup, "torn down by " + by));
    }

    private void report(Regroup<N> regroup, String news) {
        gateway.patches.switchboard().report(regroup.patch.label(), new Notice.RegroupChanged(news));
    }

    private List<Summary> summarise(Stream<Regroup<N>> some) {
        return some.map(Regroup::summary)
                .sorted(Comparator.comparing(regroup -> regroup.request().name()))
                .toList();
    }

    private static @Nullable String describe(Services.@Nullable Requester requester) {
        return requester == null ? null : Talker.of(requester.identity()) + " on " + requester.system();
    }

    private static String orOperator(@Nullable String by) {
        return by == null ? OPERATOR : by;
    }
}
