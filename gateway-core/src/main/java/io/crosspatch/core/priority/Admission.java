package io.crosspatch.core.priority;

import io.crosspatch.core.call.Urgency;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Shares the gateway's capacity among calls. When it runs out, a call takes the seat of one that is resting, or else of
 * the lowest below it. An emergency always gets one, and keeps it. Patches on every thread share this; the lock covers one scan.
 */
public final class Admission {
    /** A stable sort by this leaves the oldest of equals first. */
    private static final Comparator<Standing> WEAKEST_FIRST = Comparator.<Standing, Boolean>comparing(
                    standing -> !standing.resting())
            .thenComparing(Standing::urgency)
            .thenComparingInt(Standing::level);

    /** A resting call is one in its hang time, which loses no speech by ending. */
    public record Standing(Urgency urgency, int level, boolean resting) {
        private boolean isEmergency() {
            return !Urgency.EMERGENCY.exceeds(urgency);
        }
    }

    private int capacity;
    private final Map<Seat, Standing> seated = new LinkedHashMap<>();

    public Admission(int capacity) {
        this.capacity = capacity;
    }

    /** No call is ended to come down to a lower one. */
    public synchronized void setCapacity(int changed) {
        capacity = changed;
    }

    public synchronized int seatsTaken() {
        return seated.size();
    }

    /** {@code onLost} runs on the thread of the call that took the seat, and must only wake the seat's own. */
    public Seat seat(Runnable onLost) {
        return new Seat(onLost);
    }

    private synchronized boolean take(Seat seat, Standing standing) {
        boolean lost = seat.lost;
        seat.lost = false;
        if (!seated.containsKey(seat)) {
            boolean room = seated.size() < capacity || ((!lost || standing.isEmergency()) && evictFor(standing));
            if (!room && !standing.isEmergency()) {
                return false;
            }
        }
        seated.put(seat, standing);
        return true;
    }

    private boolean evictFor(Standing newcomer) {
        Optional<Seat> victim = seated.entrySet().stream()
                .filter(other -> !other.getValue().isEmergency())
                .min(Map.Entry.comparingByValue(WEAKEST_FIRST))
                .filter(weakest -> WEAKEST_FIRST.compare(weakest.getValue(), newcomer) < 0)
                .map(Map.Entry::getKey);
        victim.ifPresent(seat -> {
            seated.remove(seat);
            seat.lost = true;
            seat.onLost.run();
        });
        return victim.isPresent();
    }

    private synchronized void free(Seat seat) {
        seated.remove(seat);
        seat.lost = false;
    }

    /** One patch's place. Use it only on that patch's thread. */
    public final class Seat {
        private final Runnable onLost;
        private volatile boolean lost;
        private @Nullable Standing held;

        private Seat(Runnable onLost) {
            this.onLost = onLost;
        }

        /** Takes or keeps the seat. False means that the call must end. */
        public boolean hold(Standing standing) {
            if (lost || !standing.equals(held)) {
                held = take(this, standing) ? standing : null;
            }
            return held != null;
        }

        public void release() {
            if (held != null) {
                held = null;
                free(this);
            }
        }
    }
}
