package io.crosspatch.routes;

import static io.crosspatch.core.patch.Invariants.require;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivateRules;
import io.crosspatch.core.patch.RandomPeers;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.testing.SimulatedClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** One seeded story of several patches, regroups and private calls, which share a clock and too little capacity. */
final class Scenario {
    static final int MOST_LAG_MS = 5;

    private static final long EMERGENCY_TIMEOUT_MS = 120_000;
    private static final long SETTLE_MS = 500;
    private static final long QUIET_MS = 600_000;
    private static final Capacity AMPLE = new Capacity(100, 100);
    private static final Set<Trait> OF_TIES = Set.of(Trait.TIE, Trait.DEAF, Trait.SUPERIOR, Trait.ANNOUNCES);

    /** The patches that an over has passed through to be where it is. */
    private record Trail(CheckedPatch patch, Trail before) {
        boolean includes(CheckedPatch other) {
            return patch.equals(other) || (before != null && before.includes(other));
        }
    }

    private record Regrouping(CheckedPatch patch, List<CheckedPatch> parts, List<Tie> ties) {}

    final SimulatedClock clock = new SimulatedClock();
    final Journal journal = new Journal();
    final Random random;
    final Admission admission;

    private final List<CheckedPatch> standing = new ArrayList<>();
    private final List<CheckedPatch> all = new ArrayList<>();
    private final List<CheckedPatch> withPeers = new ArrayList<>();
    private final Map<OverId, Trail> trails = new HashMap<>();
    private Capacity capacity;
    private Regrouping regroup;
    private boolean changing;
    private boolean announcing;
    private long overs;

    Scenario(long seed) {
        // Neighbouring seeds would begin alike.
        random = new Random(new SplittableRandom(seed).nextLong());
        capacity = random.nextBoolean() ? AMPLE : new Capacity(1 + random.nextInt(3), 2 + random.nextInt(2));
        admission = new Admission(capacity);
    }

    void run(int steps) {
        note("capacity is " + capacity);
        standing.add(open("fire", 2 + random.nextInt(2)));
        standing.add(open("police", 1 + random.nextInt(2)));
        if (random.nextInt(4) == 0) {
            standing.add(open("medic", 2));
        }
        announcing = random.nextInt(8) == 0;
        if (announcing) {
            tie(Tie.Kind.ANNOUNCEMENT, open("all", 1), standing.get(0));
        }
        if (random.nextInt(4) == 0) {
            regroupOrTearDown();
        }
        for (int i = 0; i < steps; i++) {
            step();
        }
        note("every peer is mended, and every talker vanishes");
        all.forEach(patch -> patch.peers.mend());
        clock.advance(SETTLE_MS);
        requireOneEmergencyState();
        clock.advance(QUIET_MS);
        requireRest();
        requireThatTheNextCallWorks();
    }

    Capacity capacity() {
        return capacity;
    }

    OverId newOver(LegId leg) {
        return new OverId(leg, ++overs);
    }

    void began(OverId over, CheckedPatch patch) {
        trails.put(over, new Trail(patch, null));
    }

    void copied(Notice.OverCopied copy, CheckedPatch into) {
        Trail trail = trails.get(copy.original());
        require(!trail.includes(into), "an over comes round to a patch that it has been in", copy);
        trails.put(copy.over(), new Trail(into, trail));
    }

    private void step() {
        RandomPeers peers = withPeers.get(random.nextInt(withPeers.size())).peers;
        int dice = random.nextInt(100);
        if (dice < 35 && peers.deliverOne()) {
            peers.deliverOne();
        } else if (dice < 55) {
            peers.keyUp();
        } else if (dice < 72) {
            peers.disturb();
        } else if (dice < 76) {
            peers.failOrRestoreLink();
        } else if (dice < 80) {
            regroupOrTearDown();
        } else if (dice < 83) {
            callPrivately();
        } else {
            clock.advance(random.nextInt(10) == 0 ? random.nextInt(40_000) : random.nextInt(700));
        }
        clock.advance(random.nextInt(2 * MOST_LAG_MS));
    }

    private CheckedPatch open(String name, int legs) {
        PatchRules rules = RandomPeers.anyRules(random, EMERGENCY_TIMEOUT_MS);
        note(name + " has " + rules.policy());
        return add(new CheckedPatch(name, this, 1, seat -> new Patch(name, rules, seat)), legs);
    }

    private CheckedPatch add(CheckedPatch patch, int legs) {
        all.add(patch);
        if (legs > 0) {
            withPeers.add(patch);
            patch.peers.addLegs(legs, OF_TIES);
        }
        return patch;
    }

    private void callPrivately() {
        String name = "private" + all.size();
        Terms terms = Terms.USUAL.with(Terms.Duplex.values()[random.nextInt(Terms.Duplex.values().length)]);
        PrivateRules rules = new PrivateRules(RandomPeers.anyRules(random, EMERGENCY_TIMEOUT_MS), 30_000, 70_000);
        int winners = terms.duplex() == Terms.Duplex.NO ? 1 : 2;
        note(name + " is on " + terms);
        add(new CheckedPatch(name, this, winners, seat -> new Patch(name, rules, terms, seat)), 2)
                .peers
                .call();
    }

    private void regroupOrTearDown() {
        if (regroup != null) {
            tearDown(regroup);
            regroup = null;
        } else if (!changing) {
            CheckedPatch patch = open("regroup" + all.size(), random.nextInt(2));
            List<CheckedPatch> twoWay = new ArrayList<>();
            List<Tie> ties = new ArrayList<>();
            for (CheckedPatch part : standing) {
                boolean listensOnly = random.nextInt(6) == 0;
                ties.add(tie(listensOnly ? Tie.Kind.ONE_WAY : Tie.Kind.TWO_WAY, patch, part));
                if (!listensOnly) {
                    twoWay.add(part);
                }
            }
            regroup = new Regrouping(patch, twoWay, ties);
        }
    }

    /** In the steps that {@link Regroup#tearDown} takes, while everything else goes on. */
    private void tearDown(Regrouping leaving) {
        CheckedPatch patch = leaving.patch();
        note(patch.name + " is torn down");
        changing = true;
        withPeers.remove(patch);
        CompletableFuture.runAsync(() -> patch.submit(new Event.Dissolving()), patch)
                .thenCompose(dissolved -> CompletableFuture.allOf(leaving.ties().stream()
                        .map(tie -> tie.cut("the regroup was torn down"))
                        .toArray(CompletableFuture<?>[]::new)))
                .whenCompleteAsync(
                        (cut, failure) -> clock.execute(() -> {
                            require(failure == null, "a tear-down fails", failure);
                            patch.submit(new Event.Shutdown(Cause.CALL_ENDED));
                            changing = false;
                        }),
                        patch);
    }

    private Tie tie(Tie.Kind kind, CheckedPatch above, CheckedPatch below) {
        note(below.name + " is tied under " + above.name + ", " + kind);
        Tie tie = new Tie(kind, new Tie.Side(above.name, above), new Tie.Side(below.name, below), Protection.CLEAR);
        tie.make()
                .whenComplete((made, failure) -> clock.execute(() -> require(failure == null, "a tie fails", failure)));
        return tie;
    }

    /** An emergency from an announcement patch goes only downwards, and so not into a regroup. */
    private void requireOneEmergencyState() {
        if (regroup != null && !announcing) {
            for (CheckedPatch part : regroup.parts()) {
                require(
                        part.isInEmergency() == regroup.patch().isInEmergency(),
                        "a regroup and its part disagree on the emergency",
                        part.name);
            }
        }
    }

    private void requireRest() {
        all.forEach(CheckedPatch::requireAtRest);
        require(admission.inUse().equals(new Capacity(0, 0)), "capacity is never freed", admission.inUse());
        require(clock.isIdle(), "a timer runs on a silent gateway", clock.nowMs());
    }

    private void requireThatTheNextCallWorks() {
        capacity = AMPLE;
        admission.setCapacity(capacity);
        List<CheckedPatch> joined =
                regroup == null || regroup.parts().isEmpty() ? standing.subList(0, 1) : regroup.parts();
        LegId source = new LegId(new SystemId("source", "test"), "group");
        LegId listener = new LegId(new SystemId("listener", "test"), "group");
        CheckedPatch first = joined.get(0);
        first.submit(new Event.LegAdded(LegSpec.ofGroup(source, LegSpec.Arbiter.REMOTE)));
        joined.forEach(patch -> patch.submit(new Event.LegAdded(LegSpec.ofGroup(listener, LegSpec.Arbiter.REMOTE))));
        Claim chief = Claim.heard(new Identity("test", "chief"), Urgency.NORMAL)
                .withPermissions(Permissions.DEFAULT.with(Permission.BROADCAST, true));
        first.fromPeer(new Event.TalkerStarted(newOver(source), chief));
        clock.advance(SETTLE_MS);
        joined.forEach(patch ->
                require(chief.talker().equals(patch.heard.get(listener)), "the next call is not heard", patch.name));
    }

    private void note(String step) {
        journal.add(clock.nowMs(), "", step);
    }
}
