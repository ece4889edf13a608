package io.crosspatch.server.contract;

import static io.crosspatch.server.gateway.Holding.MEDIA_PORTS;
import static io.crosspatch.server.gateway.Holding.PATCHES;
import static io.crosspatch.server.gateway.Holding.SEATS;
import static io.crosspatch.server.gateway.Holding.SIP_CONNECTIONS;
import static io.crosspatch.server.gateway.Holding.SIP_DIALOGS;
import static io.crosspatch.server.gateway.Holding.VOCODERS;

import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.call.PatchState.Activity;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.gateway.Holding;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.transport.NetworkLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The check that follows every fault: no floor is held, nothing has leaked, and the next call works. Every count is
 * of the rig's own gateway, so other tests may run beside it.
 */
final class Aftermath {
    /** SIP takes 32 s to give up on a peer that has said nothing. */
    private static final long LIMIT_MS = 32_000 + Waits.LIMIT_MS;

    private static final long LOOK_EVERY_MS = 20;

    private final Rig rig;
    private final long limitMs;

    Aftermath(Rig rig, long limitMs) {
        this.rig = rig;
        this.limitMs = limitMs;
    }

    /**
     * Call it once the fault is over and every talker has let go.
     *
     * @param nextCall asserts that somebody is heard; it starts with no call up anywhere
     */
    static void check(Rig rig, Runnable nextCall) {
        Aftermath aftermath = new Aftermath(rig, LIMIT_MS);
        aftermath.awaitFreeFloors();
        aftermath.awaitNoLeaks();
        nextCall.run();
    }

    /** The gateway and the peers get there unaided. */
    void awaitFreeFloors() {
        awaitNone("every floor to be free", this::heldFloors);
    }

    /** The peers hang up the calls that they know of, rather than wait out the hang time. */
    void awaitNoLeaks() {
        awaitNone("everything to be given back", () -> {
            List<String> left = new ArrayList<>();
            groups().filter(group -> group.isCallUp() && !(group instanceof RadioChannel))
                    .forEach(group -> {
                        left.add("a call on " + group);
                        group.hangUp();
                    });
            left.addAll(leaks());
            left.addAll(strayThreads());
            return left;
        });
    }

    private void awaitNone(String what, Supplier<List<String>> survey) {
        AtomicReference<List<String>> left = new AtomicReference<>();
        Waits.until(limitMs, () -> what + ", but there is still " + left.get(), () -> {
            left.set(survey.get());
            if (!left.get().isEmpty()) {
                ContractTest.letPass(LOOK_EVERY_MS);
            }
            return left.get().isEmpty();
        });
    }

    private List<String> heldFloors() {
        List<String> held = new ArrayList<>();
        for (LivePatch<NetworkLoop> patch : rig.gateway().patches()) {
            PatchState state = patch.state().join();
            state.talkers().forEach(talker -> held.add(talker.over().leg() + " " + talker.place()));
            state.legs().stream()
                    .filter(leg -> leg.activity() == Activity.TALKING || leg.activity() == Activity.HEARING)
                    .forEach(leg -> held.add(leg.leg() + " " + leg.activity()));
        }
        groups().filter(SimulatedGroup::isHearing).forEach(group -> held.add("the gateway's over on " + group));
        groups().filter(SimulatedGroup::isKeyed).forEach(group -> held.add("a talker on " + group));
        return held;
    }

    /** A station's SIP call stays up for good, and so does a subscription of which the peer knows. */
    List<String> leaks() {
        int stationCalls = rig.simulators().stream()
                .filter(SimulatedStation.class::isInstance)
                .mapToInt(Simulator::dialogs)
                .sum();
        int lastingPatches = (int) rig.gateway().patches().stream()
                .filter(patch -> patch.label().kind() != PatchLabel.Kind.PRIVATE_CALL)
                .count();
        Map<Holding, Integer> allowed = Map.of(
                MEDIA_PORTS,
                stationCalls,
                VOCODERS,
                0,
                SIP_DIALOGS,
                rig.simulators().stream().mapToInt(Simulator::dialogs).sum(),
                SIP_CONNECTIONS,
                2 * rig.simulators().size(),
                SEATS,
                0,
                PATCHES,
                lastingPatches);
        List<String> leaks = new ArrayList<>();
        for (Holding holding : Holding.values()) {
            int count = rig.gateway().count(holding);
            if (count > allowed.get(holding)) {
                leaks.add(holding + " " + count + " for " + allowed.get(holding));
            }
        }
        return leaks;
    }

    /** Threads are told apart by their names, without the numbers. */
    List<String> strayThreads() {
        return rig.gatewayThreads().stream()
                .filter(thread -> !isIdleHelper(thread))
                .collect(Collectors.groupingBy(
                        thread -> thread.getName().replaceAll("(-\\d+)+$", ""), Collectors.counting()))
                .entrySet()
                .stream()
                .filter(kind -> kind.getValue() > allowedThreads(kind.getKey()))
                .map(kind -> kind.getValue() + " threads named " + kind.getKey())
                .toList();
    }

    private int allowedThreads(String name) {
        return switch (name) {
            case "patch" -> Runtime.getRuntime().availableProcessors();
            // The SIP stack may give a connection a second pair, which ends with it.
            case "TCPMessageChannelThread", "PipelineThread" ->
                2 * rig.gateway().count(SIP_CONNECTIONS);
            default -> 1;
        };
    }

    /** The pool keeps one for a minute after its task. */
    private static boolean isIdleHelper(Thread thread) {
        return thread.getName().startsWith("helper") && thread.getState() == Thread.State.TIMED_WAITING;
    }

    private Stream<SimulatedGroup<?>> groups() {
        return rig.simulators().stream().flatMap(simulator -> simulator.groups().stream());
    }
}
