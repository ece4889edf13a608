package io.crosspatch.routes;

import static io.crosspatch.core.patch.Invariants.require;

import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Limit;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.patch.Invariants;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.RandomPeers;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoicePath;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;

/**
 * One patch of a {@link Scenario}, with random peers and real ties, and held to the invariants at every event. It stands
 * in for {@link PatchRunner}, whose routes would take most of the time.
 */
final class CheckedPatch implements PatchPort, Scheduler {
    final String name;
    final RandomPeers peers;

    /** Each leg that has been told to transmit, with its latest talker. */
    final Map<LegId, Talker> heard = new HashMap<>();

    private final Scenario scenario;
    private final Patch patch;
    private final Invariants invariants;
    private final VoicePath voice;
    private final Timer deadline = new Timer(this);
    private final Map<LegId, LegAdapter> ties = new HashMap<>();
    private final Queue<Event> waiting = new ArrayDeque<>();
    private final Set<Talker> emergencies = new HashSet<>();
    private boolean routing;
    private boolean shutDown;
    private boolean inSystemCall;
    private long busyUntilMs;

    CheckedPatch(String name, Scenario scenario, int mostWinners, Function<Admission.Seat, Patch> builder) {
        this.name = name;
        this.scenario = scenario;
        this.patch = builder.apply(scenario.admission.seat(() -> execute(() -> submit(new Event.Tick()))));
        this.invariants = new Invariants(mostWinners);
        this.voice = new PlainVoice(this);
        this.peers = new RandomPeers(scenario.random, this::newOver, this::fromPeer);
    }

    void fromPeer(Event event) {
        if (event instanceof Event.FloorRequested || event instanceof Event.TalkerStarted) {
            OverId over = ((Event.FromOver) event).over();
            voice.open(over, Codec.IMBE);
            scenario.began(over, this);
        }
        submit(event);
    }

    void submit(Event event) {
        waiting.add(event);
        if (!routing) {
            routing = true;
            while (!waiting.isEmpty()) {
                handle(waiting.remove());
            }
            routing = false;
        }
    }

    Urgency urgency() {
        return patch.state(0).urgency();
    }

    /** Whether someone's emergency stands, by what the patch has told the operator. */
    boolean isInEmergency() {
        return !emergencies.isEmpty();
    }

    void requireAtRest() {
        invariants.atRest();
        // A patch that is shut down tells nobody that an emergency is over.
        if (!shutDown) {
            invariants.outOfDistress();
            require(urgency() == Urgency.NORMAL, "an emergency never times out", name);
        }
    }

    @Override
    public void addLeg(LegSpec spec, LegAdapter adapter) {
        ties.put(spec.id(), adapter);
        submit(new Event.LegAdded(spec));
    }

    @Override
    public void publish(Event.FromLeg event) {
        submit(event);
    }

    @Override
    public OverId newOver(LegId leg) {
        return scenario.newOver(leg);
    }

    @Override
    public VoicePath voice() {
        return voice;
    }

    @Override
    public Scheduler scheduler() {
        return this;
    }

    /** Its thread lags in taking what others post to it, though never out of order. */
    @Override
    public void execute(Runnable task) {
        busyUntilMs = Math.max(busyUntilMs, nowMs() + scenario.random.nextInt(Scenario.MOST_LAG_MS + 1));
        after(busyUntilMs - nowMs(), task);
    }

    @Override
    public long nowMs() {
        return scenario.clock.nowMs();
    }

    @Override
    public Wakeup after(long delayMs, Runnable task) {
        return scenario.clock.after(delayMs, task);
    }

    private void handle(Event event) {
        scenario.journal.add(nowMs(), name, event);
        inSystemCall |=
                event instanceof Event.Claiming claiming && claiming.claim().urgency() == Urgency.SYSTEM;
        shutDown |= event instanceof Event.Shutdown;
        if (event instanceof Event.Noted noted && noted.detail() instanceof Notice.OverCopied copy) {
            scenario.copied(copy, this);
        }
        invariants.before(event, nowMs());
        Capacity before = scenario.admission.inUse();
        Patch.Outcome outcome = patch.handle(event, nowMs());
        outcome.commands().forEach(command -> scenario.journal.add(nowMs(), name, command));
        // That event runs no rules, so a deadline that falls just now still stands.
        boolean ranRules = !(event instanceof Event.CodecAgreed);
        require(!ranRules || outcome.deadlineMs() > nowMs(), "the patch asks to be woken in the past", name);
        if (outcome.deadlineMs() == Long.MAX_VALUE) {
            deadline.stop();
        } else {
            deadline.startAt(outcome.deadlineMs(), () -> submit(new Event.Tick()));
        }
        checkCapacity(before, scenario.admission.inUse(), scenario.capacity());
        checkQueue(outcome.commands());
        outcome.commands().forEach(this::carryOut);
        invariants.after(nowMs());
    }

    private void checkCapacity(Capacity before, Capacity after, Capacity most) {
        for (Limit limit : Limit.values()) {
            if (after.of(limit) > Math.max(before.of(limit), most.of(limit))) {
                require(
                        inSystemCall || ranksAsEmergency(),
                        "a call that is no emergency is let in past capacity",
                        after);
            }
        }
    }

    /** A talker who overrides another goes by permission, and so may pass the queue. */
    private void checkQueue(List<Command> commands) {
        for (Command command : commands) {
            if (command instanceof Command.Revoke || command instanceof Command.Demote) {
                return;
            } else if (command instanceof Command.Grant grant) {
                List<PatchState.Talking> talkers = patch.state(0).talkers();
                talkers.stream()
                        .filter(talker -> talker.over().equals(grant.over())
                                && !talker.claim().urgency().isDistress())
                        .forEach(winner -> require(
                                talkers.stream()
                                        .noneMatch(other -> other.place() == PatchState.Place.QUEUED
                                                && other.claim().outranks(winner.claim())),
                                "a free floor goes past someone of higher rank",
                                talkers));
            }
        }
    }

    private void carryOut(Command command) {
        invariants.see(command);
        if (command instanceof Command.Transmit transmit) {
            heard.put(transmit.leg(), transmit.claim().talker());
        }
        if (command instanceof Command.ToLeg order) {
            ties.getOrDefault(order.leg(), peers::reply).execute(order);
        } else if (command instanceof Command.EndVoice end) {
            voice.end(end.over());
        } else if (command instanceof Command.DiscardVoice discard) {
            voice.discard(discard.over());
        } else if (command instanceof Command.Report report && report.notice() instanceof Notice.CallEnded) {
            inSystemCall = false;
        } else if (command instanceof Command.Report report && report.notice() instanceof Notice.NoCapacity refusal) {
            require(!ranksAsEmergency(), "an emergency gives way for lack of capacity", refusal);
        } else if (command instanceof Command.Report report
                && report.notice() instanceof Notice.Distress news
                && news.kind() == Notice.Distress.Kind.EMERGENCY) {
            if (news.ending() == null) {
                emergencies.add(news.initiator());
            } else {
                emergencies.remove(news.initiator());
            }
        }
    }

    private boolean ranksAsEmergency() {
        return !Urgency.EMERGENCY.exceeds(urgency());
    }
}
