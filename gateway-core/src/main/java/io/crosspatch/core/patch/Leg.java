package io.crosspatch.core.patch;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.voice.Codec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One leg: whether it is in the call, what it may hear, and what it has yet to hear. */
final class Leg {
    final LegSpec spec;
    final Link link;
    final Lane main;

    /** The state that it was last told the patch is in. */
    Urgency declared = Urgency.NORMAL;

    /** The codec that it last agreed on. That of a tie is its latest talker's. */
    @Nullable
    Codec codec;

    private final Lane aside;
    private final boolean protectedEnough;

    Leg(LegSpec spec, PatchRules rules) {
        this.spec = spec;
        this.codec = spec.codec();
        this.link = new Link(spec, rules.hangMs());
        this.main = new Lane(spec, link, rules.holdMs(), false);
        this.aside = new Lane(spec, link, rules.holdMs(), true);
        this.protectedEnough = rules.policy().protection().admits(spec.protection());
    }

    boolean isProtectedEnough() {
        return protectedEnough;
    }

    /** Whether it is sent the calls, emergencies and winning talkers of that leg. */
    boolean hears(LegSpec source) {
        return mayBeSent(source) && !spec.has(Trait.ONLY_LOSING_AUDIO);
    }

    /** Whether it is sent that leg's losing talkers. */
    boolean overhears(LegSpec source) {
        return mayBeSent(source)
                && (spec.has(Trait.ONLY_LOSING_AUDIO)
                        || (spec.has(Trait.HEARS_LOSING_AUDIO) && spec.has(Trait.SECOND_STREAM)));
    }

    /** A member of two regrouped groups has a leg in each, and is not sent their own voice. */
    void deliver(Over over) {
        if (over.isSpokenBy(spec)) {
            return;
        }
        Delivery delivery = over.deliveries.computeIfAbsent(spec.id(), leg -> new Delivery(leg, over));
        delivery.recorded = !spec.has(Trait.UNRECORDED);
        delivery.optional = spec.has(Trait.JOINS_ITSELF)
                && link.isOut()
                && !over.claim.urgency().isDistress();
        delivery.startHeard |=
                over.asides.containsKey(spec.id()) && over.asides.get(spec.id()).hasPlayed();
        main.add(delivery);
    }

    /** Before an over that has just won the floor is delivered. A leg that comes later is not timed. */
    void time(Over over) {
        if (!over.isSpokenBy(spec) && !spec.has(Trait.TIE) && main.head().isEmpty()) {
            Delivery delivery = over.deliveries.computeIfAbsent(spec.id(), leg -> new Delivery(leg, over));
            delivery.timed = !spec.has(Trait.JOINS_ITSELF) || !link.isOut();
            delivery.neededSetUp = !link.wasInSince(over.arrivedMs);
        }
    }

    /** What everyone heard before the talker was overridden is not played again. */
    void overhear(Over over, Step step) {
        Delivery delivery = over.asides.computeIfAbsent(spec.id(), leg -> new Delivery(leg, over));
        delivery.startHeard |= over.hadFloor;
        if (spec.has(Trait.ONLY_LOSING_AUDIO)) {
            link.want(Urgency.NORMAL, step);
        }
        losingLane().add(delivery);
    }

    void stopOverhearing(Over over, Step step) {
        Delivery delivery = over.asides.get(spec.id());
        if (delivery != null) {
            losingLane().drop(delivery, "it won the floor", step);
        }
    }

    void advance(Floor floor, Step step) {
        main.advance(floor, step);
        aside.advance(floor, step);
    }

    void on(Event.FromLeg event, Step step) {
        for (Lane lane : List.of(main, aside)) {
            if (event instanceof Event.TransmitStarted started) {
                lane.on(started, step);
            } else if (event instanceof Event.TransmitRefused refused) {
                lane.on(refused, step);
            } else if (event instanceof Event.TransmitEnded ended) {
                lane.on(ended);
            }
        }
    }

    void callDropped(String reason) {
        main.callDropped(reason);
        aside.callDropped(reason);
    }

    void rename(Over over, Step step) {
        main.rename(over, step);
        aside.rename(over, step);
    }

    void drop(Over over, String reason, Step step) {
        main.dropAll(over::equals, reason, step);
        aside.dropAll(over::equals, reason, step);
    }

    void dropAll(String reason, Step step) {
        main.dropAll(over -> true, reason, step);
        aside.dropAll(over -> true, reason, step);
    }

    private Lane losingLane() {
        return spec.has(Trait.ONLY_LOSING_AUDIO) ? main : aside;
    }

    private boolean mayBeSent(LegSpec source) {
        return protectedEnough
                && !source.id().equals(spec.id())
                && !spec.has(Trait.DEAF)
                && !(spec.has(Trait.NO_ANNOUNCEMENTS) && source.has(Trait.ANNOUNCES));
    }
}
