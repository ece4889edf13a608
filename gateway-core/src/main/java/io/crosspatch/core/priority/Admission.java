package io.crosspatch.core.priority;

import io.crosspatch.core.call.Limit;
import io.crosspatch.core.call.Urgency;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Shares the gateway's capacity among calls. When it runs out, a call takes the seat of one that is resting, or else of
 * the lowest below it, among those that hold what it lacks. An emergency always gets a seat, and keeps it. Patches on
 * every thread share this; the seats are kept in order, so the lock covers a look at the weakest few.
 */
public final class Admission {
    private static final Comparator<Standing> WEAKEST_FIRST = Comparator.<Standing, Boolean>comparing(
                    standing -> !standing.resting())
            .thenComparing(Standing::urgency)
            .thenComparingInt(Standing::level);

    private static final Comparator<Tenure> FIRST_TO_GO =
            Comparator.comparing(Tenure::standing, WEAKEST_FIRST).thenComparingLong(Tenure::serial);

    /**
     * What a call needs, and by what right.
     *
     * @param resting whether it is in its hang time, and so loses no speech by ending
     * @param encoders how much of the transcoding capacity it takes
     */
    public record Standing(Urgency urgency, int level, boolean resting, int encoders) {
        private boolean isEmergency() {
            return !Urgency.EMERGENCY.exceeds(urgency);
        }

        private boolean outranks(Standing other) {
            return !resting && WEAKEST_FIRST.compare(this, other) > 0;
        }
    }

    private record Tenure(Seat seat, Standing standing, long serial) {}

    // Neither has the emergencies, which never give way.
    private final NavigableSet<Tenure> anyCalls = new TreeSet<>(FIRST_TO_GO);
    private final NavigableSet<Tenure> transcodedCalls = new TreeSet<>(FIRST_TO_GO);

    private Capacity capacity;
    private int calls;
    private int encoders;
    private long serials;

    public Admission(Capacity capacity) {
        this.capacity = capacity;
    }

    /** With no limit on transcoding. */
    public Admission(int calls) {
        this(new Capacity(calls, Integer.MAX_VALUE));
    }

    /** No call is ended to come down to a lower one. */
    public synchronized void setCapacity(Capacity changed) {
        capacity = changed;
    }

    public synchronized Capacity inUse() {
        return new Capacity(calls, encoders);
    }

    /** {@code onLost} runs on the thread of the call that took the seat, and must only wake the seat's own. */
    public Seat seat(Runnable onLost) {
        return new Seat(onLost);
    }

    /** Gives what is lacking, if anything. The calls that must give way are added to {@code victims}. */
    private synchronized @Nullable Limit take(Seat seat, Standing standing, List<Seat> victims) {
        Tenure before = seat.tenure;
        free(seat);
        // A call that needs more than there is may still have all of it. Past a limit, it need free only what it adds.
        int needed = Math.min(standing.encoders(), capacity.transcoding());
        int added = needed - (before == null ? 0 : before.standing().encoders());
        int lacking = Math.min(added, encoders + needed - capacity.transcoding());
        if (!chooseVictims(standing, lacking, victims) && !standing.isEmergency()) {
            victims.clear();
            return Limit.TRANSCODING;
        }
        if (before == null && victims.isEmpty() && calls >= capacity.calls()) {
            if (!anyCalls.isEmpty() && standing.outranks(anyCalls.first().standing())) {
                victims.add(anyCalls.first().seat());
            } else if (!standing.isEmergency()) {
                return Limit.CALLS;
            }
        }
        for (Seat victim : victims) {
            free(victim);
            victim.lost = true;
        }
        enter(new Tenure(seat, standing, before == null ? ++serials : before.serial()));
        return null;
    }

    /** Gives whether they would free enough encoders. */
    private boolean chooseVictims(Standing newcomer, int lacking, List<Seat> victims) {
        int freed = 0;
        Tenure weakest = lacking <= 0 || transcodedCalls.isEmpty() ? null : transcodedCalls.first();
        while (freed < lacking && weakest != null && newcomer.outranks(weakest.standing())) {
            victims.add(weakest.seat());
            freed += weakest.standing().encoders();
            weakest = transcodedCalls.higher(weakest);
        }
        return freed >= lacking;
    }

    private void enter(Tenure tenure) {
        Standing standing = tenure.standing();
        tenure.seat().tenure = tenure;
        calls++;
        encoders += standing.encoders();
        if (!standing.isEmergency()) {
            anyCalls.add(tenure);
            if (standing.encoders() > 0) {
                transcodedCalls.add(tenure);
            }
        }
    }

    private synchronized void free(Seat seat) {
        Tenure tenure = seat.tenure;
        seat.tenure = null;
        seat.lost = false;
        if (tenure != null) {
            calls--;
            encoders -= tenure.standing().encoders();
            anyCalls.remove(tenure);
            transcodedCalls.remove(tenure);
        }
    }

    /** One patch's place. Use it only on that patch's thread. */
    public final class Seat {
        private final Runnable onLost;
        private volatile boolean lost;

        /** Under the lock. */
        private @Nullable Tenure tenure;

        private @Nullable Standing held;

        private Seat(Runnable onLost) {
            this.onLost = onLost;
        }

        /** Takes or keeps the seat. Gives what the gateway lacks if the call must end, and otherwise null. */
        public @Nullable Limit hold(Standing standing) {
            if (!lost && standing.equals(held)) {
                return null;
            }
            List<Seat> victims = new ArrayList<>();
            Limit lacking = take(this, standing, victims);
            held = lacking == null ? standing : null;
            victims.forEach(victim -> victim.onLost.run());
            return lacking;
        }

        public void release() {
            if (held != null) {
                held = null;
                free(this);
            }
        }
    }
}
