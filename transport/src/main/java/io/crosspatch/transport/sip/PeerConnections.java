package io.crosspatch.transport.sip;

import java.util.Collection;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one peer's TCP and TLS connections tell of it. Over UDP there are none. */
final class PeerConnections {
    private static final Logger LOG = LoggerFactory.getLogger(PeerConnections.class);

    private final PeerSettings peer;
    private final Collection<Connection> open;

    /** @param open a live view of all those of the endpoint */
    PeerConnections(PeerSettings peer, Collection<Connection> open) {
        this.peer = peer;
        this.open = open;
    }

    /** The one over which our requests go. */
    Optional<Connection> outgoing() {
        return open.stream()
                .filter(connection -> connection.getRemoteSocketAddress().equals(peer.address()))
                .findFirst();
    }

    /**
     * For when requests go unanswered. A connection that a firewall has forgotten, or whose reader has hung, can stay
     * open for hours, and every retry would go into it. Closing it also frees a writer that is blocked on it.
     *
     * @return whether there was any
     */
    boolean dropSilentFor(long ms) {
        boolean dropped = false;
        for (Connection connection : open) {
            if (connection.leadsTo(peer) && connection.silentMs() >= ms) {
                LOG.info("Closing a connection with {}, which has been silent for {} s", peer.name(), ms / 1000);
                connection.close();
                dropped = true;
            }
        }
        return dropped;
    }
}
