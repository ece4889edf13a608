package io.crosspatch.routes;

import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.PrivateCall;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivateRules;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gives each private call that the rule book accepts a patch of its own. */
final class PrivateCalls<N extends Scheduler> {
    /** Two users who call each other within this time have crossed. */
    private static final long CROSSING_MS = 4_000;

    private record Placed<N extends Scheduler>(
            Claim caller, Talker called, List<SystemId> systems, LivePatch<N> patch, long timeMs) {}

    private final Operations<N> gateway;
    private final Regrouper<N> regrouper;

    private final List<Placed<N>> calls = new ArrayList<>();
    private long placed;

    PrivateCalls(Operations<N> gateway, Regrouper<N> regrouper) {
        this.gateway = gateway;
        this.regrouper = regrouper;
    }

    void call(PrivateCall call, Services.Caller<N> end) {
        gateway.patches
                .switchboard()
                .send(
                        RuleBook.PRIVATE_CALLS,
                        new CallSetUp(call, gateway.rules().privateCalls(), gateway.locator, new Attempt(call, end)));
    }

    /** Call it once the systems have left the gateway, so that no call on them can follow. */
    synchronized CompletableFuture<Void> endOn(Set<SystemId> systems) {
        return CompletableFuture.allOf(calls.stream()
                .filter(call -> !Collections.disjoint(call.systems(), systems))
                .map(call -> call.patch().close(Cause.CALL_ENDED))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Of two calls that cross, the higher goes on, or else the first. Empty if this one does not. */
    @SuppressWarnings("FutureReturnValueIgnored") // The loser closes in its own time.
    private synchronized Optional<LivePatch<N>> open(
            Claim caller,
            LiveSystem<N, ?> from,
            Talker called,
            LiveSystem<N, ?> to,
            Terms terms,
            Protection protection) {
        calls.removeIf(call -> call.patch().closed().isDone());
        for (Placed<N> other : calls) {
            if (other.patch().thread.nowMs() - other.timeMs() <= CROSSING_MS
                    && other.called().isSamePerson(caller.talker())
                    && other.caller().talker().isSamePerson(called)) {
                if (!caller.outranks(other.caller())) {
                    return Optional.empty();
                }
                other.patch().close(Cause.CROSSED);
            }
        }
        PrivateRules usual = gateway.rules().privateCalls().rules();
        PatchRules rules = usual.patch().with(usual.patch().policy().protectedBy(protection));
        LivePatch<N> patch = gateway.patches.openPrivate(
                "private " + ++placed,
                from.ownersOf(caller.talker()).with(to.ownersOf(called)),
                new PrivateRules(rules, usual.ringMs(), usual.limitMs()),
                terms);
        calls.add(new Placed<>(caller, called, List.of(from.id(), to.id()), patch, patch.thread.nowMs()));
        return Optional.of(patch);
    }

    private final class Attempt implements CallSetUp.Outcome {
        private final PrivateCall call;
        private final Services.Caller<N> end;

        Attempt(PrivateCall call, Services.Caller<N> end) {
            this.call = call;
            this.end = end;
        }

        @Override
        public void refuse(Failure failure, String reason) {
            gateway.faults.report(
                    Fault.REFUSED_REQUEST,
                    "a private call from " + call.caller().talker() + " on " + call.system() + " to " + call.called()
                            + ": " + reason);
            end.refuse(failure, reason);
        }

        @Override
        public Optional<Protection> regroupProtection(Talker called, Talker caller) {
            return regrouper
                    .find(called)
                    .filter(regroup -> regroup.member(caller).isPresent())
                    .map(regroup -> regroup.patch.rules.policy().protection());
        }

        @Override
        public void joinRegroup(Talker called, Talker caller, Protection protection) {
            regrouper
                    .find(called)
                    .flatMap(regroup -> regroup.member(caller))
                    .ifPresentOrElse(
                            member -> watch(
                                    member.attach((port, thread) -> end.attach(protection, port, thread)), () -> {}),
                            () -> refuse(Failure.UNKNOWN_USER, "the regroup has been torn down"));
        }

        @Override
        public void connect(Claim caller, Locator.Place called, Terms terms, Protection protection) {
            // With the lock held, a system that is being closed either refuses this call or ends it.
            synchronized (PrivateCalls.this) {
                LiveSystem<N, ?> from = gateway.systems().get(call.system());
                LiveSystem<N, ?> to = gateway.systems().get(called.system());
                if (from == null || to == null) {
                    refuse(Failure.UNREACHABLE, "a reload has closed one of the two systems");
                } else {
                    attach(
                            open(caller, from, called.talker(), to, terms, protection)
                                    .orElse(null),
                            to.open(),
                            called,
                            protection);
                }
            }
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The patch closes in its own time.
        private void attach(
                @Nullable LivePatch<N> patch, OpenSystem<N, ?> system, Locator.Place called, Protection protection) {
            if (patch == null) {
                refuse(Failure.COLLISION, Failure.COLLISION.words());
                return;
            }

            watch(
                    patch.attach(Set.of(), 0, (port, thread) -> {
                        patch.keep(system.attach(called.identity(), protection, port, thread));
                        return end.attach(protection, port, thread);
                    }),
                    () -> patch.close(Cause.CALL_ENDED));
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The handler is the last word on it.
        private void watch(CompletableFuture<?> attached, Runnable undo) {
            attached.whenComplete((result, failure) -> {
                if (failure != null) {
                    gateway.faults.report(Fault.INTERNAL, "connecting a private call: " + failure);
                    undo.run();
                    end.refuse(Failure.UNREACHABLE, "the gateway met an internal error");
                }
            });
        }
    }
}
