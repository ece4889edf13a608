package io.crosspatch.server.demo;

import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.Simulator;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The live demo's traffic: a county's radio users at work, for as long as the demo runs. */
final class Shift implements AutoCloseable {
    static final String SETTINGS = "records: {audio: true}\n";

    private interface Round {
        void play(int number) throws InterruptedException;
    }

    private static final String PATCH = """
              %s:
                hang-time: 5s  # short, so that the log has many calls
                legs:
            %s""";

    private static final int APART_MS = 2_000;
    private static final int LISTEN_MS = 200;
    private static final int LISTENS_A_SWEEP = 300;
    private static final int AFTER_MISHAP_MS = 5_000;

    private final Systems systems;
    private final Commentary commentary;
    private final List<Routine> routines;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Shift(Systems systems, Operator operator, Voices voices, Commentary commentary) {
        Function<String, Net> net = name -> new Net(name, voices, commentary);
        this.systems = systems;
        this.commentary = commentary;
        this.routines = List.of(
                new SpareRoutine(systems, operator, net),
                new FireRoutine(systems, net.apply("fire")),
                new AmbulanceRoutine(systems, net.apply("ems")),
                new PoliceRoutine(systems, net.apply("police")),
                new PrivateRoutine(systems, net.apply("private")));
    }

    static String mcpttLeg(String group, Home home) {
        return "system: %s, group: \"%s\", home: %s".formatted(McpttSystem.BROADBAND.label(), group, home.label());
    }

    static String legs(String... legs) {
        return Arrays.stream(legs).map(leg -> "      - {" + leg + "}\n").collect(Collectors.joining());
    }

    static String patch(Net net, String legs) {
        return PATCH.formatted(net.name, legs);
    }

    String patches() {
        return routines.stream().map(Routine::patch).collect(Collectors.joining());
    }

    /** Call it when the gateway has every leg up. */
    void begin() {
        routines.forEach(Routine::prepare);
        threads.execute(() -> repeat(0, this::listen));
        for (Routine routine : routines) {
            threads.execute(() -> repeat((long) routines.indexOf(routine) * APART_MS, routine::play));
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void listen(int round) throws InterruptedException {
        Thread.sleep(LISTEN_MS);
        routines.forEach(routine -> routine.nets().forEach(Net::listen));
        if (round % LISTENS_A_SWEEP == 0) {
            systems.simulators().forEach(Simulator::discardLogs);
        }
    }

    /** A round that goes wrong, as it may when the user ends its call, is given up for the next. */
    private void repeat(long afterMs, Round round) {
        try {
            Thread.sleep(afterMs);
            for (int number = 0; !threads.isShutdown(); number = Math.max(0, number + 1)) {
                try {
                    round.play(number);
                } catch (RuntimeException e) {
                    Thread.sleep(AFTER_MISHAP_MS);
                    commentary.say("", "A simulated user gave up: " + e.getMessage());
                }
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }
}
