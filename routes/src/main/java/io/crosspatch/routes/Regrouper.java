package io.crosspatch.routes;

import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.time.Scheduler;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes regroups and tears them down, for the operator and for peers. */
final class Regrouper<N extends Scheduler> implements Regroups {
    private final Operations<N> gateway;
    private final RegroupBook book;
    private final PatchRules rules;
    private final Map<String, Regroup<N>> regroups = new ConcurrentHashMap<>();

    Regrouper(Operations<N> gateway, RegroupBook book, PatchRules rules) {
        this.gateway = gateway;
        this.book = book;
        this.rules = rules;
    }

    @Override
    public void create(RegroupRequest request, Outcome outcome) {
        create(null, request, outcome);
    }

    @Override
    public void remove(String name, Outcome outcome) {
        remove(null, name, outcome);
    }

    @Override
    public List<RegroupRequest> list() {
        return regroups.values().stream()
                .map(regroup -> regroup.request)
                .sorted(Comparator.comparing(RegroupRequest::name))
                .toList();
    }

    void create(Services.@Nullable Requester requester, RegroupRequest request, Outcome outcome) {
        route(requester, () -> make(request), logged(request.name(), "made", requester, outcome));
    }

    void remove(Services.@Nullable Requester requester, String name, Outcome outcome) {
        route(requester, () -> tearDown(name), logged(name, "torn down", requester, outcome));
    }

    /** The regroup whose own identity this is. */
    Optional<Regroup<N>> find(Talker called) {
        return Optional.ofNullable(called.identity())
                .filter(identity -> identity.kind().equals(Regroup.KIND))
                .map(identity -> regroups.get(identity.address()));
    }

    private void route(
            Services.@Nullable Requester requester, Supplier<CompletableFuture<Void>> work, Outcome outcome) {
        gateway.patches.switchboard().send(RuleBook.REGROUPS, new RegroupChange(requester, work, outcome));
    }

    private Outcome logged(String name, String what, Services.@Nullable Requester requester, Outcome outcome) {
        String by = requester == null ? "the operator" : Talker.of(requester.identity()) + " on " + requester.system();
        return refusal -> {
            if (refusal == null) {
                gateway.patches
                        .switchboard()
                        .report(
                                new PatchLabel(
                                        Regroup.KIND + " " + name,
                                        PatchLabel.Kind.REGROUP,
                                        Owners.EVERYONE,
                                        Protection.CLEAR),
                                new Notice.RegroupChanged(what + " by " + by));
            } else {
                gateway.faults.report(
                        refusal.reason() == RegroupException.Reason.FAILED ? Fault.INTERNAL : Fault.REFUSED_REQUEST,
                        "regroup " + name + ", from " + by + ": " + refusal.getMessage());
            }
            outcome.settled(refusal);
        };
    }

    private synchronized CompletableFuture<Void> make(RegroupRequest request) {
        RegroupPlan<N> plan = new RegroupPlan<>(
                request,
                gateway.systems(),
                gateway.locator,
                book,
                rules.policy().protection());
        book.book(request.name(), plan.parts());
        Regroup<N> regroup = new Regroup<>(request, plan, rules, gateway);
        regroups.put(request.name(), regroup);
        return regroup.made()
                .exceptionallyCompose(failure ->
                        tearDown(request.name()).thenCompose(undone -> CompletableFuture.failedFuture(failure)));
    }

    /** Its parts stay booked until they are free, so that no other regroup can take them sooner. */
    private synchronized CompletableFuture<Void> tearDown(String name) {
        Regroup<N> regroup = regroups.remove(name);
        if (regroup == null) {
            throw new RegroupException(RegroupException.Reason.UNKNOWN, "there is no regroup called " + name);
        }
        return regroup.tearDown().whenComplete((nothing, failure) -> book.release(name));
    }
}
