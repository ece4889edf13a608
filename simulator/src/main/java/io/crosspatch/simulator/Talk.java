package io.crosspatch.simulator;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One over by a simulated talker, from the press of the button. Times are those of {@link System#nanoTime}. */
public interface Talk {
    enum Outcome {
        /** Every frame was sent, or the talker let go. */
        FINISHED,
        DENIED,
        /** By Floor Revoke, or by a higher priority on the simulator itself. */
        REVOKED,
        /** The request for the floor got no answer. */
        UNANSWERED,
        /** The call could not be set up, or ended. */
        NO_CALL
    }

    /**
     * How it ended.
     *
     * @param cause the code in Floor Deny or Floor Revoke, otherwise 0
     */
    record Result(Outcome outcome, int cause, String words) {}

    /** Waits until the talker may speak, and fails with the reason if the over ends first. */
    Talk awaitGrant();

    /** Waits for the end, allowing for the length of the speech. */
    Result awaitEnd();

    /** Lets go of the button early. */
    void release();

    /** Empty while the button is down. */
    Optional<Result> result();

    /** Each position that the request was given in a queue. A P25 Wait, which names none, counts as 0. */
    List<Integer> queuePositions();

    /** P25: whether the gateway has muted the spurt at any time. */
    boolean wasMuted();

    /** P25: whether it is muted now. */
    boolean isMuted();

    /** Whether the talker learnt, while talking on, that somebody else had been given the floor too. */
    boolean wasOverridden();

    long pressedNs();

    OptionalLong callUpNs();

    OptionalLong grantedNs();

    /** When the packet with this frame was meant to be sent, by a talker who keeps time and has been granted. */
    long dueNs(int frame);

    /** When each frame so far was sent, or would have been if it had not been dropped or held back on purpose. */
    List<Long> sentNs();
}
