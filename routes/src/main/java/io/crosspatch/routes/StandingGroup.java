package io.crosspatch.routes;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One group in a patch of groups, which can be taken out again without disturbing the rest. It stands between the patch
 * and the group's adapter, to know every leg that the adapter adds, and to pass on nothing once the group has gone.
 */
public final class StandingGroup<N extends Scheduler> {
    private final LivePatch<N> patch;
    private final Set<LegId> legs = new LinkedHashSet<>();
    private final Attachment handle = new Handle();
    private final CompletableFuture<Attachment> attached;
    private volatile @Nullable Attachment group;
    private volatile boolean forGood;
    private @Nullable PatchPort port;
    private boolean gone;

    /** Safe on any thread. {@code attach} runs on the patch's. */
    public StandingGroup(
            LivePatch<N> patch, Set<Trait> traits, double gainDb, BiFunction<PatchPort, N, Attachment> attach) {
        this.patch = patch;
        this.attached = patch.attach(traits, gainDb, (given, thread) -> {
            port = given;
            group = attach.apply(new Port(given), thread);
            return handle;
        });
    }

    public CompletableFuture<Attachment> attached() {
        return attached;
    }

    /** Safe on any thread. */
    public Status status() {
        Attachment current = group;
        if (current == null) {
            return Status.down(
                    attached.isCompletedExceptionally() ? "the gateway met an internal error" : "joining its patch");
        }
        return current.status();
    }

    /** When the group closes, its system is to be told that it will not be back. */
    public void retire() {
        forGood = true;
    }

    /** Unkeys and releases its legs, and withdraws from its system. Safe on any thread. */
    public CompletableFuture<Void> detach(String reason) {
        return CompletableFuture.runAsync(
                () -> {
                    for (LegId leg : List.copyOf(legs)) {
                        Objects.requireNonNull(port).publish(new Event.LegRemoved(leg, reason));
                    }
                    gone = true;
                    patch.drop(handle);
                },
                patch.thread);
    }

    private final class Handle implements Attachment {
        @Override
        public Status status() {
            return StandingGroup.this.status();
        }

        @Override
        public void close() {
            if (forGood) {
                Objects.requireNonNull(group).close();
            } else {
                Objects.requireNonNull(group).closeForNow();
            }
        }
    }

    private final class Port implements PatchPort {
        private final PatchPort inner;

        Port(PatchPort inner) {
            this.inner = inner;
        }

        @Override
        public void addLeg(LegSpec spec, LegAdapter adapter) {
            if (!gone) {
                legs.add(spec.id());
                inner.addLeg(spec, adapter);
            }
        }

        /** A late word from a leg that has gone would be taken for that of the leg in its place. */
        @Override
        public void publish(Event.FromLeg event) {
            if (event instanceof Event.LegRemoved) {
                legs.remove(event.leg());
            }
            if (!gone) {
                inner.publish(event);
            }
        }

        @Override
        public OverId newOver(LegId leg) {
            return inner.newOver(leg);
        }

        @Override
        public VoicePath voice() {
            return inner.voice();
        }

        @Override
        public Scheduler scheduler() {
            return inner.scheduler();
        }
    }
}
