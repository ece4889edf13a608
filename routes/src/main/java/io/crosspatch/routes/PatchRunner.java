package io.crosspatch.routes;

import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoicePath;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** A patch in service: its adapters, its timer and its queue of events. Use it only on the patch's thread. */
public final class PatchRunner {
    private static final String PROPERTY = PatchRunner.class.getName();

    /** The two clocks are read apart, so a smaller change between them would only make a talker's start wobble. */
    private static final long CLOCK_STEP_MS = 500;

    private final Switchboard switchboard;
    private final Patch patch;
    private final Scheduler thread;
    private final VoicePath voice;
    private final Timer deadline;
    private final Map<LegId, LegAdapter> adapters = new HashMap<>();
    private final Queue<Event> waiting = new ArrayDeque<>();
    private volatile PatchLabel label;
    /** Null once an event may have changed it. */
    private volatile @Nullable PatchState state = PatchState.EMPTY;

    private long epochOffsetMs;
    private @Nullable Runnable onFinished;
    private boolean finished;
    private boolean routing;
    private long overs;

    PatchRunner(Switchboard switchboard, Patch patch, PatchLabel label, Scheduler thread, VoicePath voice) {
        this.label = label;
        this.switchboard = switchboard;
        this.patch = patch;
        this.thread = thread;
        this.voice = voice;
        this.deadline = new Timer(thread);
    }

    /** The patch as one group's adapter sees it, with that group's view of the voice path and its traits. */
    public PatchPort port(VoicePath groupVoice, Set<Trait> traits) {
        return new PatchPort() {
            @Override
            public void addLeg(LegSpec spec, LegAdapter adapter) {
                adapters.put(spec.id(), adapter);
                publish(new Event.LegAdded(spec.with(traits.toArray(Trait[]::new))));
            }

            @Override
            public void publish(Event.FromLeg event) {
                submit(event);
            }

            @Override
            public OverId newOver(LegId leg) {
                return new OverId(leg, ++overs);
            }

            @Override
            public VoicePath voice() {
                return groupVoice;
            }

            @Override
            public Scheduler scheduler() {
                return thread;
            }
        };
    }

    /** Unkeys and releases every leg. */
    public void shutDown() {
        submit(new Event.Shutdown());
    }

    /** Runs once, when the patch has done with its legs for good and they have been told. */
    void whenFinished(Runnable action) {
        onFinished = action;
    }

    static PatchRunner of(Exchange exchange) {
        return exchange.getProperty(PROPERTY, PatchRunner.class);
    }

    void own(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    /** Safe on any thread. */
    PatchLabel label() {
        return label;
    }

    /** Safe on any thread. */
    void relabel(PatchLabel changed) {
        label = changed;
    }

    /** Replaces the exchange's report with one that still makes sense later, on another thread. */
    void stamp(Exchange exchange) {
        Command.Report report = exchange.getIn().getBody(Command.Report.class);
        exchange.getIn().setBody(new Logged(label, report.call(), System.currentTimeMillis(), report.notice()));
    }

    /** The state that was last worked out, or null if that is stale. Safe on any thread. */
    @Nullable
    PatchState knownState() {
        return state;
    }

    List<Event> handOver() {
        return patch.handOver();
    }

    PatchState workOutState() {
        long offsetMs = System.currentTimeMillis() - thread.nowMs();
        if (Math.abs(offsetMs - epochOffsetMs) > CLOCK_STEP_MS) {
            epochOffsetMs = offsetMs;
        }
        PatchState fresh = patch.state(epochOffsetMs);
        state = fresh;
        return fresh;
    }

    long nowMs() {
        return thread.nowMs();
    }

    /** Replaces the exchange's event with the commands that it causes. */
    void arbitrate(Exchange exchange) {
        state = null;
        Patch.Outcome outcome = patch.handle(exchange.getIn().getBody(Event.class), thread.nowMs());
        if (outcome.deadlineMs() == Long.MAX_VALUE) {
            deadline.stop();
        } else {
            deadline.startAt(outcome.deadlineMs(), () -> submit(new Event.Tick()));
        }
        finished = outcome.finished();
        exchange.getIn().setBody(outcome.commands());
    }

    void deliver(Command.ToLeg command) {
        LegAdapter adapter = adapters.get(command.leg());
        if (adapter != null) {
            adapter.execute(command);
        }
    }

    void controlVoice(Exchange exchange) {
        Command.ToVoice command = exchange.getIn().getBody(Command.ToVoice.class);
        if (command instanceof Command.EndVoice end) {
            voice.end(end.over());
        } else if (command instanceof Command.DiscardVoice discard) {
            voice.discard(discard.over());
        }
    }

    /** An event that a command causes waits until every command before it has been carried out. */
    void submit(Event event) {
        waiting.add(event);
        if (routing) {
            return;
        }
        routing = true;
        try {
            for (Event next = waiting.poll(); next != null; next = waiting.poll()) {
                switchboard.route(this, next);
                if (next instanceof Event.LegRemoved removed) {
                    adapters.remove(removed.leg());
                }
            }
        } finally {
            routing = false;
        }
        Runnable last = onFinished;
        if (finished && last != null) {
            onFinished = null;
            last.run();
        }
    }
}
