package io.crosspatch.server.bench;

import io.crosspatch.server.launch.GatewayProcess;
import io.crosspatch.server.launch.RealTime;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.codec.Vocoders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of the benchmark: it starts a gateway between simulated systems, loads it, and reports. */
public final class Bench {
    private static final long JOIN_LIMIT_MS = 300_000;
    private static final long DISCARD_EVERY_MS = 10_000;
    private static final List<Direction> IDLE_PAIRS =
            List.of(new Direction(Kind.MCPTT, Kind.P25), new Direction(Kind.MCPTT, Kind.TETRA));

    /** What was seen while the gateway ran. */
    private record Run(
            Tally tally,
            Usage gateway,
            Usage load,
            int patches,
            double readySeconds,
            double joinedSeconds,
            List<String> violations) {}

    private final Plan plan;
    private final String speechName;
    private final BenchFolder folder;
    private final String command;
    private final Consumer<String> progress;
    private final Vocoders vocoders = Vocoders.builtIn();
    private final Clips clips;
    private final Map<Direction, Course> courses = new LinkedHashMap<>();
    private boolean realTime;

    /** The gateway is started with {@code command}. */
    public Bench(
            Plan plan, Pcm speech, String speechName, BenchFolder folder, String command, Consumer<String> progress) {
        this.plan = plan;
        this.speechName = speechName;
        this.folder = folder;
        this.command = command;
        this.progress = progress;
        this.clips = new Clips(speech, vocoders);
    }

    public Report run() throws IOException, InterruptedException {
        progress.accept("Encoding the speech.");
        Stream.concat(plan.usedPairs().stream(), Traffic.emergencyPairs(plan).stream())
                .flatMap(pair -> Stream.of(pair, pair.reversed()))
                .distinct()
                .forEach(direction -> courses.put(direction, new Course(direction, clips, vocoders)));
        // Peers are other machines, which never wait for the gateway's threads.
        realTime = RealTime.start(RealTime.GATEWAY_PRIORITY + 1);
        try (Hosts hosts = Hosts.claim()) {
            Run run = load(hosts);
            Double rtpengine = null;
            if (plan.rtpengine() != null) {
                progress.accept("Giving rtpengine the same load.");
                rtpengine =
                        RtpengineLoad.cpuPercent(plan, plan.rtpengine(), hosts, clips, folder.file("rtpengine.log"));
            }
            save(run);
            return report(run, rtpengine);
        }
    }

    private Run load(Hosts hosts) throws IOException, InterruptedException {
        Agenda agenda = new Agenda();
        FirstCalls firstCalls = new FirstCalls(hosts);
        try (Testbed testbed = new Testbed(hosts, firstCalls)) {
            Traffic traffic = new Traffic(plan, testbed, courses, agenda);
            for (int idle = 0; testbed.patches() < plan.patches(); idle++) {
                testbed.addLane(IDLE_PAIRS.get(idle % IDLE_PAIRS.size()), 0, "");
            }
            folder.prepare(testbed, plan, command);
            testbed.start();
            progress.accept("Starting a gateway with " + testbed.patches() + " patches.");
            long startNs = System.nanoTime();
            try (GatewayProcess gateway = new GatewayProcess(command, folder.configuration(), folder.log())) {
                gateway.awaitHealthy(hosts.url("/q/health/ready"));
                double readySeconds = secondsSince(startNs);
                awaitJoined(testbed);
                double joinedSeconds = secondsSince(startNs);
                Times first = firstCalls.place(traffic.firstLanes(), testbed);

                progress.accept("Loading it for " + plan.warmUpSeconds() + " s, and then measuring for "
                        + plan.seconds() + " s.");
                // What the set-up has left would otherwise be copied in mid-run, and the pause counted as delay.
                System.gc();
                Tally tally = new Tally(Window.after(plan.warmUpSeconds(), plan.seconds()), courses.values());
                tally.addFirstCalls(first);
                Usage usage = new Usage(gateway.handle(), tally.window, agenda);
                Usage own = new Usage(ProcessHandle.current(), tally.window, agenda);
                traffic.begin(tally);
                keepSmall(testbed, agenda, tally.window);
                RealTime.during(RealTime.GATEWAY_PRIORITY, agenda::run);
                return new Run(tally, usage, own, testbed.patches(), readySeconds, joinedSeconds, testbed.violations());
            }
        }
    }

    private void awaitJoined(Testbed testbed) throws IOException, InterruptedException {
        for (long waitedMs = 0; testbed.unjoined() > 0; waitedMs += 100) {
            if (waitedMs > JOIN_LIMIT_MS) {
                throw new IOException(testbed.unjoined() + " patches did not come up; see " + folder.log());
            }
            Thread.sleep(100);
        }
    }

    private static void keepSmall(Testbed testbed, Agenda agenda, Window window) {
        long everyNs = TimeUnit.MILLISECONDS.toNanos(DISCARD_EVERY_MS);
        for (long timeNs = window.fromNs() + everyNs; window.holds(timeNs); timeNs += everyNs) {
            agenda.at(timeNs, testbed::discardLogs);
        }
    }

    private void save(Run run) throws IOException {
        run.gateway.write(folder.file("usage.csv"));
        run.tally.floor.write(folder.file("floor.hgrm"));
        run.tally.setUp.write(folder.file("call-setup.hgrm"));
        for (Tally.Way way : run.tally.ways.values()) {
            way.delay.write(folder.file(way.course.direction + ".hgrm"));
        }
    }

    private Report report(Run run, @Nullable Double rtpengine) throws IOException, InterruptedException {
        progress.accept("Scoring what was heard.");
        Tally tally = run.tally;
        BareCodecs codecs = new BareCodecs(clips, vocoders);
        Quality quality = new Quality(clips, plan.scorer(), folder.file("audio"));
        List<Report.Way> ways = new ArrayList<>();
        double carried = 0;
        double codecPercent = 0;
        for (Tally.Way way : tally.ways.values()) {
            double streams = way.carriedMs / 1e3 / tally.window.seconds();
            carried += streams;
            codecPercent += streams * codecs.percent(way.course.direction);
            ways.add(describe(way, quality.of(way)));
        }
        return new Report(
                new Report.Load(
                        plan.overs(),
                        Report.rounded(carried, 1),
                        plan.seconds(),
                        run.patches,
                        plan.roster(),
                        speechName,
                        realTime),
                tally.losses(),
                tally.delays(),
                new Report.Cost(
                        Report.rounded(run.gateway.cpuPercent(), 1),
                        Report.rounded(codecPercent, 1),
                        rtpengine,
                        Report.rounded(run.load.cpuPercent(), 1),
                        Report.rounded(run.gateway.mostRssMb(), 1),
                        run.readySeconds,
                        run.joinedSeconds),
                ways,
                run.violations);
    }

    private static Report.Way describe(Tally.Way way, Quality.@Nullable Scores scores) {
        Direction direction = way.course.direction;
        return new Report.Way(
                direction.toString(),
                way.delay.count(),
                Report.rounded(way.course.lookAheadMs(), 1),
                direction.reframingMs(),
                direction.forcedMs(),
                way.delay.ms(50),
                way.delay.ms(99),
                way.delay.ms(100),
                scores == null ? null : scores.stoi(),
                scores == null ? null : scores.score());
    }

    private static double secondsSince(long startNs) {
        return Report.rounded((System.nanoTime() - startNs) / 1e9, 1);
    }
}
