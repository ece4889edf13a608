package io.crosspatch.core.patch;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;

/** One over on its way to one leg, and how much of it that leg has heard. */
final class Delivery {
    enum State {
        WAITING,
        /** The adapter has been told to transmit, and is getting its floor. */
        ASKED,
        PLAYING,
        CLOSED
    }

    /** The gateway presses a remote arbiter at most once for each spell of an over on the floor. */
    enum Pressure {
        NONE,
        DUE,
        APPLIED,
        /** The arbiter gave way, or the attempt has been judged. */
        SPENT
    }

    final LegId leg;
    final Over over;
    State state = State.WAITING;
    long retryAtMs = Long.MIN_VALUE;
    Pressure pressure = Pressure.NONE;
    long pressedMs;

    /** Whether it counts towards the over's access time: it is to a system, and nothing was ahead of it. */
    boolean timed;

    boolean neededSetUp;
    long firstStartedMs;

    /** Set once listeners have certainly heard the start, which they should not hear twice. */
    boolean startHeard;

    /** Set for a leg that is not expected to be there, so that the record does not call its absence a loss. */
    boolean optional;

    boolean recorded = true;

    private boolean played;
    private boolean playedFromStart;
    private boolean whole;
    private String obstacle = "";

    Delivery(LegId leg, Over over) {
        this.leg = leg;
        this.over = over;
    }

    void started(boolean fromStart, long nowMs) {
        firstStartedMs = played ? firstStartedMs : nowMs;
        state = State.PLAYING;
        played = true;
        playedFromStart = fromStart;
        pressure = pressure == Pressure.APPLIED ? Pressure.SPENT : pressure;
    }

    void completed() {
        whole = state == State.PLAYING && playedFromStart;
        state = State.CLOSED;
    }

    /** Notes why the leg is not hearing the over at present. */
    void hindered(String reason) {
        obstacle = reason;
    }

    /** Empty if there has been none. */
    String obstacle() {
        return obstacle;
    }

    boolean hasPlayed() {
        return played;
    }

    boolean isWithAdapter() {
        return state == State.ASKED || state == State.PLAYING;
    }

    boolean isClosed() {
        return state == State.CLOSED;
    }

    Notice.Reception reception() {
        if (whole) {
            return new Notice.Reception(leg, Notice.Heard.ALL, "");
        }
        String reason = obstacle.isEmpty() ? "the leg was not ready in time" : obstacle;
        return new Notice.Reception(leg, played ? Notice.Heard.PART : Notice.Heard.NONE, reason);
    }
}
