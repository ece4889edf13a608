package io.crosspatch.core.fault;

/** Every reason for which the gateway refuses or drops something outside a call's normal course. */
public enum Fault {
    UNKNOWN_PEER("refused a packet from an address that is no configured peer"),
    MALFORMED_SIP("refused a malformed SIP message"),
    MALFORMED_BODY("refused a malformed or unusable SDP, XML, ISI or multipart body"),
    MALFORMED_MEDIA("dropped a malformed RTP or floor control packet"),
    MALFORMED_BREW("dropped a malformed or unknown Brew message"),
    REFUSED_REQUEST("refused a request"),
    OVER_LIMIT("refused what is past a limit"),
    REFUSED_BY_PEER("had a message refused by a peer"),
    ENCRYPTED_VOICE("refused encrypted voice, for which it has no key"),
    BAD_KEY("has a missing or wrong key, so protected voice is not getting through"),
    CLEAR_VOICE("refused clear voice on a protected patch"),
    STUCK_CARRIER("cut off a station whose carrier is stuck"),
    NO_CAPACITY("refused or pre-empted a call for lack of capacity"),
    NO_PORT("found no free media port"),
    NO_IDENTITY("had no free ID in the pool, so a talker went unnamed"),
    OVERFLOW("dropped work because a queue was full"),
    INTERNAL("met an internal error");

    private final String words;

    Fault(String words) {
        this.words = words;
    }

    /** Completes "The gateway ...". */
    public String words() {
        return words;
    }
}
