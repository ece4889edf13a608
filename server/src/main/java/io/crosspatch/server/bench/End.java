package io.crosspatch.server.bench;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Talk;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One simulated group at one end of a patch.
 *
 * @param hosted whether the gateway decides who talks on it
 * @param leg its settings in the gateway's configuration
 * @param joined whether it and the gateway have found each other, after a start
 */
record End(Kind kind, boolean hosted, SimulatedGroup<?> line, Button button, String leg, BooleanSupplier joined) {
    interface Button {
        Talk press(List<VoiceFrame> frames, Manner manner);
    }

    /** Nobody is asked before a station keys, and its call is never cleared. */
    boolean hasFloorControl() {
        return kind != Kind.ANALOG;
    }
}
