package io.crosspatch.core.call;

/** Why a patch denied or revoked the floor. */
public enum Cause {
    FLOOR_TAKEN("someone else had the floor"),
    QUEUE_FULL("the queue is full"),
    WAITED_TOO_LONG("it waited too long in the queue"),
    TALKED_TOO_LONG("the talk-time limit was reached"),
    OVERRIDDEN("a talker of higher priority overrode it"),
    OVERRIDE_UNSUPPORTED("the radio system cannot override a talker in a private call"),
    RECEIVE_ONLY("the roster or its leg lets this user listen only"),
    BROADCAST("only the caller talks in a broadcast"),
    MAY_NOT_BROADCAST("the roster does not let this user broadcast"),
    UNPROTECTED("the leg is not encrypted as the patch requires"),
    NOBODY_LISTENING("no other leg can be reached"),
    NO_CAPACITY("calls of no lower priority are using all the capacity"),
    ECHO("it is the gateway's own audio coming back"),
    CROSSED("it crossed a call of higher priority between the same two users"),
    CUT_OFF("a dispatcher ended it"),
    CALL_ENDED("the call ended"),
    SHUTDOWN("the gateway is stopping");

    private final String words;

    Cause(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }
}
