package io.crosspatch.transport.sip;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Who may speak SIP at one local address, and whether over TLS. Peers with and without it can share the port. */
final class Gate {
    private final InetSocketAddress listen;
    private volatile KeyRing keys;
    private volatile boolean ending;
    private final Faults faults;
    private final List<PeerSettings> peers = new CopyOnWriteArrayList<>();
    private final Map<List<String>, Tls> tlsByTrust = new ConcurrentHashMap<>();
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    /** Nothing is read until a peer is in use, by when all have been added and none can be taken for a stranger. */
    private final CompletableFuture<Boolean> inUse = new CompletableFuture<>();

    Gate(InetSocketAddress listen, KeyRing keys, Faults faults) {
        this.listen = listen;
        this.keys = keys;
        this.faults = faults;
    }

    void add(PeerSettings peer) {
        peers.add(peer);
        if (peer.isTls()) {
            Tls.problemWith(keys, peer.trusted())
                    .ifPresent(problem -> faults.report(Fault.BAD_KEY, "TLS with " + peer.name() + ": " + problem));
        }
    }

    /** Closes what can only be this system's connections, so that its successor makes its own, with its own trust. */
    void remove(PeerSettings gone) {
        peers.remove(gone);
        List<PeerSettings> others =
                peers.stream().filter(peer -> !peer.name().equals(gone.name())).toList();
        for (Connection connection : connections) {
            InetSocketAddress remote = (InetSocketAddress) connection.getRemoteSocketAddress();
            boolean shared = others.stream()
                    .anyMatch(other -> remote.equals(gone.address())
                            ? other.address().equals(remote)
                            : other.owns(remote.getAddress()));
            if (gone.owns(remote.getAddress()) && !shared) {
                connection.close();
            }
        }
    }

    void useKeys(KeyRing changed) {
        keys = changed;
        tlsByTrust.clear();
    }

    void open() {
        inUse.complete(true);
    }

    void expectEnd() {
        ending = true;
    }

    /** The stack would leave open the connections that it has lost track of. */
    void close() {
        inUse.complete(false);
        connections.forEach(Connection::close);
    }

    void opened(Connection connection) {
        connections.add(connection);
    }

    PeerConnections connectionsOf(PeerSettings peer) {
        return new PeerConnections(peer, connections);
    }

    int connectionCount() {
        return connections.size();
    }

    void closed(Connection connection) {
        connections.remove(connection);
    }

    /**
     * Closes one of the connections that this host has made, if it has all that it may. To refuse the new one would lock out a
     * peer whose old ones had died unseen. One that has yet to speak goes first, so a stranger to TLS cannot push out the peer.
     */
    void makeRoomFor(InetSocketAddress remote) {
        int most = limitsFor(remote).connections();
        List<Connection> made = connections.stream()
                .filter(connection -> connection.isFrom(remote.getAddress()))
                .toList();
        if (made.size() >= most) {
            report(
                    Fault.OVER_LIMIT,
                    remote,
                    "it has " + most + " connections, so one is closed ('limits.connections')");
            Collections.min(made, Connection.LEAST_USED_FIRST).close();
        }
    }

    /** Where systems share an address and the port does not tell them apart, those of the first. */
    SipLimits limitsFor(InetSocketAddress remote) {
        List<PeerSettings> candidates = peersAt(remote);
        return candidates.isEmpty() ? SipLimits.USUAL : candidates.get(0).limits();
    }

    void report(Fault fault, InetSocketAddress remote, String why) {
        faults.report(fault, "SIP from " + names(peersAt(remote)) + ": " + why);
    }

    /** Whether the sender is a peer at all. It waits until the gate is open. */
    boolean knows(InetSocketAddress sender) {
        if (!inUse.join()) {
            return false;
        }
        boolean known = isPeer(sender.getAddress());
        if (!known) {
            faults.report(
                    Fault.UNKNOWN_PEER,
                    "SIP from " + Addresses.format(sender) + " at " + Addresses.format(listen)
                            + "; if it is a peer, name it in a system's 'peer' or 'other-addresses'");
        }
        return known;
    }

    boolean isPeer(InetAddress address) {
        return peers.stream().anyMatch(peer -> peer.owns(address));
    }

    boolean isSoleOwner(PeerSettings peer, InetAddress address) {
        return peer.owns(address)
                && peers.stream().noneMatch(other -> !other.name().equals(peer.name()) && other.owns(address));
    }

    /** Whether a peer may speak as it does. */
    boolean admits(InetSocketAddress sender, boolean overTls) {
        List<PeerSettings> candidates = peersAt(sender);
        boolean admitted = candidates.stream().anyMatch(peer -> peer.isTls() == overTls);
        if (!admitted) {
            faults.report(
                    Fault.REFUSED_REQUEST,
                    "SIP from " + names(candidates)
                            + (overTls ? " came over TLS, and it lacks" : " came without TLS, and it has")
                            + " 'transport: tls'");
        }
        return admitted;
    }

    /** Where systems share an address and the port does not tell them apart, the first one's mark is used. */
    int trafficClassFor(InetSocketAddress remote) {
        List<PeerSettings> candidates = peersAt(remote);
        return (candidates.isEmpty() ? Dscp.CS5 : candidates.get(0).marks().signalling()).octet();
    }

    /** Whether a connection to this address must be TLS. */
    boolean needsTls(InetSocketAddress remote) {
        return peersAt(remote).stream().anyMatch(PeerSettings::isTls);
    }

    /** Whether what came over the connection with this far end was protected. */
    boolean isTls(InetSocketAddress remote) {
        List<Connection> matching = connections.stream()
                .filter(connection -> connection.getRemoteSocketAddress().equals(remote))
                .toList();
        return !matching.isEmpty() && matching.stream().allMatch(Connection::isTls);
    }

    /** Trusts what any TLS peer at the address does: which of them it is shows only in its SIP. */
    Tls tlsFor(InetSocketAddress remote) throws IOException {
        List<PeerSettings> candidates = tlsPeersAt(remote);
        List<String> trusted = candidates.stream()
                        .anyMatch(peer -> peer.trusted().isEmpty())
                ? List.of()
                : candidates.stream().flatMap(peer -> peer.trusted().stream()).toList();
        Tls tls = tlsByTrust.get(trusted);
        if (tls == null) {
            tls = new Tls(keys, trusted);
            tlsByTrust.put(trusted, tls);
        }
        return tls;
    }

    /** Without the port, which would make every retry a new line in the log. */
    void tlsFailed(InetSocketAddress remote, String cause) {
        if (ending) {
            return;
        }
        faults.report(
                Fault.BAD_KEY,
                "TLS with " + names(tlsPeersAt(remote)) + " at " + Addresses.format(remote.getAddress()) + " failed: "
                        + cause);
    }

    private List<PeerSettings> tlsPeersAt(InetSocketAddress remote) {
        return peersAt(remote).stream().filter(PeerSettings::isTls).toList();
    }

    /** The peers with exactly that address and port, or else all that own the address. */
    private List<PeerSettings> peersAt(InetSocketAddress remote) {
        List<PeerSettings> exact =
                peers.stream().filter(peer -> peer.address().equals(remote)).toList();
        return exact.isEmpty()
                ? peers.stream().filter(peer -> peer.owns(remote.getAddress())).toList()
                : exact;
    }

    private static String names(List<PeerSettings> peers) {
        return peers.stream().map(PeerSettings::name).collect(Collectors.joining(" or "));
    }
}
