package io.crosspatch.core.time;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets only a few exchanges with one peer run at once, so that thousands of groups which all register or renew together
 * overflow no buffer and hold up no call. Patches on every thread share this; a lock covers only work on a queue.
 */
public final class Pacer {
    static final int AT_ONCE = 16;

    /** An exchange keeps its place this long however soon it is answered, which makes at most 320 a second. */
    static final long SHORTEST_MS = 50;

    /** And no longer than this, so that those which the peer ignores do not hold up the rest. */
    static final long LONGEST_MS = 1_000;

    /** Between two checks that all is still well, so that an idle gateway costs little however many groups it has. */
    static final long ROUTINE_MS = 100;

    private final Lane needed = new Lane(AT_ONCE, SHORTEST_MS, LONGEST_MS);
    private final Lane routine = new Lane(1, ROUTINE_MS, ROUTINE_MS);

    /** The exchange runs on {@code thread}, and is given what to run there when it has its outcome. */
    public Chore chore(Scheduler thread, Consumer<Runnable> exchange) {
        return new Chore(thread, exchange);
    }

    /** The peer has forgotten one group, so the routine checks that are waiting have become needed. */
    public void hurry() {
        routine.drain().forEach(chore -> chore.thread.execute(chore::hurry));
    }

    private static final class Lane {
        private final long shortestMs;
        private final long longestMs;
        private final Set<Chore> waiting = new LinkedHashSet<>();
        private int freePlaces;

        Lane(int places, long shortestMs, long longestMs) {
            this.freePlaces = places;
            this.shortestMs = shortestMs;
            this.longestMs = longestMs;
        }

        /** Gives whether it may run at once. */
        synchronized boolean enter(Chore chore) {
            if (freePlaces == 0) {
                waiting.add(chore);
                return false;
            }
            freePlaces--;
            return true;
        }

        synchronized void withdraw(Chore chore) {
            waiting.remove(chore);
        }

        synchronized List<Chore> drain() {
            List<Chore> all = List.copyOf(waiting);
            waiting.clear();
            return all;
        }

        void passOn() {
            Chore next = successor();
            if (next != null) {
                next.thread.execute(() -> next.begin(this));
            }
        }

        /** Gives the chore to which a place passes, or else frees it. */
        private synchronized @Nullable Chore successor() {
            Iterator<Chore> queue = waiting.iterator();
            if (!queue.hasNext()) {
                freePlaces++;
                return null;
            }
            Chore first = queue.next();
            queue.remove();
            return first;
        }
    }

    /** An exchange that is needed again and again. Use it only on its thread. */
    public final class Chore {
        private final Scheduler thread;
        private final Consumer<Runnable> exchange;
        private @Nullable Lane waitingIn;

        private Chore(Scheduler thread, Consumer<Runnable> exchange) {
            this.thread = thread;
            this.exchange = exchange;
        }

        /** Runs it before this returns if there is room, and otherwise once, in its turn. */
        public void request() {
            if (!needed.equals(waitingIn)) {
                cancel();
                enter(needed);
            }
        }

        /** The same in a slower queue, for an exchange that only confirms what is known. */
        public void requestAsRoutine() {
            if (waitingIn == null) {
                enter(routine);
            }
        }

        /** One that has yet to begin is no longer needed. */
        public void cancel() {
            if (waitingIn != null) {
                waitingIn.withdraw(this);
                waitingIn = null;
            }
        }

        private void hurry() {
            if (waitingIn != null) {
                request();
            }
        }

        private void enter(Lane lane) {
            waitingIn = lane;
            if (lane.enter(this)) {
                begin(lane);
            }
        }

        private void begin(Lane lane) {
            if (!lane.equals(waitingIn)) {
                lane.passOn();
                return;
            }
            cancel();
            long beganMs = thread.nowMs();
            Timer place = new Timer(thread);
            place.start(lane.longestMs, lane::passOn);
            exchange.accept(() -> {
                if (place.isRunning()) {
                    place.startAt(beganMs + lane.shortestMs, lane::passOn);
                }
            });
        }
    }
}
