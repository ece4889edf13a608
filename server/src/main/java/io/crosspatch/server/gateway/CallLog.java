package io.crosspatch.server.gateway;

import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import java.util.Locale;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the patches' notices to the log. Every line of one call begins with the same tag, such as {@code [fire#12]}. */
public final class CallLog {
    private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private CallLog() {}

    static void write(Logged report) {
        if (report.notice() instanceof Notice.Detail) {
            return;
        }
        if (isTrouble(report.notice())) {
            LOG.warn("{}", line(report));
        } else {
            LOG.info("{}", line(report));
        }
    }

    public static String line(Logged report) {
        String tag = report.call() == 0 ? report.patch().name() : report.patch().name() + "#" + report.call();
        return printable("[" + tag + "] " + describe(report.notice()));
    }

    /** Names and reasons come from peers, who must not be able to forge a line. */
    static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("?");
    }

    private static String describe(Notice notice) {
        if (notice instanceof Notice.CallBegan began) {
            return "call began on " + began.leg()
                    + (began.caller().identity() == null ? "" : ", from " + began.caller());
        } else if (notice instanceof Notice.CallEnded ended) {
            return "call ended: " + ended.reason();
        } else if (notice instanceof Notice.LegNews news) {
            return news.leg() + " " + news.text();
        } else if (notice instanceof Notice.FloorWon won) {
            return won.over() + ": " + won.talker() + " on " + won.over().leg() + " has the floor";
        } else if (notice instanceof Notice.FloorQueued queued) {
            return queued.over() + ": " + queued.talker() + " is number " + queued.position() + " in the queue";
        } else if (notice instanceof Notice.Losing losing) {
            return losing.over() + ": " + losing.talker() + " on "
                    + losing.over().leg() + " is talking without the floor, as losing audio";
        } else if (notice instanceof Notice.Distress distress) {
            return describe(distress);
        } else if (notice instanceof Notice.NoCapacity lack) {
            return (lack.preempted() ? "call pre-empted" : "call refused") + ": '"
                    + lack.limit().setting() + "' is used up";
        } else if (notice instanceof Notice.RegroupChanged changed) {
            return changed.text();
        }
        return notice instanceof Notice.OverRecord over ? describe(over) : notice.toString();
    }

    private static String describe(Notice.Distress distress) {
        String kind = switch (distress.kind()) {
            case EMERGENCY -> "EMERGENCY";
            case IMMINENT_PERIL -> "IMMINENT PERIL";
            case ALERT -> "EMERGENCY ALERT";
        };
        if (distress.ending() != null) {
            return kind + " of " + distress.initiator() + " is over: " + distress.ending();
        }
        return kind + " from " + distress.initiator() + " on " + distress.leg()
                + (distress.location() == null ? "" : ", at " + distress.location());
    }

    private static String describe(Notice.OverRecord over) {
        if (!over.hadFloor()) {
            return over.over() + ": " + over.talker() + " on " + over.over().leg() + " never had the floor: "
                    + over.ending();
        }
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: %s talked for %.1f s: %s",
                over.over(),
                over.talker(),
                over.talkedMs() / 1000.0,
                over.ending()));
        for (Notice.Reception reception : over.receptions()) {
            text.append("; ")
                    .append(reception.leg())
                    .append(
                            switch (reception.heard()) {
                                case ALL -> " heard it all";
                                case PART -> " missed part (" + reception.reason() + ")";
                                case NONE -> " missed it (" + reception.reason() + ")";
                            });
        }
        return text.toString();
    }

    private static boolean isTrouble(Notice notice) {
        return (notice instanceof Notice.LegNews news && news.trouble())
                || notice instanceof Notice.Distress
                || (notice instanceof Notice.OverRecord over
                        && over.receptions().stream().anyMatch(reception -> reception.heard() != Notice.Heard.ALL));
    }
}
