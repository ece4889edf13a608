package io.crosspatch.transport.sip;

/** Takes a peer's requests that belong to no dialog. Called on the SIP stack's threads, so it must hand work on. */
@FunctionalInterface
public interface RequestHandler {
    void handle(IncomingRequest incoming);

    /** Whether the request is for this system, where several share an address. */
    default boolean recognises(SipRequest request) {
        return false;
    }

    /** Whether the request, in a dialog or not, tells of an emergency, and so is taken when others are refused. */
    default boolean callsForHelp(SipRequest request) {
        return false;
    }
}
