package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs a patch on a simulated clock, and keeps the commands that it gives. */
final class PatchDriver {
    static final PatchRules RULES = new PatchRules(60_000, 30_000, 4_000, 2, 20_000);

    final List<Command> commands = new ArrayList<>();
    Consumer<Command> onCommand = command -> {};
    long nowMs;
    long deadlineMs = Long.MAX_VALUE;
    boolean finished;
    private final Patch patch;
    private long overs;

    PatchDriver() {
        this(new Patch("fire", RULES));
    }

    PatchDriver(PatchRules.Policy policy) {
        this(new Patch("fire", RULES.with(policy)));
    }

    PatchDriver(Patch patch) {
        this.patch = patch;
    }

    static Claim permitted(String talker, int level, Permission permission) {
        return claim(talker).withLevel(level).withPermissions(Permissions.DEFAULT.with(permission, true));
    }

    static Claim mayday(String talker) {
        return claim(talker).withUrgency(Urgency.EMERGENCY);
    }

    static Claim claim(String talker) {
        return Claim.heard(new Identity("test", talker), Urgency.NORMAL);
    }

    static LegSpec spec(String name, LegSpec.Arbiter arbiter, LegSpec.Party party) {
        LegId id = new LegId(new SystemId(name, "test"), "group");
        LegSpec spec = party == LegSpec.Party.USER
                ? LegSpec.ofUser(id, arbiter, null).with(Trait.REVOCABLE)
                : LegSpec.ofGroup(id, arbiter);
        return spec.withIf(arbiter == LegSpec.Arbiter.HOSTED, Trait.LEAVES_AT_HANG_TIME);
    }

    LegId remote(String name, Trait... traits) {
        return add(spec(name, LegSpec.Arbiter.REMOTE, LegSpec.Party.GROUP).with(traits));
    }

    LegId hosted(String name, Trait... traits) {
        return add(spec(name, LegSpec.Arbiter.HOSTED, LegSpec.Party.GROUP).with(traits));
    }

    LegId member(String name, Trait... traits) {
        return add(spec(name, LegSpec.Arbiter.HOSTED, LegSpec.Party.USER).with(traits));
    }

    LegId add(LegSpec spec) {
        send(new Event.LegAdded(spec));
        return spec.id();
    }

    PatchState state() {
        return patch.state(0);
    }

    void join(LegId... legs) {
        for (LegId leg : legs) {
            send(new Event.LegJoined(leg, "test"));
        }
    }

    OverId newOver(LegId leg) {
        return new OverId(leg, ++overs);
    }

    OverId talk(LegId leg, Claim claim) {
        OverId over = newOver(leg);
        send(new Event.TalkerStarted(over, claim));
        return over;
    }

    OverId request(LegId leg, Claim claim, boolean canQueue) {
        OverId over = newOver(leg);
        send(new Event.FloorRequested(over, claim, canQueue));
        return over;
    }

    void release(OverId over) {
        send(new Event.OverEnded(over, "let go"));
    }

    void send(Event event) {
        Patch.Outcome outcome = patch.handle(event, nowMs);
        deadlineMs = outcome.deadlineMs();
        finished = outcome.finished();
        if (deadlineMs <= nowMs) {
            throw new AssertionError("the patch asks to be woken in the past, and would spin");
        }
        commands.addAll(outcome.commands());
        outcome.commands().forEach(onCommand);
    }

    /** Has every leg that was told to transmit do so. */
    List<Command.Transmit> play() {
        List<Command.Transmit> orders = take(Command.Transmit.class);
        orders.forEach(order -> send(new Event.TransmitStarted(order.leg(), order.over(), order.fromStart())));
        return orders;
    }

    /** Ends the over, and has those legs finish it. */
    void finish(OverId over, LegId... listeners) {
        release(over);
        for (LegId leg : listeners) {
            send(new Event.TransmitEnded(leg, over));
        }
    }

    void advance(long ms) {
        long endMs = nowMs + ms;
        while (deadlineMs <= endMs) {
            nowMs = deadlineMs;
            send(new Event.Tick());
        }
        nowMs = endMs;
    }

    /** The commands of a type since the last time that type was taken. */
    <T extends Command> List<T> take(Class<T> type) {
        List<T> found =
                commands.stream().filter(type::isInstance).map(type::cast).toList();
        commands.removeIf(type::isInstance);
        return found;
    }

    <T extends Notice> List<T> notices(Class<T> type) {
        return commands.stream()
                .filter(Command.Report.class::isInstance)
                .map(report -> ((Command.Report) report).notice())
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }
}
