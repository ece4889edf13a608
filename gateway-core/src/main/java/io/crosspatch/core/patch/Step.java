package io.crosspatch.core.patch;

import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Notice;
import java.util.ArrayList;
import java.util.List;

/** One turn of a patch: the time, the commands given so far, and when to wake next. */
final class Step {
    /** A handful are usual. Rules that undid each other for ever would stop every call on their thread. */
    private static final int MOST_ROUNDS = 1_000;

    final long nowMs;
    private final Call call;
    private final List<Command> commands = new ArrayList<>();
    private long deadlineMs = Long.MAX_VALUE;
    private boolean changed;

    Step(Call call, long nowMs) {
        this.call = call;
        this.nowMs = nowMs;
    }

    void order(Command command) {
        commands.add(command);
        again();
    }

    /** Has the rules run once more, for a change of state that gave no command. */
    void again() {
        changed = true;
    }

    void report(Notice notice) {
        order(call.report(notice));
    }

    /** Whether a time has come. If not, the patch will be woken then: asking is what sets a timer. */
    boolean isDue(long timeMs) {
        if (timeMs > nowMs) {
            deadlineMs = Math.min(deadlineMs, timeMs);
        }
        return timeMs <= nowMs;
    }

    /** Runs the rules until they have nothing to add, and gives the deadline of the final state. */
    long untilSettled(Runnable rules) {
        int rounds = 0;
        do {
            if (++rounds > MOST_ROUNDS) {
                throw new IllegalStateException("the rules do not settle: "
                        + commands.stream().limit(20).toList());
            }
            changed = false;
            deadlineMs = Long.MAX_VALUE;
            rules.run();
        } while (changed);
        return deadlineMs;
    }

    List<Command> commands() {
        return commands;
    }
}
