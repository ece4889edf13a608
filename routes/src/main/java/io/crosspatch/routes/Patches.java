package io.crosspatch.routes;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivateRules;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Every patch that is in service, and the means to open another. Safe on any thread. */
public final class Patches<N extends Scheduler> {
    /** What a patch needs from outside the core. */
    public interface Resources<N> {
        N nextThread();

        /** What the voice path says of each over goes to {@code notices}, in order with the patch's own. */
        VoicePath newVoice(N thread, PatchRules rules, PatchLabel patch, Consumer<Notice> notices);
    }

    private final Switchboard switchboard;
    private final Resources<N> resources;
    private final Admission admission;
    private final Set<LivePatch<N>> live = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    public Patches(Switchboard switchboard, Resources<N> resources, Admission admission) {
        this.switchboard = switchboard;
        this.resources = resources;
        this.admission = admission;
    }

    /** A patch of groups, or a regroup. */
    public LivePatch<N> open(String name, PatchLabel.Kind kind, Owners owners, PatchRules rules) {
        return open(
                new PatchLabel(name, kind, owners, rules.policy().protection()),
                rules,
                seat -> new Patch(name, rules, seat));
    }

    /** Those in service now, of every kind. */
    public List<LivePatch<N>> all() {
        return List.copyOf(live);
    }

    /** While this stays the same, no patch has had an event or has gone. */
    public long activity() {
        return switchboard.activity.sum();
    }

    /** Joins two patches until the tie is cut. */
    public Tie tie(Tie.Kind kind, LivePatch<N> above, LivePatch<N> below) {
        return new Tie(
                kind,
                new Tie.Side(above.name, above.port(Set.of(), 0)),
                new Tie.Side(below.name, below.port(Set.of(), 0)),
                above.rules.policy().protection());
    }

    /** Closes them all, and any that is opened from now on. */
    public CompletableFuture<Void> close() {
        closed = true;
        return CompletableFuture.allOf(
                live.stream().map(patch -> patch.close(Cause.SHUTDOWN)).toArray(CompletableFuture<?>[]::new));
    }

    Switchboard switchboard() {
        return switchboard;
    }

    LivePatch<N> openPrivate(String name, Owners owners, PrivateRules rules, Terms terms) {
        return open(
                new PatchLabel(
                        name,
                        PatchLabel.Kind.PRIVATE_CALL,
                        owners,
                        rules.patch().policy().protection()),
                rules.patch(),
                seat -> new Patch(name, rules, terms, seat));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither future can fail.
    private LivePatch<N> open(PatchLabel label, PatchRules rules, Function<Admission.Seat, Patch> builder) {
        N thread = resources.nextThread();
        LivePatch<N> patch = new LivePatch<>(
                label,
                rules,
                thread,
                resources.newVoice(thread, rules, label, notice -> switchboard.report(label, notice)),
                switchboard,
                wake -> builder.apply(admission.seat(wake)));
        live.add(patch);
        patch.closed().thenRun(() -> {
            live.remove(patch);
            switchboard.activity.increment();
        });
        if (closed) {
            patch.close(Cause.SHUTDOWN);
        }
        return patch;
    }
}
