package io.crosspatch.server.bench;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A report for people. */
public final class ReportText {
    private static final String ROW = "%-17s %7s %7s %7s %11s %10s %8s %6s %6s%n";

    private ReportText() {}

    public static void print(Report report, PrintWriter out) {
        Report.Load load = report.load();
        line(
                out,
                "Load",
                "%d overs at once for %d s, on %d patches; %.1f were heard at once",
                load.overs(),
                load.seconds(),
                load.patches(),
                load.oversCarried());
        line(out, "Speech", "%s", load.speech());
        line(out, "Priority", "%s", load.realTime() ? "real-time" : "ordinary, which adds delay; allow rtprio 6");
        print(report.losses(), out);
        print(report.delays(), report.losses().emergenciesFailed(), out);
        print(report.cost(), out);
        report.violations().forEach(violation -> line(out, "Violation", "%s", violation));
        out.println();
        out.printf(ROW, "Added delay, ms", "p50", "p99", "most", "look-ahead", "reframing", "+packet", "STOI", "score");
        for (Report.Way way : report.directions()) {
            out.printf(
                    ROW,
                    way.direction(),
                    shown(way.addedDelayMsP50()),
                    shown(way.addedDelayMsP99()),
                    shown(way.addedDelayMsMax()),
                    way.lookAheadMs(),
                    way.reframingMs(),
                    way.forcedPacketMs(),
                    shown(way.stoi()),
                    shown(way.score()));
        }
    }

    private static void print(Report.Losses losses, PrintWriter out) {
        line(
                out,
                "Overs",
                "%d whole, %d damaged, %d unheard",
                losses.oversWhole(),
                losses.oversDamaged(),
                losses.oversUnheard());
        line(
                out,
                "Frames",
                "%d lost of %d; %d left out of pauses, %d put in",
                losses.framesLost(),
                losses.framesExpected(),
                losses.framesSkipped(),
                losses.framesExtra());
    }

    private static void print(Report.Delays delays, long emergenciesFailed, PrintWriter out) {
        line(
                out,
                "Added delay",
                "%s at p99, in the worst direction; the load itself sent %s late at p99",
                ms(delays.addedDelayMsP99()),
                ms(delays.loadLateMsP99()));
        line(out, "Floor", "%s at p99 of %d", ms(delays.floorMsP99()), delays.floorSamples());
        line(
                out,
                "Call set-up",
                "%s at p99 of %d; the slowest first call: %s",
                ms(delays.callSetupMsP99()),
                delays.callSetupSamples(),
                ms(delays.firstCallMs()));
        if (delays.emergencySamples() + emergenciesFailed > 0) {
            line(
                    out,
                    "Emergencies",
                    "%s to the floor at p99 of %d; %d failed",
                    ms(delays.emergencyMsP99()),
                    delays.emergencySamples(),
                    emergenciesFailed);
        }
    }

    private static void print(Report.Cost cost, PrintWriter out) {
        line(
                out,
                "CPU",
                "%.1f%% of a core%s%s; the load itself took %.1f%%",
                cost.cpuPercent(),
                against(cost.cpuPercent(), cost.codecCpuPercent(), "the bare codecs'"),
                against(cost.cpuPercent(), Objects.requireNonNullElse(cost.rtpengineCpuPercent(), 0.0), "rtpengine's"),
                cost.loadCpuPercent());
        line(out, "Memory", "%.0f MB resident at most", cost.rssMb());
        line(
                out,
                "Start",
                "listening after %.1f s, and every leg up after %.1f s",
                cost.readySeconds(),
                cost.joinedSeconds());
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private static void line(PrintWriter out, String title, String format, Object... values) {
        out.printf("%-12s %s%n", title, String.format(Locale.ROOT, format, values));
    }

    private static String against(double percent, double other, String whose) {
        return other > 0 ? String.format(Locale.ROOT, ", %.2f times %s %.1f%%", percent / other, whose, other) : "";
    }

    private static String ms(@Nullable Double value) {
        return value == null ? "not measured" : value + " ms";
    }

    private static String shown(@Nullable Double value) {
        return value == null ? "-" : value.toString();
    }
}
