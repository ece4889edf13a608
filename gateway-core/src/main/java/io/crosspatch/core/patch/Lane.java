package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The overs that one stream of one leg has yet to carry. Each works through its own, so a slow one delays no other. */
final class Lane {
    private static final long RETRY_MS = 1_000;

    /** Beyond the held audio, time enough for any adapter to finish an over. */
    private static final long FINISH_MARGIN_MS = 2_000;

    private final LegSpec spec;
    private final Link link;
    private final long holdMs;
    private final boolean aside;
    private final Deque<Delivery> backlog = new ArrayDeque<>();

    Lane(LegSpec spec, Link link, long holdMs, boolean aside) {
        this.spec = spec;
        this.link = link;
        this.holdMs = holdMs;
        this.aside = aside;
    }

    void add(Delivery delivery) {
        delivery.state = Delivery.State.WAITING;
        delivery.pressure = Delivery.Pressure.NONE;
        backlog.add(delivery);
    }

    /** The over that is playing or next. */
    Optional<Over> head() {
        return Optional.ofNullable(backlog.peek()).map(delivery -> delivery.over);
    }

    /** The floor is the one whose overs this lane carries. */
    void advance(Floor floor, Step step) {
        dropStale(step);
        Delivery next = backlog.peek();
        if (next == null) {
            return;
        }
        Over holder = floor.holder();
        if (!aside && holder != null && holder.source.id().equals(spec.id())) {
            // Held audio must not compete with the leg's own talker, who has the floor, unless it had overridden them.
            if (next.state != Delivery.State.PLAYING && !isKeyingToOverride(next)) {
                stop(next, Delivery.State.WAITING, "a talker on this leg had the floor", step);
            }
        } else if (next.state == Delivery.State.WAITING && link.isIn() && mayAsk(next, floor, step)) {
            ask(next, step);
        }
    }

    /** Has the over asked for afresh, at pre-emptive priority. */
    void press(Delivery delivery, Step step) {
        stop(delivery, Delivery.State.WAITING, "its own talker had its floor", step);
        delivery.pressure = Delivery.Pressure.DUE;
        step.again();
    }

    void on(Event.TransmitStarted event, Step step) {
        Delivery delivery = withAdapter(event.over());
        if (delivery != null) {
            delivery.started(event.fromStart(), step.nowMs);
        }
    }

    void on(Event.TransmitEnded event) {
        if (withAdapter(event.over()) != null) {
            backlog.remove().completed();
        }
    }

    void on(Event.TransmitRefused event, Step step) {
        Delivery delivery = withAdapter(event.over());
        if (delivery == null) {
            return;
        }
        if (!delivery.reception().reason().equals(event.reason())) {
            step.report(new Notice.LegNews(spec.id(), "is not hearing " + event.over() + ": " + event.reason(), true));
        }
        delivery.startHeard |= delivery.state == Delivery.State.PLAYING;
        delivery.hindered(event.reason());
        delivery.retryAtMs = step.nowMs + RETRY_MS;
        delivery.state = event.worthRetrying() ? Delivery.State.WAITING : Delivery.State.CLOSED;
        backlog.removeIf(Delivery::isClosed);
    }

    /** The leg's own talker has stopped, so its arbiter may now grant what it refused. */
    void retryNow() {
        backlog.forEach(delivery -> delivery.retryAtMs = Long.MIN_VALUE);
    }

    /** What went out as the call dropped may never have been heard, so it is played again if it is still held. */
    void callDropped(String reason) {
        Delivery current = backlog.peek();
        if (current != null) {
            current.state = Delivery.State.WAITING;
            current.hindered(reason);
        }
    }

    void rename(Over over, Step step) {
        if (withAdapter(over.id) != null) {
            step.order(new Command.Rename(spec.id(), over.id, presented(over), null));
        }
    }

    void drop(Delivery delivery, String reason, Step step) {
        if (backlog.remove(delivery)) {
            delivery.startHeard |= delivery.state == Delivery.State.PLAYING;
            stop(delivery, Delivery.State.CLOSED, reason, step);
        }
    }

    void dropAll(Predicate<Over> which, String reason, Step step) {
        List.copyOf(backlog).stream()
                .filter(delivery -> which.test(delivery.over))
                .forEach(delivery -> drop(delivery, reason, step));
    }

    /** Whether the leg's users are still hearing one of these overs. */
    boolean isPlayingFrom(Overs overs) {
        Delivery current = backlog.peek();
        return current != null && current.isWithAdapter() && overs.all().contains(current.over);
    }

    private boolean isKeyingToOverride(Delivery delivery) {
        return spec.has(Trait.KEYS_UNASKED)
                && delivery.state == Delivery.State.ASKED
                && delivery.pressure == Delivery.Pressure.APPLIED;
    }

    private void ask(Delivery delivery, Step step) {
        Over over = delivery.over;
        Set<Command.Transmit.Way> ways = EnumSet.noneOf(Command.Transmit.Way.class);
        if (delivery.pressure == Delivery.Pressure.DUE) {
            delivery.pressure = Delivery.Pressure.APPLIED;
            delivery.pressedMs = step.nowMs;
            ways.add(Command.Transmit.Way.INSISTING);
        }
        if (aside) {
            ways.add(Command.Transmit.Way.ASIDE);
        } else if (over.dual) {
            ways.add(Command.Transmit.Way.DUAL);
        }
        if (over.claim.urgency().isOneWay() || spec.has(Trait.RECEIVE_ONLY)) {
            ways.add(Command.Transmit.Way.NO_REPLY);
        }
        delivery.state = Delivery.State.ASKED;
        boolean fromStart = !delivery.startHeard && step.nowMs < over.startMs + holdMs;
        step.order(new Command.Transmit(spec.id(), over.id, presented(over), fromStart, ways, null));
    }

    /** The group that hears losing audio is in no emergency or broadcast itself. */
    private Claim presented(Over over) {
        return spec.has(Trait.ONLY_LOSING_AUDIO) ? over.claim.withUrgency(Urgency.NORMAL) : over.claim;
    }

    /** An arbiter that has chosen its own talker over ours is not asked again until that talker stops. */
    private boolean mayAsk(Delivery delivery, Floor floor, Step step) {
        boolean choseItsOwn = spec.arbiter() == LegSpec.Arbiter.REMOTE
                && floor.overs.talkerOn(spec.id()).isPresent();
        return delivery.pressure == Delivery.Pressure.DUE
                || delivery.retryAtMs == Long.MIN_VALUE
                || (!choseItsOwn && step.isDue(delivery.retryAtMs));
    }

    private void dropStale(Step step) {
        for (Delivery head = backlog.peek(); head != null && isStale(head, step); head = backlog.peek()) {
            if (!link.isIn()) {
                head.hindered(link.obstacle());
            }
            stop(backlog.remove(), Delivery.State.CLOSED, head.reception().reason(), step);
            step.again();
        }
    }

    /** An over that has ended is worth starting only while its first word is still held. */
    private boolean isStale(Delivery delivery, Step step) {
        Over over = delivery.over;
        if (over.state != Over.State.ENDED) {
            return false;
        }
        if (delivery.state == Delivery.State.PLAYING) {
            return step.isDue(over.endMs + holdMs + FINISH_MARGIN_MS);
        }
        return delivery.startHeard || (delivery.optional && link.isOut()) || step.isDue(over.startMs + holdMs);
    }

    private void stop(Delivery delivery, Delivery.State next, String reason, Step step) {
        if (delivery.isWithAdapter()) {
            step.order(new Command.StopTransmit(spec.id(), delivery.over.id));
        }
        delivery.hindered(reason);
        delivery.state = next;
    }

    private @Nullable Delivery withAdapter(OverId over) {
        Delivery current = backlog.peek();
        return current != null && current.isWithAdapter() && current.over.id.equals(over) ? current : null;
    }
}
