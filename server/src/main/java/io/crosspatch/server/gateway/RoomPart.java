package io.crosspatch.server.gateway;

import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.capture.PacketTap;

/** A part of the control room. Every bean of this type is told of the gateway's life, highest priority first. */
public interface RoomPart {
    /** Before anything else, and again after each reload that has been applied. */
    default void configure(Configuration configuration) {}

    /**
     * Once, or again for as long as it throws the store's refusal. It comes before {@link #gatewayStarted}, unless the
     * store was away at the start.
     */
    default void storeOpened() {}

    default void gatewayStarted(Gateway gateway) {}

    /** Puts back what was in service, after both of those. It is repeated in the same way. */
    default void restore(Gateway gateway) {}

    /** Every notice, in order, on one thread that all parts share. It must not block. */
    default void take(Logged notice) {}

    /** Asked once, before the gateway starts. */
    default PacketTap packets() {
        return PacketTap.NONE;
    }

    /** Asked on a patch's thread, as each over begins. */
    default boolean wantsAudioOf(PatchLabel patch) {
        return false;
    }

    /** After every leg has been released, and before the store closes. */
    default void stop() {}
}
