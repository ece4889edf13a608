package io.crosspatch.server.demo;

import java.util.Locale;

/** What is said in the live demo. {@code src/main/sh/speak-phrases} has the words, and makes the recordings. */
enum Phrase {
    ON_SCENE,
    TAKE_ROOF,
    WATER,
    ALL_COPY,
    STAGING,
    LONG_REPORT,
    EVACUATE,
    TRAFFIC_STOP,
    BACKUP,
    ON_MY_WAY,
    ROAD_CLOSED,
    TRANSPORTING,
    BAY_READY,
    AVAILABLE,
    NEED_HELP,
    HELP_COMING,
    CALL_ME,
    WILL_DO,
    TREE_DOWN,
    BOAT_OUT,
    BUS_DETOUR,
    GATE_OPEN,
    TRAM_HELD,
    TRAIL_CLEAR,
    LOUD_AND_CLEAR;

    String resource() {
        return "phrases/" + name().toLowerCase(Locale.ROOT).replace('_', '-') + ".wav";
    }
}
