package io.crosspatch.transport.rtp;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.TokenBucket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Whom one media socket may hear, and where it may send. Use it only on the socket's loop. */
final class MediaGate {
    /** Enough to show one misdirected stream whole, and too few for a flood to flush the calls from the tap. */
    private static final int STRAYS_TAPPED_PER_SECOND = 50;

    private final String peer;
    private final Predicate<InetAddress> owned;
    private final InetSocketAddress local;
    private final Set<InetSocketAddress> ownPorts;
    private final Faults faults;
    private final TokenBucket straysTapped = new TokenBucket(STRAYS_TAPPED_PER_SECOND, STRAYS_TAPPED_PER_SECOND);
    private @Nullable InetAddress lastStranger;
    private String complaint = "";

    /** The socket counts among {@code ownPorts} until {@link #close}. */
    MediaGate(
            String peer,
            Predicate<InetAddress> owned,
            InetSocketAddress local,
            Set<InetSocketAddress> ownPorts,
            Faults faults) {
        this.peer = peer;
        this.owned = owned;
        this.local = local;
        this.ownPorts = ownPorts;
        this.faults = faults;
        ownPorts.add(local);
    }

    /** A peer on the gateway's own host could otherwise have one call's voice sent into another, or to the SIP port. */
    void checkDestination(InetSocketAddress address) throws MalformedException {
        if (!owned.test(address.getAddress())) {
            throw new MalformedException("its SDP asks for media at " + Addresses.format(address.getAddress())
                    + "; if that is right, add it to the 'other-addresses' of " + peer);
        }
        if (ownPorts.contains(address)) {
            throw new MalformedException(
                    "its SDP asks for media at " + Addresses.format(address) + ", which is the gateway's own port");
        }
    }

    /** Any port of the peer's addresses will do, since some peers change theirs in a call. It counts a refusal. */
    boolean admits(InetSocketAddress sender) {
        InetAddress host = sender.getAddress();
        if (owned.test(host) && !ownPorts.contains(sender)) {
            return true;
        }
        if (!host.equals(lastStranger)) {
            lastStranger = host;
            complaint = "media from " + Addresses.format(host) + " at port " + local.getPort();
        }
        faults.report(Fault.UNKNOWN_PEER, complaint);
        return false;
    }

    /** Whether the tap should see a packet that was refused. */
    boolean showsStray() {
        return straysTapped.take(1);
    }

    /** Call it once, while the port is still bound, for afterwards it may be another socket's. */
    void close() {
        ownPorts.remove(local);
    }
}
