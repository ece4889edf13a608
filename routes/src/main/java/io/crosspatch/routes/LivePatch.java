package io.crosspatch.routes;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A patch in service, with its thread and whatever has been attached to it. Safe on any thread. */
public final class LivePatch<N extends Scheduler> {
    final String name;
    final PatchRules rules;
    final N thread;

    private final VoicePath voice;
    private final PatchRunner runner;
    private final List<Attachment> attachments = new ArrayList<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    /** The builder is given the way to wake the patch from another thread. */
    LivePatch(
            PatchLabel label,
            PatchRules rules,
            N thread,
            VoicePath voice,
            Switchboard switchboard,
            Function<Runnable, Patch> builder) {
        this.name = label.name();
        this.rules = rules;
        this.thread = thread;
        this.voice = voice;
        this.runner = switchboard.connect(builder.apply(this::wake), label, thread, voice);
        runner.whenFinished(() -> thread.execute(this::detach));
    }

    public PatchLabel label() {
        return runner.label();
    }

    public PatchRules rules() {
        return rules;
    }

    /** No call is disturbed. */
    public void ownedBy(Owners owners) {
        if (!owners.equals(label().owners())) {
            runner.relabel(label().ownedBy(owners));
        }
    }

    /** Runs {@code attach} on the patch's thread. The traits go on every leg that it adds. */
    public CompletableFuture<Attachment> attach(
            Set<Trait> traits, double gainDb, BiFunction<PatchPort, N, Attachment> attach) {
        return CompletableFuture.supplyAsync(() -> keep(attach.apply(port(traits, gainDb), thread)), thread);
    }

    /** Costs the patch's thread nothing unless something has happened since it was last asked. */
    public CompletableFuture<PatchState> state() {
        PatchState known = runner.knownState();
        return known == null
                ? CompletableFuture.supplyAsync(runner::workOutState, thread)
                : CompletableFuture.completedFuture(known);
    }

    /** Whether {@link #state} is known to be as it was. */
    public boolean isStill(PatchState seen) {
        return seen.equals(runner.knownState());
    }

    /** Completes once the patch has acted on an operator's event. */
    public CompletableFuture<Void> order(Event event) {
        return CompletableFuture.runAsync(() -> runner.submit(event), thread);
    }

    /** In one turn of the thread, so that no leg dials for an alert before it knows of the emergency that follows. */
    public CompletableFuture<Void> order(List<Event> events) {
        return CompletableFuture.runAsync(() -> events.forEach(runner::submit), thread);
    }

    /** Runs the task on the patch's thread, after whatever has been asked of the patch so far. */
    public void post(Runnable task) {
        thread.execute(task);
    }

    /** Completes once each patch beneath this regroup has been posted the last that it will hear from it. */
    CompletableFuture<Void> dissolve() {
        return CompletableFuture.runAsync(() -> runner.submit(new Event.Dissolving()), thread);
    }

    /** Unkeys and releases every leg, and withdraws from every system. */
    public CompletableFuture<Void> close(Cause cause) {
        thread.execute(() -> runner.submit(new Event.Shutdown(cause)));
        return closed;
    }

    /** As {@link #close}, but its emergencies do not end: it gives the events that raise them on its successor. */
    public CompletableFuture<List<Event>> closeForSuccessor() {
        return CompletableFuture.supplyAsync(
                        () -> {
                            List<Event> standing = runner.handOver();
                            runner.submit(new Event.Shutdown(Cause.CALL_ENDED));
                            return standing;
                        },
                        thread)
                .thenCombine(closed, (standing, nothing) -> standing);
    }

    /** Completes once the patch has finished, by {@link #close} or by itself. */
    public CompletableFuture<Void> closed() {
        return closed;
    }

    PatchPort port(Set<Trait> traits, double gainDb) {
        return runner.port(voice.withGain(gainDb), traits);
    }

    /** On the patch's thread. */
    Attachment keep(Attachment attachment) {
        attachments.add(attachment);
        if (closed.isDone()) {
            detach();
        }
        return attachment;
    }

    /** On the patch's thread. */
    public void drop(Attachment attachment) {
        if (attachments.remove(attachment)) {
            attachment.close();
        }
    }

    private void wake() {
        thread.execute(() -> runner.submit(new Event.Tick()));
    }

    private void detach() {
        try {
            List.copyOf(attachments).forEach(this::drop);
        } finally {
            closed.complete(null);
        }
    }
}
