package io.crosspatch.p25.sip;

import io.crosspatch.core.fault.Status;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipMessage;

/** A talkgroup's registration from a serving RFSS to its home, seen from whichever of the two we are. */
sealed interface Registration permits HomeRegistration, ServingRegistration {
    /** A day, as equipment asks for. */
    long LIFETIME_S = 86_400;

    long FIRST_RETRY_MS = 1_000;
    long LONGEST_RETRY_MS = 10_000;

    /** What a REGISTER asks for or its answer grants, which may stand in Contact or in Expires. */
    static long lifetimeS(SipMessage message) {
        return message.header("Contact")
                .flatMap(contact -> HeaderValue.parameter(contact, "expires"))
                .filter(text -> text.matches("\\d{1,18}"))
                .map(Long::parseLong)
                .orElse(message.headers().number("Expires").orElse(LIFETIME_S));
    }

    /** Checks with the peer in its turn among the talkgroups, and goes on trying until it answers. */
    void renew();

    /** Takes a REGISTER, which is always answered. */
    void receive(IncomingRequest incoming) throws MalformedException;

    /** Safe on any thread. */
    Status status();

    /** For good, or else only until the talkgroup is back. */
    void close(boolean forGood);
}
