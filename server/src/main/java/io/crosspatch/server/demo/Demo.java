package io.crosspatch.server.demo;

import io.crosspatch.server.launch.GatewayProcess;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the real gateway between simulated MCPTT servers and radio systems, all on loopback. */
public final class Demo {
    private record Act(Stage stage, Script script) {}

    private interface Step {
        void run() throws IOException;
    }

    private final String command;
    private final List<Scenario> scenarios;
    private final Speech speech;
    private final Path folder;
    private final Narrator narrator;
    private final Captures captures = new Captures();
    private final Map<Scenario, Act> acts = new EnumMap<>(Scenario.class);

    /**
     * The gateway is started with {@code command}, and everything is written under {@code folder}, which exists. A
     * scenario that is listed twice is played twice, on the same patches.
     */
    public Demo(String command, List<Scenario> scenarios, Speech speech, Path folder, PrintWriter out) {
        this.command = command;
        this.scenarios = List.copyOf(scenarios);
        this.speech = speech;
        this.folder = folder;
        this.narrator = new Narrator(out);
    }

    /** Plays the scenarios, and returns whether every check passed. */
    public boolean runOnce() throws IOException, InterruptedException {
        try (Layout layout = Layout.claim(false);
                GatewayFolder home = GatewayFolder.passing(folder);
                Systems systems = new Systems(layout, captures)) {
            GatewayWatch watch = new GatewayWatch(home.log(), layout.url("/q/metrics"));
            systems.configure(home.configuration(), home.settings(), setUpScenarios(systems, watch));
            try (GatewayProcess gateway = start(home, systems)) {
                return playScenarios(gateway, layout, systems);
            }
        }
    }

    /**
     * Plays any scenarios, and then keeps the systems busy until the gateway is stopped. Unless {@code ownSpeech}, each
     * talker has words of their own.
     */
    public boolean runLive(boolean ownSpeech, Operator.Finder finder) throws IOException, InterruptedException {
        try (Layout layout = Layout.claim(true);
                GatewayFolder home = GatewayFolder.live(folder);
                Systems systems = new Systems(layout, captures)) {
            GatewayWatch watch = new GatewayWatch(home.log(), layout.url("/q/metrics"));
            String staged = setUpScenarios(systems, watch);
            ConsoleLogin login = ConsoleLogin.fresh(layout.url("/"));
            Operator operator = new Operator(finder, home.data());
            Shift shift = new Shift(systems, operator, new Voices(speech, ownSpeech), new Commentary(narrator, login));
            systems.configure(home.configuration(), home.settings() + Shift.SETTINGS, shift.patches() + staged);
            try (GatewayProcess gateway = start(home, systems);
                    shift) {
                boolean passed = playScenarios(gateway, layout, systems);
                watch.awaitLine("What was stored is in service");
                login.open(operator);
                shift.begin();
                narrator.say("Health and metrics: " + layout.url("/q/health") + ", " + layout.url("/q/metrics"));
                login.announce(narrator);
                gateway.awaitExit();
                return passed;
            }
        }
    }

    /** Returns the configuration of their patches. */
    private String setUpScenarios(Systems systems, GatewayWatch watch) {
        if (!scenarios.isEmpty()) {
            // The radio check is for whichever systems the scenarios have asked for.
            Stream.concat(scenarios.stream(), Stream.of(Scenario.RADIO_CHECK))
                    .distinct()
                    .forEach(scenario -> {
                        Stage stage = new Stage(scenario, systems, watch, narrator, speech);
                        acts.put(scenario, new Act(stage, scenario.setUp(stage)));
                    });
        }
        return acts.values().stream().map(act -> act.stage().configuration()).collect(Collectors.joining());
    }

    private GatewayProcess start(GatewayFolder home, Systems systems) throws IOException {
        narrator.announce("Starting the gateway between simulated systems: " + systems + ".");
        narrator.say("Its configuration is " + home.configuration() + ", and its log " + home.log());
        captures.start(home.startUpCapture());
        systems.startServers();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(home), "stop-gateway"));
        return new GatewayProcess(command, home.configuration(), home.log());
    }

    /** After Ctrl-C or SIGTERM the main thread may get no further. */
    private static void stop(GatewayFolder home) {
        GatewayProcess.stopAll();
        home.close();
    }

    private boolean playScenarios(GatewayProcess gateway, Layout layout, Systems systems)
            throws IOException, InterruptedException {
        startUp(gateway, layout, systems);
        if (scenarios.isEmpty()) {
            return true;
        }
        for (Scenario scenario : scenarios) {
            play(act(scenario));
        }
        narrator.announce("");
        return narrator.sumUp();
    }

    private void startUp(GatewayProcess gateway, Layout layout, Systems systems)
            throws IOException, InterruptedException {
        try {
            // A REGISTER sent before the gateway listens is repeated for seconds, and could undo a later withdrawal.
            gateway.awaitHealthy(layout.url("/q/metrics"));
            systems.startRadios();
            gateway.awaitHealthy(layout.url("/q/health/group/legs"));
            acts.values().forEach(act -> act.stage().awaitJoined());
            narrator.say("Every leg is up.");
            if (!scenarios.isEmpty()) {
                act(Scenario.RADIO_CHECK).script().play();
            }
        } finally {
            captures.finish();
        }
    }

    private void play(Act act) throws IOException {
        Stage stage = act.stage();
        Path own = Files.createDirectories(folder.resolve(stage.scenario.label()));
        Path capture = own.resolve("traffic.pcap");
        narrator.announce("");
        narrator.announce(stage.scenario.label() + ": " + stage.scenario.summary() + ".");
        long startNs = System.nanoTime();
        captures.start(capture);
        try {
            attempt("The scenario ran to its end", act.script()::play);
            attempt("Every call was cleared", stage::hangUp);
        } finally {
            captures.finish();
        }
        act.script().review(capture);
        stage.systems.radios().forEach(system -> system.review(narrator, startNs));
        List<String> violations = stage.systems.newViolations();
        narrator.check(
                violations.isEmpty(),
                "No protocol violations",
                violations.isEmpty() ? "no simulator saw any" : String.join("; ", violations));
        stage.recordings.save(own).forEach(file -> narrator.say("What was heard is in " + file));
        narrator.say("Every packet is in " + capture);
    }

    private void attempt(String claim, Step step) throws IOException {
        try {
            step.run();
        } catch (Waits.GaveUpException | IllegalStateException | UncheckedIOException e) {
            narrator.check(false, claim, String.valueOf(e.getMessage()));
        }
    }

    private Act act(Scenario scenario) {
        return Objects.requireNonNull(acts.get(scenario));
    }
}
