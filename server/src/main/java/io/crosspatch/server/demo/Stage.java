package io.crosspatch.server.demo;

import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** All that one scenario's script works with: its patches and lines, the speech, the gateway and the narrator. */
final class Stage {
    private static final int TALKGROUP_STEP = 100;

    final Scenario scenario;
    final Systems systems;
    final GatewayWatch gateway;
    final Narrator narrator;
    final Speech speech;
    final Recordings recordings = new Recordings();
    private final List<Patch<?>> patches = new ArrayList<>();
    private final List<SimulatedGroup<?>> lines = new ArrayList<>();

    Stage(Scenario scenario, Systems systems, GatewayWatch gateway, Narrator narrator, Speech speech) {
        this.scenario = scenario;
        this.systems = systems;
        this.gateway = gateway;
        this.narrator = narrator;
        this.speech = speech;
    }

    /** A patch that is named after the scenario. */
    <G extends SimulatedGroup<?>> Patch<G> patch(Patch.Home mcptt, RadioSystem<G> radios, Patch.Home radio) {
        return patch(scenario.label(), mcptt, radios, radio);
    }

    <G extends SimulatedGroup<?>> Patch<G> patch(
            String name, Patch.Home mcptt, RadioSystem<G> radios, Patch.Home radio) {
        int number = scenario.talkgroup() + TALKGROUP_STEP * patches.size();
        Patch<G> patch = new Patch<>(this, name, number, mcptt, radios, radio);
        patches.add(patch);
        return patch;
    }

    /** Makes a side's line one of those that {@link #hangUp} clears. */
    <L extends SimulatedGroup<?>> Side<L> add(Side<L> side) {
        add(side.line());
        return side;
    }

    /** Makes a line one of those that {@link #hangUp} clears. */
    <L extends SimulatedGroup<?>> L add(L line) {
        lines.add(line);
        return line;
    }

    /** One short over, which is narrated, recorded and checked. */
    Crossing say(Side<?> from, Side<?> to, Manner.Habit... habits) {
        return new Crossing(this, from, to, speech.phrase()).play(habits);
    }

    /** An over that goes on until it is released or cut off. */
    Crossing hold(Side<?> from, Side<?> to, Manner.Habit... habits) {
        return new Crossing(this, from, to, speech.repeated()).press(habits);
    }

    /** Returns when the gateway has no call left. It may have been calling a line that had not yet rung. */
    void hangUp() {
        Waits.until(Waits.LIMIT_MS, this::callsLeft, () -> {
            lines.forEach(SimulatedGroup::hangUp);
            return gateway.calls().isEmpty() && lines.stream().noneMatch(SimulatedGroup::isCallUp);
        });
        systems.settle();
    }

    private String callsLeft() {
        return "the gateway to end its calls; "
                + lines.stream().filter(SimulatedGroup::isCallUp).count() + " lines are up, and its log has "
                + gateway.calls().stream()
                        .map(call -> gateway.lines(call + "]"))
                        .toList();
    }

    void awaitJoined() {
        patches.forEach(Patch::awaitJoined);
    }

    String configuration() {
        return patches.isEmpty()
                ? ""
                : patches.stream()
                        .map(patch -> patch.configuration(speech.lengthMs()))
                        .collect(Collectors.joining("", "  # " + scenario.summary() + ".\n", ""));
    }
}
