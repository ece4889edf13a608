package io.crosspatch.simulator;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** How one over is sent. A new one is a well-behaved talker on a perfect network. Finish it before talking. */
public final class Manner {
    public enum Habit {
        /** Takes the floor from whoever has it: a revoke on MCPTT, a pre-emptive transmit priority on P25. */
        PREEMPTS,
        /** Talks without asking or waiting. On P25 this is a self-grant. */
        SELF_GRANTS,
        /** Never repeats its request for the floor, so that nothing hides the loss of it. */
        ASKS_ONCE,
        /** Talks on after Floor Revoke or Mute. */
        IGNORES_REVOKE,
        /** The Floor Release, Floor Idle or End that closes the over is lost, with all its repeats. */
        LOSES_RELEASE,
        /** Is gone after the last frame, which leaves the floor to somebody's timer. */
        VANISHES,
        /** Marks the over, and the INVITE too if it starts the call. */
        EMERGENCY,
        /** MCPTT: as {@link #EMERGENCY}. */
        IMMINENT_PERIL,
        /** MCPTT and TETRA: the call that it starts is a broadcast. */
        BROADCAST,
        /** Home: talks although the gateway is not affiliated or registered, and invites it as soon as it is. */
        STARTS_ALONE,
        /** P25: the call that it starts is a confirmed one. */
        CONFIRMED,
        /** P25: sends the console control word. */
        CONSOLE,
        /** P25 home: goes out with the L bit, beside whoever has the floor. */
        LOSING,
        /** MCPTT member: the INVITE is also the floor request. */
        IMPLICIT_REQUEST,
        /** MCPTT and TETRA home: Floor Taken or TX GRANTED follows the second voice packet. */
        VOICE_BEFORE_TAKEN,
        /** P25: flags the call, packets and sync as AES-256. Clear frames go as they are: see {@link Sealing}. */
        ENCRYPTED,
        /** P25: sends no header word, as some equipment does. */
        NO_HEADER_WORD,
        /** TETRA: asks that the name be not shown. */
        WITHHOLDS_NAME,
        /** Sends each frame at its own time or as soon after as it can, even if this process has stalled. */
        KEEPS_TIME
    }

    private final Set<Habit> habits = new HashSet<>();
    private int priority = 4;
    private int namedFromFrame;
    private OptionalInt callPriority = OptionalInt.empty();
    private int servicePriority = 4;
    int framesPerPacket = 1;
    long burstMs;
    long silenceMs;
    Set<Integer> dropped = Set.of();
    Set<Integer> duplicated = Set.of();
    Set<Integer> late = Set.of();
    private Set<Integer> stolen = Set.of();

    public static Manner of(Habit... habits) {
        Manner manner = new Manner();
        manner.habits.addAll(List.of(habits));
        return manner;
    }

    /** The floor priority on MCPTT; on P25 the transmit priority's octet; on TETRA the demand's, 0 to 3. */
    public Manner priority(int value) {
        priority = value;
        return this;
    }

    /** For the INVITE, if it starts the call: the level in Resource-Priority on MCPTT, in Priority on P25, or TETRA's. */
    public Manner callPriority(int level) {
        callPriority = OptionalInt.of(level);
        return this;
    }

    /** P25: the priority in the service options, 0 to 7. */
    public Manner servicePriority(int level) {
        servicePriority = level;
        return this;
    }

    /** P25 allows 1 to 3. */
    public Manner framesPerPacket(int frames) {
        if (frames < 1) {
            throw new IllegalArgumentException("a packet needs at least one frame");
        }
        framesPerPacket = frames;
        return this;
    }

    /** Holds packets back, and sends them together this far apart. */
    public Manner inBursts(long apartMs) {
        burstMs = apartMs;
        return this;
    }

    /** Sends nothing for this long after the grant. */
    public Manner silentFor(long ms) {
        silenceMs = ms;
        return this;
    }

    /** Packets count from 0. */
    public Manner dropping(Integer... packets) {
        dropped = Set.of(packets);
        return this;
    }

    public Manner duplicating(Integer... packets) {
        duplicated = Set.of(packets);
        return this;
    }

    /** Each of these packets goes just after the next. */
    public Manner reordering(Integer... packets) {
        late = Set.of(packets);
        return this;
    }

    /** P25: the talker is unknown before this frame, counted from 0. */
    public Manner namedFromFrame(int index) {
        namedFromFrame = index;
        return this;
    }

    /** TETRA: the first half of each of these packets is stolen for signalling, and its frame is lost. */
    public Manner stealing(Integer... packets) {
        stolen = Set.of(packets);
        return this;
    }

    public boolean steals(int packet) {
        return stolen.contains(packet);
    }

    public boolean has(Habit habit) {
        return habits.contains(habit);
    }

    public int priority() {
        return priority;
    }

    public OptionalInt callPriority() {
        return callPriority;
    }

    public int servicePriority() {
        return servicePriority;
    }

    public int framesPerPacket() {
        return framesPerPacket;
    }

    public boolean isNamedAt(int frame) {
        return frame >= namedFromFrame;
    }

    /** Whether the gateway is told that the over has ended. */
    public boolean releases() {
        return !has(Habit.LOSES_RELEASE) && !has(Habit.VANISHES);
    }
}
