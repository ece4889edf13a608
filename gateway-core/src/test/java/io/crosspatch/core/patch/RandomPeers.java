package io.crosspatch.core.patch;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.voice.Codec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The systems around one patch, which do anything in any order, and whose messages are lost, late and repeated. */
public final class RandomPeers {
    private static final List<Codec> CODECS = List.of(Codec.AMR_WB, Codec.IMBE, Codec.LINEAR);

    private final Random random;
    private final double loss;
    private final Function<LegId, OverId> overs;
    private final Consumer<Event> patch;
    private final List<LegSpec> legs = new ArrayList<>();
    private final Set<LegId> down = new HashSet<>();

    /** Events on their way, which arrive in any order. */
    private final List<Event> inFlight = new ArrayList<>();

    private boolean mended;

    public RandomPeers(Random random, Function<LegId, OverId> overs, Consumer<Event> patch) {
        this.random = random;
        this.loss = random.nextInt(3) * 0.15;
        this.overs = overs;
        this.patch = patch;
    }

    /** With the limits that {@link Invariants} expects. */
    public static PatchRules anyRules(Random random, long emergencyTimeoutMs) {
        return PatchDriver.RULES.with(new PatchRules.Policy(
                Protection.CLEAR,
                random.nextInt(4) == 0,
                random.nextInt(10) == 0,
                random.nextInt(5) == 0,
                5_000,
                random.nextInt(4) > 0,
                emergencyTimeoutMs));
    }

    /** Each is on a system of its own, with any arbiter and codec, and any trait but those. */
    public void addLegs(int count, Set<Trait> never) {
        for (int i = count; i > 0; i--) {
            int kind = random.nextInt(3);
            LegSpec leg = PatchDriver.spec(
                            "leg" + i,
                            kind == 0 ? LegSpec.Arbiter.REMOTE : LegSpec.Arbiter.HOSTED,
                            kind == 2 ? LegSpec.Party.USER : LegSpec.Party.GROUP)
                    .with(anyTraits(never))
                    .speaking(CODECS.get(random.nextInt(CODECS.size())))
                    .protectedBy(random.nextInt(25) == 0 ? Protection.END_TO_END_IMBE : Protection.CLEAR);
            legs.add(leg);
            patch.accept(new Event.LegAdded(leg));
        }
    }

    public List<LegSpec> legs() {
        return legs;
    }

    /** The first leg calls. */
    public void call() {
        patch.accept(new Event.CallRequested(legs.get(0).id(), anyClaim()));
    }

    /** Gives false if nothing was on its way. */
    public boolean deliverOne() {
        if (inFlight.isEmpty()) {
            return false;
        }
        int index = random.nextInt(inFlight.size());
        patch.accept(random.nextInt(20) == 0 ? inFlight.get(index) : inFlight.remove(index));
        return true;
    }

    /** A leg that is down refuses everything until it is restored. */
    public void failOrRestoreLink() {
        LegId leg = anyLeg().id();
        if (down.remove(leg)) {
            patch.accept(new Event.LegReady(leg));
        } else {
            down.add(leg);
            patch.accept(new Event.LegLeft(leg, "its link failed", false));
        }
    }

    /** What was on its way is lost. From now on every peer agrees at once, so the patch must take events in mid-turn. */
    public void mend() {
        inFlight.clear();
        mended = true;
    }

    public void keyUp() {
        LegSpec leg = anyLeg();
        OverId over = overs.apply(leg.id());
        boolean asks = leg.arbiter() == LegSpec.Arbiter.HOSTED && (leg.has(Trait.REVOCABLE) || random.nextInt(4) > 0);
        patch.accept(
                asks
                        ? new Event.FloorRequested(over, anyClaim(), random.nextBoolean())
                        : new Event.TalkerStarted(over, anyClaim(), random.nextInt(10) == 0));
        if (random.nextInt(10) == 0) {
            post(new Event.OverMarked(over, random.nextBoolean()));
        }
        post(new Event.OverEnded(over, "let go"));
        if (random.nextInt(5) == 0) {
            post(new Event.TalkerIdentified(over, anyClaim()));
        }
    }

    /** Emergencies and alerts, calls and hang-ups, legs that come and go, and the operator's orders. */
    public void disturb() {
        LegSpec leg = anyLeg();
        LegId id = leg.id();
        patch.accept(
                switch (random.nextInt(17)) {
                    case 0 -> new Event.LegLeft(id, "hung up", random.nextBoolean());
                    case 1 -> new Event.LegRemoved(id, "removed");
                    case 2 -> new Event.CallRequested(id, anyClaim());
                    case 3 -> new Event.LegReady(id);
                    case 4 -> new Event.LegJoined(id, "unasked");
                    case 5 -> new Event.EmergencyDeclared(id, anyClaim());
                    case 6 -> new Event.EmergencyCancelled(id, anyClaim().withUrgency(Urgency.EMERGENCY));
                    case 7 -> new Event.AlertRaised(id, anyClaim(), null);
                    case 8 ->
                        new Event.AlertCancelled(id, anyClaim(), anyClaim().talker());
                    case 9, 10 -> new Event.AllClear("the operator");
                    case 11 -> new Event.StandDown(anyClaim().talker(), "the operator");
                    case 12 -> new Event.CutOff(id, overs.apply(id).serial() - 1 - random.nextInt(3));
                    case 13 -> new Event.HangUp();
                    case 14 ->
                        new Event.DistressRestored(
                                id, anyClaim(), Notice.Distress.Kind.values()[random.nextInt(3)], null, false);
                    default -> new Event.LegAdded(leg);
                });
    }

    public void reply(Command.ToLeg command) {
        boolean refuses = !mended && (random.nextInt(5) == 0 || down.contains(command.leg()));
        if (command instanceof Command.Join join) {
            post(
                    refuses
                            ? new Event.JoinFailed(join.leg(), "no", random.nextBoolean())
                            : new Event.LegJoined(join.leg(), "ok", join.terms().duplex() != Terms.Duplex.NO));
        } else if (command instanceof Command.Answer answer && answer.reached()) {
            post(new Event.LegJoined(answer.leg(), "ok"));
        } else if (command instanceof Command.Transmit order && refuses) {
            post(new Event.TransmitRefused(order.leg(), order.over(), "denied", random.nextBoolean()));
        } else if (command instanceof Command.Transmit order) {
            post(new Event.TransmitStarted(order.leg(), order.over(), order.fromStart()));
            post(new Event.TransmitEnded(order.leg(), order.over()));
        }
    }

    private Trait[] anyTraits(Set<Trait> never) {
        Stream<Trait> common = Stream.of(
                        Trait.SECOND_STREAM,
                        Trait.HEARS_LOSING_AUDIO,
                        Trait.CARRIES_ALERTS,
                        Trait.SIGNALS_BROADCAST,
                        Trait.INTERRUPTIBLE)
                .filter(trait -> random.nextBoolean());
        return Stream.concat(
                        common,
                        Stream.of(Trait.values())
                                .filter(trait ->
                                        trait != Trait.REVOCABLE && !never.contains(trait) && random.nextInt(20) == 0))
                .toArray(Trait[]::new);
    }

    private Claim anyClaim() {
        Urgency urgency =
                random.nextInt(4) == 0 ? Urgency.values()[random.nextInt(Urgency.values().length)] : Urgency.NORMAL;
        Permissions permissions = Permissions.DEFAULT
                .with(Permission.TALK, random.nextInt(20) > 0)
                .with(Permission.OVERRIDE, random.nextInt(4) == 0)
                .with(Permission.BROADCAST, random.nextBoolean())
                .with(Permission.CANCEL_EMERGENCY, random.nextBoolean());
        return new Claim(
                random.nextInt(10) == 0
                        ? Talker.UNKNOWN
                        : PatchDriver.claim("user" + random.nextInt(12)).talker(),
                urgency,
                1 + random.nextInt(3),
                permissions,
                Marks.NONE);
    }

    private LegSpec anyLeg() {
        return legs.get(random.nextInt(legs.size()));
    }

    private void post(Event event) {
        if (mended) {
            patch.accept(event);
        } else if (random.nextDouble() >= loss) {
            inFlight.add(event);
        }
    }
}
