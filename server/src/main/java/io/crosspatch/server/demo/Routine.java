package io.crosspatch.server.demo;

import java.util.List;

/** One strand of the live demo's traffic, which has a thread to itself. */
interface Routine {
    /** Its patch in the gateway's configuration, if it has one. */
    default String patch() {
        return "";
    }

    List<Net> nets();

    /** Called once, when the gateway is up. */
    default void prepare() {}

    /** Plays one round and the rest after it. Rounds count from 0. The user may have changed anything meanwhile. */
    void play(int round) throws InterruptedException;
}
