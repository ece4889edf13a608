package io.crosspatch.core.adapter;

import io.crosspatch.core.fault.Status;

/** A group or a user in a patch: one leg, or one leg for each member where the gateway calls members singly. */
public interface Attachment {
    /** Safe on any thread. */
    Status status();

    /**
     * Withdraws registrations and the like, after which the system knows the group or user no more. Called on the
     * patch's thread, after the patch has left its calls.
     */
    void close();

    /** As {@link #close}, for a group that will be back: the gateway is stopping, or the leg is being replaced. */
    default void closeForNow() {
        close();
    }
}
