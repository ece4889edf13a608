package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.jspecify.annotations.Nullable;

/**
 * Hashes passwords one at a time, and rests after each for as long as it took, so that no flood of logins gets more than
 * half of one core. It uses bcrypt, since the megabytes that Argon2 holds would lengthen the collector's pauses in voice.
 */
public final class Hasher {
    private static final int USUAL_COST = 12;
    private static final int SALT_OCTETS = 16;
    private static final int MOST_WAITING = 16;
    private static final long LONGEST_REST_NS = TimeUnit.SECONDS.toNanos(1);

    /** Each has its own queue, and they take turns, so that strangers cannot keep the control room waiting. */
    enum Lane {
        FAMILIAR,
        STRANGER
    }

    private record Line(Semaphore places, ReentrantLock front) {
        Line() {
            this(new Semaphore(MOST_WAITING), new ReentrantLock(true));
        }
    }

    private final int cost;
    private final Line familiar = new Line();
    private final Line strangers = new Line();
    private final ReentrantLock turn = new ReentrantLock(true);
    private long restedAtNs = System.nanoTime();

    public Hasher() {
        this(USUAL_COST);
    }

    Hasher(int cost) {
        this.cost = cost;
    }

    String hash(String password) {
        return inTurn(Lane.FAMILIAR, () -> generate(password));
    }

    /** With no hash it takes just as long to say no, so the time does not tell which names are accounts. */
    boolean matches(Lane lane, String password, @Nullable String hash) {
        return inTurn(
                lane,
                () -> hash == null
                        ? generate(password).isEmpty()
                        : OpenBSDBCrypt.checkPassword(hash, condensed(password)));
    }

    <T> T inTurn(Lane lane, Supplier<T> work) {
        Line line = lane == Lane.FAMILIAR ? familiar : strangers;
        if (!line.places().tryAcquire()) {
            throw new Refusal(Refusal.Kind.THROTTLED, "too many logins are being checked; try again in a few seconds");
        }
        line.front().lock();
        try {
            return alone(work);
        } finally {
            line.front().unlock();
            line.places().release();
        }
    }

    private <T> T alone(Supplier<T> work) {
        turn.lock();
        try {
            while (restedAtNs - System.nanoTime() > 0) {
                LockSupport.parkNanos(restedAtNs - System.nanoTime());
            }
            long beganNs = System.nanoTime();
            T result = work.get();
            long endedNs = System.nanoTime();
            restedAtNs = endedNs + Math.min(endedNs - beganNs, LONGEST_REST_NS);
            return result;
        } finally {
            turn.unlock();
        }
    }

    private String generate(String password) {
        return OpenBSDBCrypt.generate(condensed(password), Secrets.octets(SALT_OCTETS), cost);
    }

    /** Bcrypt reads no further than 72 octets. */
    private static char[] condensed(String password) {
        return Secrets.derive("password", PasswordRules.normal(password)).toCharArray();
    }
}
