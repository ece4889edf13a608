package io.crosspatch.routes;

import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.OutgoingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/** A tie's leg in one patch. What that patch orders of it, the far end reports to the other patch. */
final class TieEnd implements LegAdapter {
    private static final int ANY_MODE = -1;

    private final PatchPort patch;
    private final LegSpec spec;
    private final Map<OverId, OutgoingOver> outgoing = new HashMap<>();

    /** By the over's ID in the other patch. */
    private final Map<OverId, IncomingOver> incoming = new HashMap<>();

    private TieEnd far = this;
    private boolean added;
    private boolean removed;

    TieEnd(PatchPort patch, LegSpec spec) {
        this.patch = patch;
        this.spec = spec;
    }

    void faces(TieEnd other) {
        far = other;
    }

    CompletableFuture<Void> add() {
        return CompletableFuture.runAsync(this::ensureAdded, patch.scheduler());
    }

    CompletableFuture<Void> remove(String reason) {
        return CompletableFuture.runAsync(
                () -> {
                    removed = true;
                    incoming.clear();
                    patch.publish(new Event.LegRemoved(spec.id(), reason));
                },
                patch.scheduler());
    }

    @Override
    public void execute(Command.ToLeg command) {
        if (command instanceof Command.Join join) {
            patch.publish(new Event.LegJoined(spec.id(), "tied"));
            post(end -> end.called(join));
        } else if (command instanceof Command.Transmit transmit) {
            send(transmit);
        } else if (command instanceof Command.Rename rename) {
            post(end -> end.with(
                    rename.over(), over -> end.patch.publish(new Event.TalkerIdentified(over.id(), rename.claim()))));
        } else if (command instanceof Command.StopTransmit stop) {
            stop(stop.over());
        } else if (command instanceof Command.Revoke revoke && revoke.cause() == Cause.CUT_OFF) {
            cutOffAtSource(revoke.over());
        } else if (command instanceof Command.Leave) {
            List.copyOf(outgoing.keySet()).forEach(this::stop);
        } else if (command instanceof Command.Initiator news) {
            tell(leg -> news.standing()
                    ? new Event.EmergencyDeclared(leg, news.claim())
                    : new Event.EmergencyCancelled(leg, news.claim()));
        } else if (command instanceof Command.Alert alert) {
            tell(leg -> alert.standing()
                    ? new Event.AlertRaised(leg, alert.claim(), alert.location())
                    : new Event.AlertCancelled(leg, alert.claim(), alert.claim().talker()));
        }
    }

    /** The far end may speak before this one's turn to be added has come. */
    private void ensureAdded() {
        if (!added) {
            added = true;
            patch.addLeg(spec, this);
        }
    }

    private void called(Command.Join join) {
        patch.publish(
                new Event.CallRequested(spec.id(), join.claim(), join.terms().confirmed()));
        patch.publish(new Event.LegJoined(spec.id(), "tied"));
    }

    private void send(Command.Transmit order) {
        OverId id = order.over();
        VoicePath.Source source = patch.voice().sourceOf(id);
        OutgoingOver over = new OutgoingOver(patch, order);
        outgoing.put(id, over);
        post(end -> end.receive(order, source));
        over.play(new VoicePath.Listener() {
            @Override
            public VoiceFormat format() {
                return new VoiceFormat(source.codec(), ANY_MODE, true);
            }

            @Override
            public boolean needsUnbrokenStream() {
                return false;
            }

            @Override
            public void frame(VoiceFrame frame) {
                post(end -> end.with(id, relayed -> relayed.frame(frame)));
            }

            @Override
            public void finished() {
                outgoing.remove(id);
                post(end -> end.finish(id, "the talker let go"));
                over.completed();
            }
        });
    }

    /** Only downwards: the dispatcher of a regroup commands its parts, but that of one part does not command the rest. */
    private void cutOffAtSource(OverId copy) {
        incoming.forEach((original, over) -> {
            if (over.id().equals(copy) && spec.arbiter() == LegSpec.Arbiter.HOSTED) {
                tell(leg -> new Event.CutOff(leg, original.serial()));
            }
        });
    }

    private void stop(OverId id) {
        OutgoingOver over = outgoing.remove(id);
        if (over != null) {
            over.abandon();
            post(end -> end.finish(id, "it was stopped on its own patch"));
        }
    }

    private void receive(Command.Transmit order, VoicePath.Source source) {
        patch.publish(new Event.CodecAgreed(spec.id(), source.codec()));
        IncomingOver over = new IncomingOver(patch, spec.id(), source, order.claim());
        incoming.put(order.over(), over);
        patch.publish(new Event.Noted(spec.id(), new Notice.OverCopied(over.id(), order.over())));
        over.markLosing(order.is(Command.Transmit.Way.ASIDE));
        over.announceTalking();
    }

    private void finish(OverId id, String reason) {
        with(id, over -> over.end(reason));
        incoming.remove(id);
    }

    private void with(OverId id, Consumer<IncomingOver> action) {
        IncomingOver over = incoming.get(id);
        if (over != null) {
            action.accept(over);
        }
    }

    private void tell(Function<LegId, Event.FromLeg> event) {
        post(end -> end.patch.publish(event.apply(end.spec.id())));
    }

    private void post(Consumer<TieEnd> action) {
        TieEnd end = far;
        end.patch.scheduler().execute(() -> {
            if (!end.removed) {
                end.ensureAdded();
                action.accept(end);
            }
        });
    }
}
