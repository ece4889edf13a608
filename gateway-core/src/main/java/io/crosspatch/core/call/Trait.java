package io.crosspatch.core.call;

/** What sets a leg apart. */
public enum Trait {
    // What an adapter says of its protocol and its group.

    /** Its talker can be made to stop. */
    REVOCABLE,
    /** The gateway hangs up on it when the patch's call ends. */
    LEAVES_AT_HANG_TIME,
    /** It has a message for an emergency alert. Other legs learn of one through an emergency call. */
    CARRIES_ALERTS,
    /** A call that is set up as a broadcast stays one, so it must end with the broadcast. */
    SIGNALS_BROADCAST,
    /** It can take a second talker's voice beside the first. */
    SECOND_STREAM,
    /** It is invited only to an emergency, as a chat group's member is. */
    JOINS_ITSELF,
    /** A user for whom a confirmed call waits. */
    REQUIRED,
    /** Its system can override a talker in a private call. */
    INTERRUPTIBLE,
    /** It asks nobody before it transmits, so an over that is slow to start there has not been refused. */
    KEYS_UNASKED,

    // What the configuration and the roster say.

    /** Its talkers are not relayed, unless in an emergency of their own. */
    RECEIVE_ONLY,
    /** It may hear losing audio on its second stream. */
    HEARS_LOSING_AUDIO,
    /** It hears losing audio, and nothing else. */
    ONLY_LOSING_AUDIO,
    /** It is not sent announcements from the patch above. */
    NO_ANNOUNCEMENTS,

    // A console's leg.
    /** It is no party to the call, so the record of an over does not count it. */
    UNRECORDED,
    /** Nobody there can answer, so a talker whom it alone hears is talking to nobody. */
    BYSTANDER,

    // The ends of a tie between two patches.

    /** It leads to another patch, whose talkers the routes have reconciled already. */
    TIE,
    /** Nothing is sent to it. */
    DEAF,
    /** It leads to a regroup, whose choice of talker prevails. */
    SUPERIOR,
    /** It leads to the announcement patch above. */
    ANNOUNCES
}
