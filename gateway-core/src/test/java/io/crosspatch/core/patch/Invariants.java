package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.RULES;

import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What must hold of any patch, judged only from the events that go in and the commands that come out. */
public final class Invariants {
    private static final long LONGEST_LIFE_MS = RULES.queueWaitMs() + RULES.talkLimitMs();

    private record Outlet(LegId leg, boolean second) {}

    int overheard;

    private final int mostWinners;
    private final Map<LegId, LegSpec> legs = new HashMap<>();
    private final Map<Outlet, OverId> transmitting = new HashMap<>();
    private final Map<LegId, Urgency> declared = new HashMap<>();
    private final Map<OverId, Long> live = new HashMap<>();
    private final Set<OverId> held = new HashSet<>();
    private final Set<OverId> mayTalk = new HashSet<>();
    private final Set<OverId> won = new HashSet<>();

    /** A full-duplex call has two winners, and any other one. */
    public Invariants(int mostWinners) {
        this.mostWinners = mostWinners;
    }

    /** It runs millions of times, and an assertion library's checks would cost more than the patch. */
    public static void require(boolean holds, String otherwise, Object evidence) {
        if (!holds) {
            throw new AssertionError(otherwise + ": " + evidence);
        }
    }

    public void before(Event event, long nowMs) {
        if (event instanceof Event.LegAdded added) {
            legs.put(added.leg(), added.spec());
        } else if (event instanceof Event.FloorRequested || event instanceof Event.TalkerStarted) {
            OverId over = ((Event.FromOver) event).over();
            if (held.add(over)) {
                live.put(over, nowMs);
            }
        } else if (event instanceof Event.TransmitEnded ended) {
            stop(ended.leg(), ended.over());
        } else if (event instanceof Event.TransmitRefused refused) {
            stop(refused.leg(), refused.over());
        } else if (event instanceof Event.LegLeft || event instanceof Event.JoinFailed) {
            transmitting.keySet().removeIf(outlet -> outlet.leg().equals(((Event.FromLeg) event).leg()));
        } else if (event instanceof Event.LegRemoved removed) {
            declared.remove(removed.leg());
        }
    }

    public void see(Command command) {
        if (command instanceof Command.Transmit transmit) {
            see(transmit);
        } else if (command instanceof Command.StopTransmit stop) {
            stop(stop.leg(), stop.over());
        } else if (command instanceof Command.Grant grant
                && legs.get(grant.leg()).has(Trait.REVOCABLE)) {
            mayTalk.add(grant.over());
        } else if (command instanceof Command.Demote demote) {
            mayTalk.remove(demote.over());
        } else if (command instanceof Command.Declare declare) {
            declared.put(declare.leg(), declare.claim().urgency());
        } else if (command instanceof Command.Report report && report.notice() instanceof Notice.FloorWon winner) {
            won.add(winner.over());
        } else if (command instanceof Command.EndVoice end) {
            live.remove(end.over());
            mayTalk.remove(end.over());
        } else if (command instanceof Command.DiscardVoice discard) {
            require(!transmitting.containsValue(discard.over()), "audio is discarded while it plays", discard);
            live.remove(discard.over());
            held.remove(discard.over());
        }
    }

    public void after(long nowMs) {
        Set<OverId> winners = new HashSet<>(mayTalk);
        transmitting.forEach((outlet, over) -> {
            if (!outlet.second() && live.containsKey(over)) {
                winners.add(over);
            }
        });
        require(winners.size() <= mostWinners, "too many winners", winners);
        // A full-duplex over lasts as long as its call, and that as long as an emergency in it.
        if (mostWinners == 1) {
            live.forEach((over, sinceMs) ->
                    require(nowMs - sinceMs <= LONGEST_LIFE_MS, "an over outlives its limits", over));
        }
    }

    public void atRest() {
        require(transmitting.isEmpty(), "legs are still keyed", transmitting);
        require(held.isEmpty(), "audio is never freed", held);
    }

    public void outOfDistress() {
        require(declared.values().stream().noneMatch(Urgency::isDistress), "legs are left in an emergency", declared);
    }

    private void see(Command.Transmit transmit) {
        LegSpec leg = legs.get(transmit.leg());
        boolean losing = transmit.is(Command.Transmit.Way.ASIDE) || leg.has(Trait.ONLY_LOSING_AUDIO);
        overheard += losing ? 1 : 0;
        require(!transmit.leg().equals(transmit.over().leg()), "an over goes back to its source", transmit);
        require(held.contains(transmit.over()), "an over is played after its audio was discarded", transmit);
        require(
                transmitting.put(new Outlet(transmit.leg(), losing), transmit.over()) == null,
                "a stream carries two overs",
                transmit);
        require(
                losing
                        ? leg.has(Trait.HEARS_LOSING_AUDIO) || leg.has(Trait.ONLY_LOSING_AUDIO)
                        : won.contains(transmit.over()),
                "losing audio reaches someone without permission",
                transmit);
        require(
                leg.protection() == Protection.CLEAR
                        && legs.get(transmit.over().leg()).protection() == Protection.CLEAR,
                "ciphertext meets clear voice",
                transmit);
    }

    private void stop(LegId leg, OverId over) {
        transmitting
                .entrySet()
                .removeIf(entry ->
                        entry.getKey().leg().equals(leg) && entry.getValue().equals(over));
    }
}
